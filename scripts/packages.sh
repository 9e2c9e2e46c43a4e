# shellcheck shell=bash
# The Debian 12 packages that sitepath needs, and a function that installs those that are missing.
# shellcheck disable=SC2034

BUILD_PACKAGES=(
  ca-certificates ccache cmake g++ ninja-build pkg-config
  libcli11-dev libcpp-httplib-dev libcurl4-openssl-dev libedit-dev libexpat1-dev libfmt-dev
  libgumbo-dev libicu-dev libpq-dev libre2-dev libsqlite3-dev libtomlplusplus-dev libxxhash-dev
  libzstd-dev nlohmann-json3-dev zlib1g-dev
)

TEST_PACKAGES=(
  chromium chromium-driver dpkg-dev file graphviz libgmock-dev libgtest-dev man-db nghttp2-server
  openssl postgresql python3 python3-networkx python3-pexpect python3-rdflib python3-selenium sqlite3
)

BENCH_PACKAGES=(
  libbenchmark-dev linux-perf nginx-light postgresql python3 python3-scrapy wget wget2
)

LINT_PACKAGES=(
  clang-format-16 clang-tidy-16 eslint flake8 git libbenchmark-dev mypy node-typescript shellcheck
)

install_missing() {
  local missing=() package
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}" >&2
  local as_root=()
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# configure FOLDER [CMAKE OPTIONS]: keeps the generator of a folder that is already set up.
configure() {
  local folder=$1 generator=(-G Ninja)
  shift
  [[ -f $folder/CMakeCache.txt ]] && generator=()
  cmake -S "$(dirname "${BASH_SOURCE[0]}")/.." -B "$folder" "${generator[@]}" "$@" >/dev/null
}
