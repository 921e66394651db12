/* Holes, and blocks so long that they are mapped. A pipe has neither, and is their plain twin. */
#include "base/arena.h"
#include "support/shell.h"

SHELL_SUITE(large_files);

static void expect_as_piped(const char *const *searches, size_t count, const char *file)
{
    for (size_t i = 0; i < count; i++) {
        struct text direct = {0};
        struct text piped = {0};
        text_add_format(&direct, "emtbgrep %s <%s | cksum", searches[i], file);
        text_add_format(&piped, "cat %s | emtbgrep %s | cksum", file, searches[i]);
        expect_same((struct tuning){i % 2 ? 0 : 4001, 1 + i % 3}, direct.bytes, piped.bytes);
        text_free(&direct);
        text_free(&piped);
    }
}

/* Were the holes read, this would take far longer than a test may. */
Test(large_files, holes_are_skipped)
{
#ifndef HAVE_SEEK_DATA
    cr_skip_test("this build cannot find holes");
#endif
    require("truncate -s 8T f && test $(du -k f | cut -f1) -lt 99 &&\n"
            "timeout 9 cp --sparse=always f probe");
    PREPARE("echo x >>f; echo y >ends; truncate -s 8T ends");
    EXPECT("emtbgrep x f", .err = "*f: binary file matches\n", .once = true);
    EXPECT("emtbgrep -j2 -c '^x$' f ends; emtbgrep -ac x f ends; emtbgrep -ao x f",
           "f:1\nends:0\nf:1\nends:0\nx\n", .once = true);
    EXPECT("emtbgrep -j2 -znb -B1 x f",
           "8796093022208-8796093022207-^@8796093022209:8796093022208:x\n^@", .once = true);
}

Test(large_files, holes_read_as_zeros)
{
    PREPARE("printf 'a\\nb' >f; truncate -s 1M f; printf 'c\\nd' >>f; truncate -s 3M f\n"
            "printf 'e\\nf' >>f; truncate -s 4M f");
    static const char *const searches[] = {
        "-c '^.$'",   "-vc a",        "-c '^$'",    "-znb -C2 '[bce]'", "-ac bc",
        "-ac 'b.*c'", "-aob '[a-f]'", "-aon '\\w'", "-ac '^c|d$'",      "--json '[ce]'"};
    expect_as_piped(searches, COUNT_OF(searches), "f");
}

Test(large_files, long_lines_are_as_if_read)
{
    PREPARE(
        "long() { seq $1 | tr '\\n' ' '; }\n"
        "{ long 60000; printf '\\r\\n7\\n'; long 70000; echo; long 400000; echo; long 800000; } "
        ">text\n"
        "{ printf '\\357\\273\\277'; long 60000; printf '\\0'; long 400000; echo; } >binary");
    static const char *const searches[] = {"-c 7",
                                           "-nbo '7777[0-9]* $|^7'",
                                           "-n -C1 '^7'",
                                           "-v 399999",
                                           "-zc 7",
                                           "--line-limit=1M -c 7",
                                           "--line-limit=2688895 -c 7",
                                           "--line-limit=2688894 -c 7",
                                           "--json 55555"};
    expect_as_piped(searches, COUNT_OF(searches), "text");
    expect_as_piped(searches, 2, "binary");
    EXPECT("FAULT=unmappable emtbgrep-faulty -c 7 text", "5\n", .once = true);
    EXPECT("{ emtbgrep -cm1 7; head -1; } <text", "1\n7\n", .once = true);
}

Test(large_files, a_long_line_that_shrinks_is_an_error)
{
    PREPARE("{ echo 7; seq 200000 | tr '\\n' ' '; } >whole");
    /* It loses whole pages, or part of its last. */
    EXPECT("for size in 800000 1288890; do cp whole victim\n"
           "FAULT=cut FAULT_AT=$size emtbgrep-faulty -ax 7 victim; echo $?; done",
           "7\n2\n7\n2\n", "*victim: the file shrank*victim: the file shrank*", .once = true);
}

Test(large_files, bus_errors_are_caught_though_blocked)
{
    require("env --block-signal=BUS true");
    EXPECT("seq -f '%031.0f' 160000 >victim; FAULT=vanish FAULT_AT=1638400 "
           "env --block-signal=BUS emtbgrep-faulty -j2 -c '' victim",
           "51200\n", .once = true);
}

Test(large_files, a_whole_text_is_one_block)
{
    PREPARE("seq 90000 >f; iconv -t UTF-16 f >wide");
    EXPECT("find() { emtbgrep --multiline -hn '^89999\\n9' \"$@\"; }\n"
           "{ find f wide; cat f | find; find --line-limit=528894 f; } | sort | uniq -c | xargs",
           "4 89999:89999 4 90000:90000\n", .once = true);
    EXPECT("for file in f wide -; do cat f 2>/dev/null |\n"
           "emtbgrep --multiline --line-limit=528893 '1\\n' $file 2>&1\n"
           "done | cut -d: -f3 | uniq -c | xargs",
           "3 with --multiline, the text exceeds the limit of 528893 bytes; see --line-limit\n",
           .once = true);
}
