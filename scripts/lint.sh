#!/bin/sh
# Runs every static check, and fails at the end if any did. Needs build/compile_commands.json and
# build/scene_reference.
# Usage: lint.sh JOBS, or lint.sh --format to mend the layout of the C and C++ files
set -eu
cd "$(dirname "$0")/.."

# Prints the project's files whose paths end with the pattern.
files() {
    find . \( -name .git -o -path ./build -o -path './build-*' \) -prune -o -type f -print | grep -E "($1)\$" | sort
}

if [ "$1" = --format ]; then
    files '\.(c|cpp|h)' | xargs clang-format -i
    exit
fi

failed=
# check PATTERN XARGS_OPTION TOOL ARGUMENT...
check() {
    pattern=$1
    shift
    echo "$2"
    files "$pattern" | xargs -r "$@" || failed="$failed $2"
}

check '\.(c|cpp|h)' -n1000 clang-format --dry-run --Werror
check '\.(sh|bash)|/\.ci/run' -n1000 shellcheck
check '\.py' -n1000 flake8
# check-python.sh checks the types of the package and its users, with their dependencies installed.
check '^\./(bench|fuzz|scripts|tests|tools)/.*\.py' -n1000 mypy --strict --no-error-summary
check '\.glsl|/(worlds|src|docs)/.*\.json' -n1000 tools/lint/line_length.py

echo glslang
for stage in build/generated/render/*.vert build/generated/render/*.frag; do
    ! grep -q 'void main' "$stage" || glslangValidator --quiet -G --aml --amb -o /dev/null "$stage" || failed="$failed $stage"
done

echo includes
tools/lint/includes.py || failed="$failed includes"

echo scene reference
build/scene_reference | diff docs/scene-reference.md - || failed="$failed scene-reference (run make docs)"

# One file for each process, since the analyzer carries state from one file into the next and then misreads va_list.
# Its budget of paths for each function is a tenth of the default, which would take most of CI's time.
echo clang-tidy
log=build/clang-tidy.log
jobs=$1
tidy() {
    xargs -n1 -P"$jobs" clang-tidy -p build --quiet --extra-arg=-Xclang --extra-arg=-analyzer-config \
        --extra-arg=-Xclang --extra-arg=max-nodes=22500 "$@" 2>&1
}
files '\.(c|cpp)' | tidy >"$log" || failed="$failed clang-tidy"
if [ "$(uname -m)" = x86_64 ]; then
    files '/kernels/.*\.c' | tidy --extra-arg=-DKERNELS_AVX2 --extra-arg=-mavx2 >>"$log" || failed="$failed clang-tidy-avx2"
fi
grep -v ' generated\.$' "$log" || true

[ -z "$failed" ] || {
    echo "Failed:$failed" >&2
    exit 1
}
