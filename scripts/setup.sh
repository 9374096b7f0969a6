#!/usr/bin/env bash
# Installs the Debian packages that are missing for: build | test | full.
# Without apt it installs none, and CMake names what it lacks.
set -euo pipefail

packages=(gcc libc6-dev make cmake libgmp-dev libmpfr-dev libjansson-dev zlib1g-dev libnauty2-dev)
if [ "$1" != build ]; then
    packages+=(libcmocka-dev python3 pkg-config procps)
fi
if [ "$1" = full ]; then
    packages+=(ocl-icd-opencl-dev pocl-opencl-icd libopenmpi-dev openmpi-bin coinor-cbc cadical
        chromium clang-format clang-tidy libomp-dev python3-venv git file dpkg-dev
        gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user)
fi

# Lean is optional, and Debian has none: take conda-forge's, where micromamba can fetch it.
lean=${XDG_CACHE_HOME:-$HOME/.cache}/hamcover/lean
if [ "$1" = full ] && ! PATH=$PATH:$lean/bin command -v lake >/dev/null && command -v micromamba >/dev/null; then
    echo "Installing Lean in $lean"
    micromamba create -q -y -p "$lean" -c conda-forge lean4=4.33 || echo "Its tests will be skipped"
fi

command -v apt-get >/dev/null || exit 0

missing=()
for package in "${packages[@]}"; do
    status=$(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null || true)
    grep -qx installed <<<"$status" || missing+=("$package")
done
[ ${#missing[@]} -gt 0 ] || exit 0

echo "Installing ${missing[*]}"
as_root=(env DEBIAN_FRONTEND=noninteractive)
[ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
"${as_root[@]}" apt-get -qq update
"${as_root[@]}" apt-get -qq install -y --no-install-recommends -o Dpkg::Use-Pty=0 \
    "${missing[@]}" >/dev/null
