# shellcheck shell=bash
# What the scripts share: installing packages, building and testing. Source it; do not run it.

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd -P)
build=$root/build

# Prints the lines of tools/packages.txt that stand under the given headings.
packages_for() {
    local line wanted=false
    while read -r line; do
        case $line in
            '' | '#'*) ;;
            '['*) if [[ " $* " == *" ${line//[][]/} "* ]]; then wanted=true; else wanted=false; fi ;;
            *) if $wanted; then echo "$line"; fi ;;
        esac
    done <"$root/tools/packages.txt"
}

is_installed() {
    [[ $(dpkg-query --show --showformat '${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]]
}

# Looks for a program or a <header>, however it was installed. A package that names neither is optional.
is_present() {
    case $1 in
        '') true ;;
        '<'*) printf '#if !__has_include(%s)\n#error\n#endif\n' "$1" | "${CXX:-c++}" -E -x c++ - &>/dev/null ;;
        *) command -v "$1" >/dev/null ;;
    esac
}

install_with_apt() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    command -v apt-get >/dev/null || return 1
    if ((EUID != 0)); then
        command -v sudo >/dev/null && sudo true || return 1
        apt=(sudo "${apt[@]}")
    fi
    echo "Installing $*" >&2
    # One unreachable source fails the update, yet the others may well hold every package.
    "${apt[@]}" update >&2 || true
    "${apt[@]}" install --yes --no-install-recommends "$@" >&2
}

# Installs what is missing under the given headings of the list, or names it and fails.
require_packages() {
    local package sign uninstalled=() missing=()
    while read -r package sign; do
        is_installed "$package" && continue
        uninstalled+=("$package")
        is_present "$sign" || missing+=("$package")
    done < <(packages_for "$@")
    if ((${#uninstalled[@]} == 0)) || install_with_apt "${uninstalled[@]}" || ((${#missing[@]} == 0)); then return; fi
    echo "Some packages are missing and could not be installed. Install them, or what your system calls them:" >&2
    echo "    apt-get install ${missing[*]}" >&2
    return 1
}

# One job a core, but no more than memory allows: the heaviest sources take a gigabyte to compile.
job_count() {
    local cores gigabytes
    cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
    gigabytes=$(awk '/^MemAvailable/ { print int($2 / 2 ^ 20) }' /proc/meminfo 2>/dev/null) || true
    gigabytes=${gigabytes:-$cores}
    echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$((gigabytes < 1 ? 1 : gigabytes < cores ? gigabytes : cores))}"
}

# Usage: build_target TARGET [CMAKE_OPTION...]. A folder that is already configured keeps its generator.
build_target() {
    CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja} cmake -S "$root" -B "$build" --log-level=WARNING "${@:2}"
    cmake --build "$build" --target "$1" --parallel "$(job_count)"
}

# As build_target, under AddressSanitizer and UBSan.
build_sanitized() {
    CMAKE_GENERATOR=Ninja CC=clang-19 CXX=clang++-19 build_target "$@" -DSVSIGNAL_SANITIZE=ON
}

run_tests() {
    ctest --test-dir "$build" --output-on-failure --no-tests=error --parallel "$(job_count)"
}
