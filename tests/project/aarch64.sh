#!/usr/bin/env bash
# Cross-builds the portable path and runs the unit tests under qemu. Usage: aarch64.sh SOURCE BUILD
set -euo pipefail
build=$2/aarch64
root=$build/root
jobs=$(getconf _NPROCESSORS_ONLN)

# Debian's arm64 libraries are unpacked into the build folder, so the machine's own stay as they are.
if [ ! -d "$root" ]; then
    mkdir -p "$build/apt/lists/partial"
    touch "$build/apt/status"
    apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Dir::Cache="$build/apt"
        -o Dir::State::Lists="$build/apt/lists" -o Dir::State::Status="$build/apt/status"
        -o APT::Sandbox::User="$(id -un)" -o Acquire::Languages=none)
    "${apt[@]}" update
    (cd "$build/apt" && "${apt[@]}" download libgmp10 libgmp-dev libmpfr6 libmpfr-dev libjansson4 \
        libjansson-dev zlib1g zlib1g-dev libnauty2 libnauty2-dev libcliquer1 libcmocka0 libcmocka-dev)
    for package in "$build"/apt/*.deb; do
        dpkg-deb -x "$package" "$root.part"
    done
    find "$root.part" -name '*.so*' ! -path '*/usr/lib/aarch64-linux-gnu/*' \
        -exec mv -t "$root.part/usr/lib/aarch64-linux-gnu" {} +
    ln -sf libz.so.1 "$root.part/usr/lib/aarch64-linux-gnu/libz.so"
    mv "$root.part" "$root"
fi

libraries=$root/usr/lib/aarch64-linux-gnu
cmake -S "$1" -B "$build" --log-level=WARNING -DCMAKE_SYSTEM_NAME=Linux \
    -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc \
    -DCMAKE_FIND_ROOT_PATH="$root;/usr/aarch64-linux-gnu;/usr/lib/gcc-cross" \
    -DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY -DCMAKE_FIND_ROOT_PATH_MODE_LIBRARY=ONLY \
    -DCMAKE_C_FLAGS="-isystem $root/usr/include/aarch64-linux-gnu" -DCMAKE_C_FLAGS_RELEASE=-O1 \
    -DCMAKE_EXE_LINKER_FLAGS="-Wl,-rpath-link,$libraries" \
    -DCMAKE_CROSSCOMPILING_EMULATOR="qemu-aarch64;-L;/usr/aarch64-linux-gnu;-E;LD_LIBRARY_PATH=$libraries" \
    -DHAMCOVER_OPENCL=OFF -DHAMCOVER_MPI=OFF -DHAMCOVER_BENCH=OFF -DHAMCOVER_INSTALL=OFF \
    -DHAMCOVER_WERROR=ON
cmake --build "$build" -j "$jobs" >/dev/null
HAMCOVER_TEST_SCALE=0.1 ctest --test-dir "$build" -j "$jobs" -L unit --output-on-failure
