#!/bin/sh
# The committed tables are what the generator writes, if the database here is of their version.
ucd=/usr/share/unicode
cd "$SOURCE_DIR/src/unicode" || exit 1
version=$(sed -n '1s/.*Unicode \([0-9.]*\)\. .*/\1/p' tables.c)
[ -n "$version" ] || exit 1
grep -qsxF "# Scripts-$version.txt" "$ucd/Scripts.txt" || exit 77
awk -v ucd="$ucd" -f tables.awk | cmp - tables.c
