#!/bin/sh
# Copies a program and the libraries that it links into an empty root, renders a world there, and prints the root's size.
# Usage: empty-root.sh DIORAMA    as root, or where `unshare --map-root-user` is allowed
set -eu
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT

strip -o "$root/diorama" "$1"
ldd "$1" | grep -o '/[^ ]*' | xargs cp --dereference --parents --target-directory="$root"
size=$(du -sk "$root" | cut -f1)
program=$(du -k "$root/diorama" | cut -f1)

as_root="env"
[ "$(id -u)" -eq 0 ] || as_root="unshare --map-root-user"
PATH=$PATH:/usr/sbin $as_root chroot "$root" /diorama render island --size 320x180 -o /island.png
"$1" render island --device cpu --size 320x180 -o "$root/outside.png"
cmp "$root/island.png" "$root/outside.png"
echo "The island renders in a root of $(((size + 512) / 1024)) MiB, of which the program is $(((program + 512) / 1024))"
