#!/bin/sh
# The header, the list of symbols, the shared library and the manual describe the same interface.
set -eu
export LC_ALL=C
header=$SOURCE_DIR/include/emtb.h
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cat "$SOURCE_DIR"/man/*.3 >manual

# same_as_header WHAT: compares the names on standard input with the header's functions.
sed -n 's/^EMTB_API .*[ *]\(emtb_[a-z0-9_]*\)(.*/\1/p' "$header" | sort >functions
[ -s functions ]
same_as_header() {
    sort | diff -u --label emtb.h --label "$1" functions -
}

same_as_header emtb.sym <"$SOURCE_DIR/src/emtb.sym"
sed -n 's/^\.Nm \(emtb_[a-z0-9_]*\).*/\1/p' manual | same_as_header 'the NAME sections'
if [ -f "$BUILD_DIR/.libs/libemtb.so" ]; then
    nm -D --defined-only "$BUILD_DIR/.libs/libemtb.so" | awk '{ print $3 }' | same_as_header libemtb.so
fi

# The static library cannot hide its inner names, so they too must keep out of the user's way.
# Names with two underscores are the compiler's.
nm -g --defined-only "$BUILD_DIR/.libs/libcore.a" |
    awk 'NF == 3 && $3 !~ /^(emtb_|__)/ { print "not prefixed: " $3; bad = 1 } END { exit bad }'

# Declaring the synopses again after the header is an error if a type differs.
awk '/^\.Sh / { synopsis = $2 == "SYNOPSIS" }
     synopsis && sub(/^\.Ft /, "") { gsub(/"/, ""); type = $0 }
     synopsis && sub(/^\.Fn /, "") { sub(/ /, "("); gsub(/" "/, ", "); gsub(/"/, ""); print type, $0 ");" }
    ' manual >synopses.c
cc -fsyntax-only -Werror -include "$header" synopses.c
sed -n '/^typedef/!s/.* \(emtb_[a-z0-9_]*\)(.*/\1/p' synopses.c | same_as_header 'the synopses'

sed -n 's/^ *\(EMTB_[A-Z0-9_]*\).*/\1/p; s/^#define \(EMTB_[A-Z0-9_]*\) .*/\1/p' "$header" |
    grep -vx EMTB_API | sort -u >constants
sed -n 's/.*Dv \(EMTB_[A-Z0-9_]*\).*/\1/p' manual | sort -u |
    diff -u --label emtb.h --label 'the manual' constants -
