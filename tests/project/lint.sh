#!/usr/bin/env bash
# clang-format and clang-tidy on all C. Usage: lint.sh SOURCE BUILD
set -euo pipefail
cd "$1"
find include src cli checkers tests bench examples -name '*.[ch]' -print0 |
    xargs -0 clang-format --dry-run --Werror
find src cli checkers tests bench examples -name '*.c' -print0 |
    xargs -0 -n 8 -P "$(getconf _NPROCESSORS_ONLN)" clang-tidy -p "$2" --quiet \
        --extra-arg=-DFUZZ_TARGET='"codes"' --extra-arg=-Wno-everything --extra-arg=-fno-caret-diagnostics
