# shellcheck shell=bash disable=SC2154
# Sourced after common.sh. Each function puts a Python on PATH that imports efxpo from this checkout.

# need_python: recent versions of all that the package needs, and the tools that check and build it.
need_python() {
  need_conda python python=3.14 grpcio=1.80.0 protobuf=6.33.5 numpy=2.5 pandas=3.0 polars=1 tqdm=4 \
    pytest=9 ruff=0.16 mypy=1.20 types-protobuf=7.34 hatchling=1.32 python-build=1 pip
  export PYTHONPATH=$root/src/python
}

# need_oldest_python: the oldest versions that pyproject.toml allows, with their protoc. pyarrow is tested here, because
# each of its builds is tied to one version of gRPC.
need_oldest_python() {
  need_conda oldest-python python=3.10 grpcio=1.51.1 protobuf=4.21.12 numpy=1.24 pandas=1.5 pyarrow=10 pytest
  export PYTHONPATH=$root/src/python
}
