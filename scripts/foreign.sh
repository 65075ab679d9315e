# Sourced by the checks on other processors. It moves to a temporary folder, $work.
. "$(dirname "$(readlink -f "$0")")/environment.sh"
prepare "[dev]"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# `unpack ARCHITECTURE PACKAGE...` puts Debian's packages in system/, and sets Python's $version.
unpack() {
    mkdir -p lists/partial debs/partial system
    : >status
    apt="apt-get -qq -o APT::Architecture=$1 -o APT::Architectures=$1 -o Debug::NoLocking=1
        -o APT::Sandbox::User=$(id -un) -o Dir::State::Lists=$work/lists -o Dir::Cache=$work
        -o Dir::Cache::Archives=$work/debs -o Dir::State::Status=$work/status"
    shift
    $apt update
    $apt install --yes --download-only --no-install-recommends "$@" >/dev/null
    for package in debs/*.deb; do dpkg-deb --extract "$package" system; done
    version=$(readlink system/usr/bin/python3 | sed 's/python//')
}

# `emulate PROCESSOR SCRIPT PROGRAM`. The kernel may have no handler for foreign programs, so each
# subprocess starts through a script.
emulate() {
    printf '#!/bin/sh\nexec qemu-%s-static -L "%s" -0 "$0" "%s" "$@"\n' "$1" "$work/system" "$3" >"$2"
    chmod +x "$2"
}
