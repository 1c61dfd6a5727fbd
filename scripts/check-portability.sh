#!/bin/sh
# Builds the CPU device's checks with Clang and for aarch64, and compares the hashes of what they draw with those of
# the main build.
# Usage, after building build/tests/device/device_checks: check-portability.sh
set -eu
cd "$(dirname "$0")/.."

# hashes NAME COMPILER PROCESSOR [EMULATOR...]
hashes() {
    folder=build-device/$1
    cmake -G Ninja -S tests/device -B "$folder" --log-level=WARNING -DCMAKE_C_COMPILER="$2" -DCMAKE_C_FLAGS=-O2 \
        -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR="$3" -DDIORAMA_WERROR=ON >/dev/null
    cmake --build "$folder" -- --quiet
    shift 3
    "$@" "$folder/device_checks" >"$folder/hashes"
}

mkdir -p build-device
hashes aarch64 aarch64-linux-gnu-gcc aarch64 qemu-aarch64 -L /usr/aarch64-linux-gnu &
cross=$!
build/tests/device/device_checks >build-device/hashes
hashes clang clang "$(uname -m)"
wait "$cross"
for other in clang aarch64; do
    diff build-device/hashes "build-device/$other/hashes"
    echo "$other draws the same bytes in $(wc -l <build-device/hashes) checks"
done
