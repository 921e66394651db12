#!/bin/sh
# The harness takes a user's patterns and files, writes its figures, and fails on a wrong count.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# expect STATUS TEXT ARGUMENT...: the harness ends with that status, having printed that text.
expect() {
    wanted=$1 text=$2 status=0
    shift 2
    "$BUILD_DIR/emtb-bench" --output=results --rounds=2 "$@" >printed 2>&1 || status=$?
    if [ "$status" != "$wanted" ] || ! grep -aqF -e "$text" printed; then
        cat printed
        echo "emtb-bench $*: status $status, where $wanted and \"$text\" were expected"
        exit 1
    fi
}

printf 'xy\nxay\n\nx\ny\nxaby\r\nx\000y\nxby' >ascii
printf 'x\303\251y\nxy\n' >utf-8
printf 'x\351y\nxy\n' >latin-1
printf '%s\n' 'x(?_a?b?)y$' 'x[^a]y' '^$' 'z*' >patterns
expect 0 ' 0 cases failed' --check -f patterns ascii utf-8 latin-1

expect 0 'your patterns, against PCRE2-JIT' --only='^lines/' -e 'x(?_a?b?)y' ascii
grep -qx 'lines,own/pattern-1/text-1,lines,3,,,ok,' results/lines.csv

expect 0 'refused' --check --only='^lines/' -e '(ab|cd){30000}' ascii
expect 2 'unmatched (' -e '(' ascii
expect 2 'matches no row' --only=nothing

printf '#!/bin/sh\necho 99\n' >wrong
chmod +x wrong
expect 1 'FAILED start-up/plain: the counts differ' --only=start-up/plain --emtbgrep=./wrong
