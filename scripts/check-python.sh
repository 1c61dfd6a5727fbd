#!/bin/sh
# Installs the Python package from the checkout, from a git URL and from a repaired wheel, each into a fresh virtual
# environment elsewhere, and tries it there. Then it runs the tests, ruff and mypy. The wheel is left in build/wheels.
# Usage: check-python.sh PYTHON [CMAKE_FLAG...]
set -eu
cd "$(dirname "$0")/.."
root=$PWD
python=$1
shift
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The three builds have the flags of `make test`, so ccache compiles each file once for them all.
export CMAKE_ARGS="-DDIORAMA_TESTS=ON -DCMAKE_C_COMPILER_LAUNCHER=ccache -DCMAKE_CXX_COMPILER_LAUNCHER=ccache $*"
export CC="${CC:-cc}" CXX="${CXX:-c++}" # Or the build takes the names that Python was compiled with.
# auditwheel takes every system to have Expat, but slim container images lack it. So it is linked in.
CMAKE_ARGS="$CMAKE_ARGS -Dpkgcfg_lib_diorama_modules_expat=$($CC -print-file-name=libexpat.a)"
export CCACHE_BASEDIR="$root" PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONDONTWRITEBYTECODE=1
unset DIORAMA_LIBRARY PYTHONPATH DISPLAY WAYLAND_DISPLAY

tools=$scratch/tools/bin
"$python" -m venv "$scratch/tools"
"$tools/pip" install --quiet --no-compile auditwheel patchelf

# install_and_try NAME REQUIREMENT
install_and_try() {
    echo "Python: installing from the $1"
    "$python" -m venv --without-pip "$scratch/$1"
    "$tools/pip" --python "$scratch/$1/bin/python" install --quiet --no-compile "$2"
    (
        cd "$scratch"
        "$1/bin/diorama" render cabin --size 64x36 --quality low -o "$1.png"
        "$1/bin/python" -c 'import sys, diorama, numpy, PIL.Image
frame = diorama.Renderer().render(diorama.Scene("cabin"), (64, 36), quality="low")
assert frame["color"].any() and numpy.array_equal(frame["color"], PIL.Image.open(sys.argv[1]).convert("RGBA"))' "$1.png"
    )
}

install_and_try checkout .

# A repository of the files as they are now, which need not be committed. pip clones it into TMPDIR.
git init --quiet --bare "$scratch/source.git"
git --git-dir="$scratch/source.git" --work-tree=. add --all
git --git-dir="$scratch/source.git" --work-tree=. -c user.name=test -c user.email=test@localhost commit --quiet -m Test
(CCACHE_BASEDIR=$scratch TMPDIR=$scratch && export TMPDIR && install_and_try url "git+file://$scratch/source.git")

rm -rf build/wheels
"$tools/pip" wheel --quiet --no-deps --wheel-dir "$scratch/unrepaired" .
PATH=$tools:$PATH auditwheel repair --wheel-dir build/wheels "$scratch"/unrepaired/*.whl 2>"$scratch/log" || {
    cat "$scratch/log" >&2
    exit 1
}
install_and_try wheel "$(echo "$root"/build/wheels/*.whl)[test]"

"$scratch/wheel/bin/ruff" check --no-cache
"$scratch/wheel/bin/mypy" --config-file pyproject.toml --cache-dir build-python/mypy
cd "$scratch"
wheel/bin/pytest --quiet -rs -p no:cacheprovider "$root/python/tests"
