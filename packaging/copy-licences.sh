#!/bin/sh
# Copies the licences of the libraries that some binaries link, from the Debian packages that own those.
# Usage: copy-licences.sh FOLDER BINARY...
set -eu
folder=$1
shift
if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu, so add the libraries' licences yourself before you hand out the wheel." >&2
    exit 0
fi
mkdir -p "$folder/common-licenses"

# A package may list a file under /lib that lies in /usr/lib.
owners() {
    ldd "$@" | sed -n 's/.* => \(\/[^ ]*\) .*/\1/p' | sort -u | xargs realpath | sed 'p; s/^\/usr//' |
        xargs dpkg-query --search 2>/dev/null | sed -n 's/^\([^: ]*\):.*/\1/p'
}

# The first of these are compiled in, and the last are never bundled.
for package in $({ printf '%s\n' libcglm-dev libdraco-dev libexpat1-dev libstb-dev && owners "$@"; } | sort -u |
    grep -vxE 'libc6|libgcc-s1|libstdc\+\+6|zlib1g'); do
    notice=/usr/share/doc/$package/copyright
    if [ -f "$notice" ]; then
        cp "$notice" "$folder/$package.txt"
    elif dpkg-query --show "$package" >/dev/null 2>&1; then
        echo "The licence of $package is not on this system, so the wheel will lack it." >&2
    fi
done

# Those notices refer to the full texts of the common licences.
for text in /usr/share/common-licenses/*; do
    if grep -qsF "$text" "$folder"/*.txt; then cp "$text" "$folder/common-licenses"; fi
done
