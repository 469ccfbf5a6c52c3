# shellcheck shell=bash
# Sourced by the scripts: moves to the repository's root, installs missing tools, waits for servers, and counts checks.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
root=$PWD
passed=0
failed=0

# need_apt PACKAGE...: installs those of the Debian packages that are missing.
need_apt() {
  local package missing=() sudo=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == 'install ok installed' ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || sudo=(sudo)
  "${sudo[@]}" apt-get -o DPkg::Lock::Timeout=400 update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get -o DPkg::Lock::Timeout=400 install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# need_npm FOLDER: installs the folder's locked npm packages, and puts their commands on PATH.
need_npm() {
  command -v npm >/dev/null || need_apt nodejs npm
  [[ $1/node_modules/.package-lock.json -nt $1/package-lock.json ]] || npm ci --prefix "$1" --loglevel error
  PATH=$root/$1/node_modules/.bin:$PATH
}

# need_conda NAME PACKAGE=VERSION...: puts a conda-forge environment with just those packages on PATH. It is made once
# for each list, in the user's cache, and conda_prefix names its folder.
need_conda() {
  local cache=${XDG_CACHE_HOME:-$HOME/.cache}/efxpo/conda name=$1
  shift
  conda_prefix=$cache/$name-$(printf '%s\n' "$@" | LC_ALL=C sort | sha256sum | cut -c 1-12)
  mkdir -p "$cache"
  # An environment cannot be moved once it is made, so a last file marks it as whole.
  (
    flock 9 || exit
    [[ ! -e $conda_prefix/.complete ]] || exit 0
    if ! command -v micromamba >/dev/null; then
      echo "micromamba is not on PATH. Install it: this script takes $* from conda-forge." >&2
      exit 1
    fi
    rm -rf "$conda_prefix" &&
      micromamba create --yes --quiet --prefix "$conda_prefix" --override-channels --channel conda-forge "$@" >&2 &&
      touch "$conda_prefix/.complete"
  ) 9>"$conda_prefix.lock" || return
  PATH=$conda_prefix/bin:$PATH
}

# eventually COMMAND...: repeats the command until it succeeds. After two minutes it fails, and shows the end of each
# *.log in the script's folder $work.
eventually() {
  local deadline=$((SECONDS + 120))
  until "$@"; do
    if ((SECONDS > deadline)); then
      echo "never true: $*" >&2
      [[ -z ${work:-} ]] || tail --verbose "$work"/*.log >&2
      return 1
    fi
    sleep 0.2
  done
}

# url_of ENDPOINT [LOG]: prints where a server listens for Grpc, Http or Management, or fails if its log does not say
# so yet. The log is $work/server.log unless one is named.
url_of() {
  grep --no-messages --only-matching --max-count 1 --perl-regexp "Now listening on: \K\S+(?= \($1\))" \
    "${2:-$work/server.log}"
}

# check NAME COMMAND...: runs one check and counts it. The command runs in a subshell that stops at its first error.
check() {
  local name=$1 status
  shift
  set +e
  (set -e; "$@")
  status=$?
  set -e
  if ((status == 0)); then
    passed=$((passed + 1))
    echo "ok: $name"
  else
    failed=$((failed + 1))
    echo "FAILED: $name"
  fi
}

# finish: prints the counts as the last line, and fails unless there were checks and all of them passed.
finish() {
  echo "$passed passed, $failed failed"
  ((failed == 0 && passed > 0))
}
