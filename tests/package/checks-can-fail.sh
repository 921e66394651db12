#!/bin/sh
# CI's checks of the tree's structure pass a small good tree, and fail it after each kind of fault.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
mkdir -p docs src/system src/engine/word src/emtbgrep src/unlisted
# shellcheck disable=SC2016 # the backquotes are Markdown's
{ echo '## Layers'; printf '| `src/%s` | job |\n' system engine/word engine emtbgrep; } \
    >docs/architecture.md
printf '#include "%s.h"\n' emtb engine/word/a system/last_byte >src/engine/a.c
echo 'memrchr(text, 0, 1)' >src/system/a.c
"$SOURCE_DIR/.ci/includes" .
"$SOURCE_DIR/.ci/system-calls" .

# refused CHECK FILE LINE
refused() {
    echo "$3" >"src/$2"
    if "$SOURCE_DIR/.ci/$1" . >complaints || ! grep -q "^src/$2:1:" complaints; then
        echo ".ci/$1 passes $3 in $2"
        exit 1
    fi
    rm "src/$2"
}

refused includes engine/word/b.h '#include "engine/a.h"'
refused includes engine/word/b.h '#include "../a.h"'
refused includes engine/b.c '#include "system/bsd.h"'
refused includes emtbgrep/b.c '#include "engine/a.h"'
refused includes unlisted/b.c ''
refused system-calls engine/b.c 'memrchr(text, 0, 1)'
refused system-calls emtbgrep/b.c 'open(path, O_PATH)'
