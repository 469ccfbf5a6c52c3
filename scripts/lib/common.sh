# shellcheck shell=bash
# Sourced by the scripts: moves to the repository's root, installs missing tools, and counts checks.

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
