#!/bin/sh
# Runs the examples in the manual pages. In a literal display, a line that starts with "$ " is a
# command, one with "> " continues it, and the rest is what it prints. A page's commands share one
# shell.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export PATH="$BUILD_DIR:$PATH" LC_ALL=C.UTF-8 COLUMNS=70

for page in emtbre.1 emtbre.7; do
    sed -n '/^\.Bd -literal/,/^\.Ed/{/^\./!p;}' "$SOURCE_DIR/man/$page" |
        sed 's/\\&//g; s/\\e/\\/g' >expected
    grep -q '^\$ ' expected
    # Each command is shown and then run.
    awk -v quote="'" '
        function flush() {
            if (command != "")
                printf "cat <<%sEND%s\n%sEND\n%s", quote, quote, shown, command
            shown = command = ""
        }
        /^\$ / { flush() }
        /^[$>] / { shown = shown $0 "\n"; command = command substr($0, 3) "\n" }
        END { flush() }' expected >script
    sh script >actual 2>&1 || true
    diff -u expected actual
done
