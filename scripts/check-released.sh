#!/bin/sh
# Checks that what was made for the released commit still works: its examples build and run with today's library, its
# worlds and its lap open with no warning, and its builtin: paths resolve. All of it comes from git's history.
# Usage, after `make`: check-released.sh
set -eu
released=75672d28979bbbc9d24c46e650324bccb7526eff
root=$(cd "$(dirname "$0")/.." && pwd)
diorama=$root/build/diorama
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
    echo "check-released: $*" >&2
    exit 1
}

git -C "$root" cat-file -e "$released^{commit}" ||
    fail "the released commit $released is not in this clone. If the clone is shallow, run: git fetch --unshallow"
git -C "$root" archive --output="$work/released.tar" "$released" examples worlds
tar -xf released.tar

echo "The released examples"
for source in examples/*.c; do
    name=$(basename "$source" .c)
    window=
    if grep -q GLFW/glfw3.h "$source"; then window=-lglfw; fi
    "${CC:-cc}" -std=c11 -Wall -Werror -I"$root/include" "$source" -o "$name" \
        -L"$root/build" -Wl,-rpath,"$root/build" -ldiorama $window -lm || fail "$source no longer builds"
    [ -n "$window" ] || "./$name" >/dev/null || fail "$source no longer runs"
done

echo "The released worlds"
for scene in worlds/*/scene.json; do
    "$diorama" render "$scene" --strict --size 32x18 --quality low -o world.png || fail "$scene no longer opens"
done

echo "The released lap"
"$diorama" info worlds/race/scene.json --inputs worlds/race/lap.json --time 28 --strict --json >lap-end.json ||
    fail "the lap no longer opens"
grep -Eq '"lap": ?2\b' lap-end.json || fail "the car no longer completes the lap"

echo "The released builtin: paths"
# Any file can be offered as a replay, and only a missing one gets this complaint.
complaint_about() { "$diorama" info empty.json --inputs "builtin:/$1" 2>&1 | sed "s|$1|FILE|g"; }
echo '{}' >empty.json
missing=$(complaint_about worlds/absent.json)
for path in worlds/*/*.json; do
    [ "$(complaint_about "$path")" != "$missing" ] || fail "builtin:/$path is gone"
done
