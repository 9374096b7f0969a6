#!/usr/bin/env bash
# Makes a wheel that needs no system library but C's. Usage: wheel.sh [SOURCE [FOLDER [PIP OPTION...]]]
# SOURCE is a checkout or a git URL. The wheel goes to FOLDER, by default dist. It needs Debian's
# packages (scripts/setup.sh build), since it takes their licence files, and pip's auditwheel and patchelf.
set -euo pipefail
source=${1:-.}
folder=${2:-dist}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

mkdir "$scratch/licences"
cp /usr/share/common-licenses/{GPL-2,GPL-3,LGPL-3,Apache-2.0} "$scratch/licences"
for package in $(dpkg-query -W -f '${db:Status-Status} ${Package} ${Version}\n' \
    'libgmp10' 'libmpfr[0-9]*' 'libjansson[0-9]*' 'libnauty*' 'libcliquer[0-9]*' 'libgomp1' |
    awk '$1 == "installed" && $2 !~ /-(dev|doc)$/ { print $2 "=" $3 }'); do
    cp "/usr/share/doc/${package%=*}/copyright" "$scratch/licences/${package%=*}"
    echo "$package" >>"$scratch/licences/packages"
done
cat >"$scratch/licences/README" <<'END'
The libraries in hamcover.libs are unchanged builds from the Debian packages that the file
`packages` lists, apart from their names. `apt-get source PACKAGE=VERSION` gives their source.
They are linked dynamically, so you may replace them.
END

python3 -m pip wheel -q --disable-pip-version-check --no-deps --no-cache-dir -w "$scratch/plain" \
    -C cmake.define.HAMCOVER_OPENCL=OFF -C "cmake.define.HAMCOVER_BUNDLED_LICENCES=$scratch/licences" \
    "${@:3}" "$source"
auditwheel repair -w "$folder" "$scratch"/plain/*.whl 2>"$scratch/log" || { cat "$scratch/log" && exit 1; }
ls "$folder"/*.whl
