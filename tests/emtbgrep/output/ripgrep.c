/* The options that come from ripgrep, run by both programs. RG may name another ripgrep. */
#include "support/shell.h"

SHELL_SUITE(ripgrep);

/* The script calls g for the program. Of JSON, the statistics are left out. */
static void expect_as_ripgrep(const char *script)
{
    static const char format[] = "g() { echo \"== $*\"; %s \"$@\"; echo $?; }\n"
                                 "{ %s; } | sed '/\"summary\"/d; s/\"stats\".*//'";
    require("${RG:-rg} --version");
    struct text ours = {0};
    struct text theirs = {0};
    text_add_format(&ours, format, "emtbgrep", script);
    text_add_format(&theirs, format, "${RG:-rg} --no-config -uu -j1", script);
    /* In these blocks some lines have more matches than are stored, and some have not. */
    expect_same((struct tuning){9, 3}, ours.bytes, theirs.bytes);
    text_free(&ours);
    text_free(&theirs);
}

#define SAMPLE "printf 'ab ab\\nx\\n\\nzab\\nb a\\nbb\\nq\\nAB éab\\nlast ab' >f; echo cab >g"

Test(ripgrep, columns)
{
    PREPARE(SAMPLE);
    expect_as_ripgrep(
        "for o in --column --vimgrep; do\n"
        "  g $o ab f g; g $o -b ab f; g $o -bo ab f; g $o -C1 ab f g; g $o -v -A1 ab f\n"
        "  g $o 'y*' g; g $o -c ab f; g $o --null -m2 b f; g $o -w -i ab - <f\n"
        "done");
}

Test(ripgrep, smart_case)
{
    PREPARE(SAMPLE);
    expect_as_ripgrep(
        "g -S ab f; g -S AB f; g -S '\\Wéab' f; g -S 'b É' f; g -S 'a\\S' f\n"
        "g -S '[A-C]b' f; g -SF 'b é' f; g -S -e x -e AB f; g -i -S AB f; g -S -i AB f");
}

Test(ripgrep, counting_matches)
{
    PREPARE(SAMPLE "; printf 'a\\0a\\naa\\n' >binary");
    expect_as_ripgrep(
        "o=--count-matches; g $o ab f; g $o z f g; g $o y f; g $o -v ab f; g $o 'b*' g\n"
        "g $o -m2 b f; g $o -c b f; g -c $o b f; g $o -o b f; g $o a binary");
}

Test(ripgrep, replacing)
{
    PREPARE(SAMPLE);
    expect_as_ripgrep("o=--replace; g $o '[$0]' ab f g; g $o '$2-${1}x $$1 $ $- ${ ${} ${1 $01' "
                      "'(a)(b)' f\n"
                      "g $o '<${n}|$m>' '(?P<n>z)?(?P<m>ab)' f; g $o '' -o ab f; g $o '' ab f\n"
                      "g $o - 'b*' g; g $o - -o 'b*' g; g $o XXX -ob --column ab f\n"
                      "g $o XXX -b --vimgrep ab f; g $o X -A1 -n ab f; g $o X -v -A1 ab f\n"
                      "g $o X -c ab f; g $o '$1$2' -o -e '(z)a' -e '(l)a' f\n"
                      "echo '$0 $1' | g $o '$1$1' '(.+)' -");
}

Test(ripgrep, matches_that_span_lines)
{
    PREPARE(SAMPLE);
    expect_as_ripgrep(
        "for p in 'b\\nx|a\\nb' '\\n' 'b\\s+[a-z]' '^$\\n^z' 'b$' ab; do\n"
        "  for o in -nb -c --count-matches '-nbo --column' '-b --vimgrep' '-n -C1' "
        "--json -l; do\n"
        "    g --multiline $o \"$p\" f\n"
        "  done\n"
        "done\n"
        "g --multiline -nv 'b\\nx|a\\nb' f; g --multiline -m1 'b\\nx|a\\nb' f\n"
        "g --multiline -x 'x\\n\\nzab' f; g --multiline -F 'b a\nbb' f\n"
        "g --multiline 'x.+z' f; g --multiline '(?s)x.+z' f; cat f | g --multiline 'q\\n' -");
}

Test(ripgrep, json_of_a_binary_file_that_is_named)
{
    PREPARE("printf 'ab\\nb\\0a\\0a\\nzz\\nab\\n' >f");
    expect_as_ripgrep("g --json a f; g --json -A1 zz f; g --json '^a' f; cat f | g --json a -");
}

Test(ripgrep, listing_files)
{
    PREPARE("mkdir -p d/e; : >d/e/a.c; : >d/.b; : >c.py; ln -s c.py link");
    expect_as_ripgrep(
        "{ g --files; g --files d c.py; g --files -q; g --files --null d/e; } | sort");
}

Test(ripgrep, vim_reads_the_places)
{
    require("vim --version | grep +quickfix");
    PREPARE("mkdir d; printf 'x\\né ab: 7:ab\\n' >'d/a b.txt'");
    EXPECT("vim -Nu NONE -i NONE -nes -c 'set shell=sh encoding=utf-8' \\\n"
           "-c 'set grepprg=emtbgrep\\ -r\\ --vimgrep\\ --ignore-files grepformat=%f:%l:%c:%m' \\\n"
           "-c 'silent grep ab d' -c clast -c 'call writefile(map(getqflist(), {_, e -> "
           "join([bufname(e.bufnr), e.lnum, e.col, e.text], \";\")}) + "
           "[getline(\".\")[col(\".\") - 1:]], \"places\")' -c 'qa!' >/dev/null; cat places",
           "d/a b.txt;2;4;é ab: 7:ab\nd/a b.txt;2;10;é ab: 7:ab\nab\n", .once = true);
}
