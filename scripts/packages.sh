# shellcheck shell=bash
# The Debian 12 packages that sitepath needs, and a function that installs those that are missing.
# shellcheck disable=SC2034

BUILD_PACKAGES=(
  ca-certificates ccache cmake g++ mold ninja-build pkg-config
  libbrotli-dev libcli11-dev libcurl4-openssl-dev libedit-dev libexpat1-dev libfmt-dev libgumbo-dev
  libicu-dev liblz4-dev libmicrohttpd-dev libpq-dev libre2-dev libsqlite3-dev
  libtomlplusplus-dev libxxhash-dev libzstd-dev nlohmann-json3-dev zlib1g-dev
)

TEST_PACKAGES=(
  brotli chromium chromium-driver dpkg-dev file graphviz libcpp-httplib-dev libgmock-dev libgtest-dev
  man-db nghttp2-server openssl postgresql procps python3 python3-html5lib python3-networkx python3-pexpect
  python3-rdflib python3-selenium sqlite3 zstd
)

BENCH_PACKAGES=(
  libbenchmark-dev libcpp-httplib-dev linux-perf nginx-light postgresql python3 python3-html5lib
  python3-scrapy python3-tinycss2 sqlite3 wget wget2
)

# The programs that make the sites on which the tree is scored.
SITE_PACKAGES=(
  hugo mariadb-server mkdocs mkdocs-material php-cli php-mysql php-xml procps wordpress
  wordpress-theme-twentytwentyone
)

LINT_PACKAGES=(
  clang-format-16 clang-tidy-16 eslint flake8 git libbenchmark-dev libclang-rt-16-dev mypy
  node-typescript shellcheck
)

LOCK_WAIT_SECONDS=1200

# Runs apt-get, and waits while another package manager holds a lock. apt's own DPkg::Lock::Timeout
# covers dpkg's lock, but not those of the package lists and the download folder.
patient_apt() {
  local as_root=() output deadline=$((SECONDS + LOCK_WAIT_SECONDS)) has_told=
  ((EUID == 0)) || as_root=(sudo)
  until output=$("${as_root[@]}" env LC_ALL=C DEBIAN_FRONTEND=noninteractive apt-get -qq "$@" 2>&1); do
    if [[ $output != *"Could not get lock"* ]] || ((SECONDS > deadline)); then
      echo "$output" >&2
      return 1
    fi
    [[ $has_told ]] || echo "Waiting for another package manager to finish" >&2
    has_told=yes
    sleep 2
  done
}

install_missing() {
  local missing=() package
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}" >&2
  patient_apt update
  patient_apt install -y --no-install-recommends "${missing[@]}"
}

# configure FOLDER [CMAKE OPTIONS]: keeps the generator of a folder that is already set up. Every
# script compiles with the same flags, so each finds the objects that another has made.
configure() {
  local folder=$1 generator=(-G Ninja)
  shift
  [[ -f $folder/CMakeCache.txt ]] && generator=()
  cmake -S "$(dirname "${BASH_SOURCE[0]}")/.." -B "$folder" "${generator[@]}" \
    -DSITEPATH_WERROR=ON "$@" >/dev/null
}
