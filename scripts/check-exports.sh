#!/bin/sh
# Exports scenes, then has the Khronos validator check each GLB, and Assimp count the triangles of both formats.
# Usage, after `make`: check-exports.sh [INPUT...]    by default a sample and the still life
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
work=$root/build/exports
[ $# -gt 0 ] || set -- "$root/tests/scene/export-sample.json" still-life

{ command -v assimp && command -v npm; } >/dev/null || "$root/scripts/install-packages.sh" exports
mkdir -p "$work"
[ -d "$work/node_modules/gltf-validator" ] ||
    npm install --prefix "$work" --ignore-scripts --no-audit --no-fund gltf-validator@2.0.0-dev.3.10

# The faces of every mesh, times the nodes that use it, as Assimp reads them.
assimp_triangles() {
    assimp export "$1" "$work/flat.stl" -fstlb -ptv >/dev/null
    echo $((($(wc -c <"$work/flat.stl") - 84) / 50))
}

for input in "$@"; do
    expected=$("$root/build/diorama" info "$input" | awk '$1 == "triangles" { print $2 }')
    for model in "$work/model.glb" "$work/model.obj"; do
        "$root/build/diorama" export "$input" -o "$model"
        assimp info "$model" >/dev/null
        found=$(assimp_triangles "$model")
        if [ "$found" -ne "$expected" ]; then
            echo "$input: Assimp finds $found triangles in $model, not $expected" >&2
            exit 1
        fi
    done
    NODE_PATH=$work/node_modules node "$root/scripts/validate-gltf.js" "$work/model.glb"
    echo "$input: valid, with $expected triangles"
done
