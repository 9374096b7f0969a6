#!/usr/bin/env bash
# Installs into a scratch folder and uses the copy as a newcomer would. Usage: install.sh SOURCE BUILD
set -euo pipefail
source=$1 build=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
prefix=$scratch/prefix
cmake --install "$build" --prefix "$prefix" >/dev/null
PKG_CONFIG_PATH=$(dirname "$(find "$prefix" -name hamcover.pc)")
export PKG_CONFIG_PATH
libraries=$(dirname "$PKG_CONFIG_PATH")

echo "== only hc_ symbols, and of the shared library only the header's"
foreign=$(nm -g --defined-only -P "$libraries/libhamcover.a" | awk 'NF > 1 && $1 !~ /^hc_/')
[ -z "$foreign" ] || { echo "$foreign" && exit 1; }
diff <(nm -D --defined-only -P "$libraries/libhamcover.so" | cut -d' ' -f1 | sort) \
    <(sed -nE 's/^HC_API .*[ *](hc_[a-z_]+)\(.*/\1/p' "$prefix/include/hamcover.h" | sort)

echo "== the example, by pkg-config and by CMake, shared and static"
expected='K3(4,1): 9 words'
cc -std=c99 -Wall -Wextra -Werror "$source/examples/example.c" $(pkg-config --cflags --libs hamcover) -o shared
LD_LIBRARY_PATH=$libraries ./shared | grep -F "$expected"
cc "$source/examples/example.c" $(pkg-config --cflags --static --libs hamcover |
    sed 's/-lhamcover/-l:libhamcover.a/') -o static
./static | grep -F "$expected"
cmake -S "$source/examples" -B example -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build example >/dev/null
example/example | grep -F "$expected"
example/example_static | grep -F "$expected"

echo "== the command, its manual and its completion"
"$prefix/bin/hamcover" construct -q 3 -n 4 -R 1 --json | grep -F '"size": 9'
"$prefix/bin/hamcover-check" "$(find "$prefix/share/hamcover/records" -name '*.json.gz' | sort | sed -n 1p)"
grep -qF -- '\-\-parity\-check' "$prefix/share/man/man1/hamcover.1"
. "$prefix/share/bash-completion/completions/hamcover"
COMP_WORDS=(hamcover search --method or) COMP_CWORD=3
_hamcover
[ "${COMPREPLY[*]}" = orbits ]

if command -v dpkg-shlibdeps >/dev/null && command -v file >/dev/null; then
    echo "== the Debian package"
    cpack --config "$build/CPackConfig.cmake" -B package >/dev/null
    dpkg-deb --contents package/*.deb | grep 'usr/bin/hamcover$'
    dpkg-deb --field package/*.deb Depends | grep libgmp
fi
