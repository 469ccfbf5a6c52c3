# shellcheck shell=bash
# Sourced after common.sh by the scripts that run Go.

# build_go PROGRAM FILE...: checks the files with gofmt and go vet, and builds them with the contract's generated code.
# Debian's Go libraries are laid out for GOPATH mode, which needs no network.
build_go() (
  local program=$1 gopath=${XDG_CACHE_HOME:-$HOME/.cache}/efxpo/go
  shift
  need_apt protobuf-compiler golang-go golang-google-grpc-dev golang-google-protobuf-dev \
    golang-github-golang-protobuf-1-5-dev protoc-gen-go protoc-gen-go-grpc
  # Go's cache of builds goes by path, so every build takes its turn in the same folder.
  mkdir -p "$gopath"
  exec 9>"$gopath/lock"
  flock 9
  rm -rf "$gopath/src"
  mkdir -p "$gopath/src/efxpo"
  cp "$@" "$gopath/src/efxpo"
  protoc -I protos --go_out=module=efxpo:"$gopath/src/efxpo" --go-grpc_out=module=efxpo:"$gopath/src/efxpo" \
    efxpo/v1/allocation.proto
  cd "$gopath/src/efxpo" || exit
  export GO111MODULE=off GOPATH=$gopath:/usr/share/gocode CGO_ENABLED=0
  diff <(gofmt -l ./*.go) /dev/null >&2
  go build -o "$program" .
  go vet .
)
