#!/bin/sh
# Builds and tests this checkout on a fresh Debian, in a chroot that debootstrap makes from this machine's apt source.
# The chroot sees the checkout and ../shared/data read-only, and has a build folder of its own.
# Usage, as root: in-debian.sh bookworm|trixie gcc|clang [COMMAND...]    by default `make demo test`, with -Werror
# If CHROOT names a folder, the chroot is kept there and used again. Otherwise it is removed.
set -eu
checkout=$(cd "$(dirname "$0")/.." && pwd -P)

fail() {
    echo "in-debian: $*" >&2
    exit 1
}

[ $# -ge 2 ] || fail "usage: in-debian.sh bookworm|trixie gcc|clang [COMMAND...]"
release=$1 cc=$2
shift 2
case $cc in
gcc) cxx=g++ ;;
clang) cxx=clang++ ;;
*) fail "the compiler is gcc or clang, not '$cc'" ;;
esac
[ $# -gt 0 ] || set -- make demo test CMAKE_FLAGS=-DDIORAMA_WERROR=ON
[ "$(id -u)" -eq 0 ] || fail "only root can make a chroot"

debian_mirror() {
    # shellcheck disable=SC2016 # apt expands it.
    apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' 'Component: main' | head -n 1
}

if [ -n "${CHROOT:-}" ]; then
    root=$(realpath -m "$CHROOT")
else
    root=$(mktemp -d /var/tmp/diorama-chroot.XXXXXX)
    chmod 755 "$root" # apt downloads as another user.
    trap 'rm -rf --one-file-system "$root"' EXIT
    trap 'exit 1' HUP INT TERM
fi

if [ -z "$(ls -A "$root" 2>/dev/null)" ]; then
    "$checkout/scripts/install-packages.sh" chroot
    [ -n "$(debian_mirror)" ] || apt-get update -qq
    mirror=$(debian_mirror)
    [ -n "$mirror" ] || fail "apt has no Debian source on this machine"
    debootstrap --force-check-gpg --variant=minbase --include=make "$release" "$root" "$mirror"
fi
if [ -d "$root/debootstrap" ] || ! grep -qsxF "VERSION_CODENAME=$release" "$root/etc/os-release"; then
    fail "$root is neither empty nor a complete chroot of $release"
fi

data=$(dirname "$checkout")/shared/data
build=$root/var/cache/diorama/$cc$checkout
mkdir -p "$checkout/build" "$root$checkout" "$build"

# The mounts are in a namespace of their own, so they end with the command, however it ends.
# shellcheck disable=SC2016 # The inner shell expands them.
unshare --mount sh -euc '
    root=$1 checkout=$2 build=$3 data=$4
    shift 4
    for folder in /dev /proc /sys; do mount --rbind $folder "$root$folder"; done
    mount --bind -o ro "$checkout" "$root$checkout"
    mount --bind "$build" "$root$checkout/build"
    if [ -d "$data" ]; then mkdir -p "$root$data" && mount --bind -o ro "$data" "$root$data"; fi
    exec chroot "$root" "$@"' - "$root" "$checkout" "$build" "$data" \
    env -i -C "$checkout" PATH=/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 CC="$cc" CXX="$cxx" "$@"
