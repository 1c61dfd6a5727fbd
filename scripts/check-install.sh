#!/bin/sh
# Uses Diorama from outside the checkout: from the unpacked .deb, through pkg-config, through its CMake package (which
# runs the examples), and through FetchContent, as the lean build. That last one takes the commit, not the working tree.
# Usage, after `make`: check-install.sh
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
    echo "check-install: $*" >&2
    exit 1
}
# Shows a command's output only if it fails.
quietly() { "$@" >"$work/log" 2>&1 || { cat "$work/log" && fail "failed: $*"; }; }
is_picture() { file "$1" | grep -q "PNG image data, $2" || fail "$1 is no PNG of $2"; }

echo "The .deb"
quietly cpack --config "$root/build/CPackConfig.cmake" -B package
dpkg-deb --extract package/*.deb unpacked
prefix=$work/unpacked/usr
depends=$(dpkg-deb --field package/*.deb Depends)
for package in libc6 libepoxy0 libtiff6; do
    echo "$depends" | grep -qw "$package" || fail "the package does not depend on $package"
done
if echo "$depends" | grep mesa; then fail "the package depends on Mesa"; fi
echo "$depends" | grep -q libembree || fail "the package does not depend on Embree"
quietly dpkg-checkbuilddeps -I -d "$depends" /dev/null
quietly "$prefix/bin/diorama" new still-life copy
"$prefix/bin/diorama" render copy/scene.json --size 64x36 -o copy.png
"$prefix/bin/diorama" render "$prefix/share/diorama/worlds/still-life/scene.json" --size 64x36 -o installed.png
is_picture copy.png "64 x 36"
cmp copy.png installed.png
cmp copy/scene.schema.json "$prefix/share/diorama/scene.schema.json"
grep -qxF '.B \-\-size WxH' "$prefix/share/man/man1/diorama.1" || fail "the man page lacks --size"
completed=$(bash -c '. "$1/share/bash-completion/completions/diorama"
    COMP_WORDS=(diorama render) COMP_CWORD=2
    for word in --qua isl; do _diorama "$1/bin/diorama" $word render; printf "%s " "${COMPREPLY[@]}"; done' - "$prefix")
[ "$completed" = "--quality island " ] || fail "completion gave: $completed"

echo "The library exports what its headers declare, and nothing else"
library=$(find "$prefix" -name libdiorama.so)
nm -D --defined-only "$library" | awk '{ print $3 }' | sort >exported
sed -n 's/^DIO_API [^(]*\(dio_[a-z_]*\)(.*/\1/p' "$prefix"/include/diorama/*.h | sort | diff - exported

echo "pkg-config, from C99 and from C++"
flags=$(PKG_CONFIG_PATH=$(dirname "$library")/pkgconfig pkg-config --cflags --libs diorama)
# shellcheck disable=SC2086 # The flags are several words.
{
    cc -std=c99 -Wall -Wextra -pedantic -Werror "$root/examples/mesh.c" $flags -lm -o from_c
    c++ -std=c++11 -Wall -Wextra -pedantic -Werror -x c++ "$root/examples/first.c" $flags -o from_cpp
}
LD_LIBRARY_PATH=$(dirname "$library") ./from_c
is_picture mesh.png "640 x 360"

echo "The CMake package, and the examples"
quietly cmake -G Ninja -S "$prefix/share/doc/diorama/examples" -B examples -DCMAKE_PREFIX_PATH="$prefix"
quietly cmake --build examples
examples/example_first
is_picture island.png "1280 x 720"
quietly examples/example_depth
quietly examples/example_simulate
quietly xvfb-run -a sh -c 'examples/example_window still-life 0 && examples/example_game alone'

echo "FetchContent, with no OpenGL, AVX2, window, sound, Draco, Assimp or Embree"
mkdir fetching
cp "$root/examples/mesh.c" fetching
cat >fetching/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.21)
project(fetching C)
include(FetchContent)
FetchContent_Declare(diorama GIT_REPOSITORY "${URL}" GIT_TAG ${COMMIT})
FetchContent_MakeAvailable(diorama)
if(TARGET test_support OR TARGET bench_programs OR TARGET example_first)
  message(FATAL_ERROR "Diorama configured its tests, benchmarks or examples")
endif()
add_executable(mesh mesh.c)
target_link_libraries(mesh diorama::diorama m)
END
quietly cmake -G Ninja -S fetching -B lean -DURL="file://$root" -DCOMMIT="$(git -C "$root" rev-parse HEAD)" \
    -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS_DEBUG=-O0 -DCMAKE_CXX_FLAGS_DEBUG=-O0 -DDIORAMA_WERROR=ON \
    -DDIORAMA_GL=OFF -DDIORAMA_SIMD=OFF -DDIORAMA_SOUND=OFF -DDIORAMA_DRACO=OFF -DDIORAMA_ASSIMP=OFF \
    -DDIORAMA_EMBREE=OFF
quietly cmake --build lean
rm mesh.png
lean/mesh
is_picture mesh.png "640 x 360"
lean/_deps/diorama-build/diorama render still-life --size 64x36 -o lean.png
is_picture lean.png "64 x 36"
if lean/_deps/diorama-build/diorama render still-life --size 64x36 --quality photo -o photo.png 2>refusal; then
    fail "the lean build claims to path trace"
fi
grep -q "needs Embree" refusal || fail "the lean build does not say what photo needs"
ldd lean/mesh lean/_deps/diorama-build/diorama >linked
if grep -E 'epoxy|libE?GL|libOpenGL|glfw|openal|sndfile|draco' linked; then fail "the lean build links these"; fi
