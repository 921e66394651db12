#!/bin/sh
# The tests and files that docs/theory.md names exist, and its picture shows today's automaton.
# shellcheck disable=SC2016 # the backquotes are Markdown
set -eu
cd "$SOURCE_DIR"

fail() {
    echo "docs/theory.md: $1"
    exit 1
}

names=$(grep -o '`[a-z_]*/[a-z_]*`' docs/theory.md | tr -d '`' | grep -v '^src/')
for name in $names; do
    grep -qF "Test(${name%/*}, ${name#*/})" tests/constructions/*.c tests/expansion/*.c \
        tests/condensation/*.c || fail "no test $name"
done
files=$(grep -o '`[a-z_]*\.c`' docs/theory.md | tr -d '`')
for file in $files; do
    find src -name "$file" | grep -q . || fail "no file $file"
done

pattern=$(sed -n "s/^emtbre automaton --format=dot '\(.*\)' | dot -Tsvg$/\1/p" docs/theory.md)
built=$("$BUILD_DIR/emtbre" automaton --format=dot "$pattern" |
    sed -n 's/^ *\([0-9]*\) -> \([0-9]*\) .*/\1 \2/p' | sort)
drawn=$(sed -n 's/^<title>\([0-9]*\)&#45;&gt;\([0-9]*\)<.*/\1 \2/p' docs/automaton.svg | sort)
if [ -z "$built" ] || [ "$built" != "$drawn" ]; then
    fail "automaton.svg has other transitions"
fi
