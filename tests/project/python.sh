#!/usr/bin/env bash
# Lints the Python, builds the wheel from a git URL, installs it and tests it outside the checkout.
# Usage: python.sh SOURCE BUILD
set -euo pipefail
source=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
python3 -m venv "$2/venv"
export PATH=$2/venv/bin:$PATH
pip install -q --disable-pip-version-check 'pip>=23.1' 'ruff==0.17.*' 'mypy==2.5.*' numpy auditwheel patchelf

cd "$source"
ruff check --no-cache
ruff format --no-cache --check --quiet -- $(find bench python scripts tests -name '*.py')
mypy --strict --cache-dir "$2/mypy" python/hamcover $(find bench scripts -name '*.py')

# A repository of the files as they are now, so that uncommitted work is tested too.
git init -q "$scratch/repository"
cp -r CMakeLists.txt pyproject.toml README.md LICENSE checkers cli cmake data include python records src \
    "$scratch/repository"
git -C "$scratch/repository" add .
git -C "$scratch/repository" -c user.name=test -c user.email=test@localhost commit -qm test

cd "$scratch"
"$source/scripts/wheel.sh" "git+file://$scratch/repository" wheels -C cmake.define.CMAKE_C_FLAGS_RELEASE=-O0
pip install -q --disable-pip-version-check --force-reinstall wheels/*.whl
HAMCOVER_SOURCE=$source python -B "$source/tests/python/test_package.py"
for script in "$source"/tests/releases/*/script.py; do
    python -B "$script"
done
