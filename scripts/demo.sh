#!/usr/bin/env bash
# Searches K6(8,4) from nothing until it is below every published code, and verifies the result.
set -euo pipefail
hamcover=$(cd "$1" && pwd)/hamcover
folder=$1/demo
rm -rf "$folder"
mkdir -p "$folder"

show() {
    printf '\n$ hamcover %s\n' "$*"
    "$hamcover" "$@"
}

cell=(-q 6 -n 8 -R 4)
published=$("$hamcover" table "${cell[@]}" --published --json | sed -E 's/.*"upper": *([0-9]+).*/\1/')
show search "${cell[@]}" --fresh -M $((published - 1)) --time 55s -o "$folder/code.txt"
show verify "${cell[@]}" --method all "$folder/code.txt"
