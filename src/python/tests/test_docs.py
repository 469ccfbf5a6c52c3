"""The README and the example print what they say, and the package installs as the README says."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from servers import ROOT

import efxpo

PACKAGE = ROOT / "src/python"


def run(*command, **settings):
    done = subprocess.run(command, text=True, capture_output=True, check=False, **settings)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def assert_runs_as_written(readme, python, server, **settings):
    """The Python blocks are one program, and their comment lines are its output."""
    program = "".join(re.findall(r"```python\n(.*?)```", readme, re.DOTALL)).replace("localhost:50051", server.address)
    expected = re.findall(r"^# (.*)", program, re.MULTILINE)
    assert expected
    assert run(python, "-c", program, **settings).splitlines() == expected


def test_the_readme(server):
    assert_runs_as_written((PACKAGE / "README.md").read_text(), sys.executable, server)


def test_the_example(server):
    folder = ROOT / "examples/python"
    sessions = re.findall(r"^\$ python (.*)\n((?:[^$`].*\n)+)", (folder / "README.md").read_text(), re.MULTILINE)
    assert len(sessions) == 2
    for command, output in sessions:
        assert run(sys.executable, *command.replace("localhost:50051", server.address).split(), cwd=folder) == output


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_package_runs_its_readme(server, tmp_path, source):
    if source == "wheel":
        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, PACKAGE)
        (requirement,) = tmp_path.glob("*.whl")
    else:
        # A repository of the files as they are now, committed or not.
        clone = tmp_path / "clone"
        shutil.copytree(PACKAGE, clone / "src/python")
        shutil.copy(ROOT / ".gitignore", clone)
        git = ["git", "-C", clone, "-c", "user.name=test", "-c", "user.email=test@localhost"]
        for command in ["init"], ["add", "."], ["commit", "--no-gpg-sign", "--no-verify", "-m", "Copy"]:
            run(*git, *command)
        requirement = f"git+{clone.as_uri()}#subdirectory=src/python"

    # The new environment borrows its dependencies, so that no index is needed.
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", tmp_path / "venv")
    python = tmp_path / "venv/bin/python"
    outside = {"cwd": tmp_path, "env": {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}}
    run(python, "-m", "pip", "install", "--no-index", "--no-build-isolation", requirement, **outside)

    (installed,) = tmp_path.glob("venv/lib/python*/site-packages/efxpo")
    assert run(python, "-c", "import efxpo; print(*efxpo.__path__)", **outside).strip() == str(installed)
    assert (installed / "py.typed").exists()
    metadata = (installed.parent / f"efxpo-{efxpo.__version__}.dist-info/METADATA").read_text()
    assert re.findall(r"Requires-Dist: (\w+)", metadata) == ["grpcio", "numpy", "protobuf"]
    assert_runs_as_written(metadata, python, server, **outside)


def test_pandas_and_tqdm_are_not_needed(server):
    program = f"""
import sys
sys.modules.update(pandas=None, tqdm=None)
import efxpo
print(efxpo.Client({server.address!r}).solve_many([[[1, None]], [[1, 2]]], (1, 1))[1].bundles)"""
    assert run(sys.executable, "-c", program) == "[[1 1]]\n"
