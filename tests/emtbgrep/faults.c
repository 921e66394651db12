/* Limits, and input and output that misbehave. */
#include "support/shell.h"

SHELL_SUITE(faults);

Test(faults, the_line_limit)
{
    PREPARE("printf 'a\\n%01024d\\nb\\n' 0 >f; printf %01024d 0 >unended; echo b >g");
    EXPECT("emtbgrep --line-limit=1K -c . f unended", "f:3\nunended:1\n");
    EXPECT("emtbgrep --line-limit=1023 '[ab]' f g", "f:a\ng:b\n",
           "emtbgrep: f: a line exceeds the limit of 1023 bytes; see --line-limit\n", 2);
    EXPECT("emtbgrep --line-limit=1023 0 unended", .err = "*limit of 1023 bytes*", .status = 2);
    EXPECT("emtbgrep --line-limit=1023 -m1 a f", "a\n");
    EXPECT("yes | tr -d '\\n' | emtbgrep --line-limit=9K x", .err = "*9216 bytes*", .status = 2);
    EXPECT("head -c 9999 /dev/zero | emtbgrep --line-limit=9 x", .status = 1);
    EXPECT("emtbgrep --line-limit=1X a", .err = "*'1X' is not a size*", .status = 2);
}

Test(faults, the_pattern_limit)
{
    EXPECT("echo ab | emtbgrep --pattern-limit=64M 'a.{0,2000}b'", "ab\n");
    EXPECT("echo ab | emtbgrep --pattern-limit=4K 'a.{0,2000}b'",
           .err = "*memory*limit of 4096 bytes*--pattern-limit*", .status = 2);
}

Test(faults, a_line_longer_than_many_blocks)
{
    PREPARE("{ echo a; head -c 3000000 /dev/zero | tr '\\0' y; printf 'z\\nz\\n'; } >f");
    EXPECT("emtbgrep -nbo z f; cat f | emtbgrep -B1 '^z' | wc -c",
           "2:3000002:z\n3:3000004:z\n3000004\n", .once = true);
    expect_same((struct tuning){4096, 2}, "emtbgrep -nbo z f", "emtbgrep -nbo z f");
}

Test(faults, write_errors)
{
    EXPECT("yes | emtbgrep y | head -1", "y\n");
    EXPECT("trap '' PIPE; yes 2>/dev/null | emtbgrep y | head -1", "y\n");
    EXPECT("echo y | emtbgrep y >/dev/full", .err = "*write error: No space left*", .status = 2);
    EXPECT("emtbgrep --help >/dev/full", .err = "*write error*", .status = 2);
    EXPECT("echo y >f; emtbgrep y f >&-", .err = "*write error: Bad file*", .status = 2);
    EXPECT("echo y | emtbgrep -q y >&-", .status = 0);
}

Test(faults, a_line_is_searched_when_it_arrives)
{
    /* The writer goes on only when the line has come out at the far end. */
    PREPARE("mkfifo answer");
    EXPECT("{ printf 'a\\nb'; read line <answer; echo \"$line\"; } | emtbgrep a |\n"
           "{ read line; echo \"$line\" >answer; cat; }",
           "ba\n");
    EXPECT("{ printf '\\377\\376a\\0\\n\\0'; read line <answer; } | emtbgrep a |\n"
           "{ read line; echo >answer; echo \"$line\"; }",
           "a\n");
}

Test(faults, a_quiet_search_does_not_wait_for_later_input)
{
    PREPARE("mkfifo fifo; seq 100 >f; echo x >g");
    EXPECT("emtbgrep -q x f f g fifo", .status = 0);
    EXPECT("yes | emtbgrep -l y", "(standard input)\n");
}

Test(faults, an_early_end_does_not_kill_the_writer)
{
    EXPECT("{ seq 50000; echo $? >&2; } | emtbgrep 1 >/dev/null", .err = "0\n");
}

Test(faults, the_output_file_is_not_searched)
{
    EXPECT("echo x >f; emtbgrep -r x >out; echo $?; cat out", "2\nf:x\n",
           "emtbgrep: out: input file is also the output\n");
    EXPECT("echo x >out; emtbgrep -c x out >>out; cat out", "x\n1\n");
}

Test(faults, files_that_misreport_their_size)
{
    require("test -r /proc/self/smaps -a -r /sys/devices/system/cpu/online");
    EXPECT("emtbgrep -c '^[0-9]' /sys/devices/system/cpu/online", "1\n");
    EXPECT("emtbgrep -rhc --include=smaps -F '[stack]' /proc/$$/task", "1\n");
    EXPECT("emtbgrep -cF '[stack]' /proc/$$/smaps", "1\n");
    EXPECT("ln -sf /proc/$$/smaps link; emtbgrep -RcF '[stack]'", "link:1\n");
}

Test(faults, a_file_that_is_mounted_among_others)
{
    require("test -r /proc/self/smaps && unshare -rm true");
    EXPECT(": >f; unshare -rm sh -c 'mount --bind /proc/$$/smaps f; emtbgrep -rcF [stack]; :'",
           "f:1\n", .once = true);
}

Test(faults, files_on_a_disk_are_read_as_others_are)
{
    PREPARE("seq 30000 >text; mkdir d; for size in 0 1 2 63 64 65 4095 4096 98304 102399 102400 "
            "102401 150001; do head -c $size text >d/$size; iconv -t UTF-16 d/$size >d/$size.wide\n"
            "gzip -k d/$size; done");
    static const char plain[] = "FAULT=none emtbgrep-faulty -rb --decompress '0$' d | cksum";
    static const char quick[] = "emtbgrep -rb --decompress '0$' d | cksum";
    expect_same(USUAL_TUNING, quick, plain);
    expect_same((struct tuning){500, 3}, quick, plain);
}

Test(faults, files_that_change_while_read)
{
    EXPECT("seq 1000 1999 >victim; FAULT=grow FAULT_AT=1 emtbgrep-faulty -n late victim",
           "1001:late 7\n");
    /* The read that is struck is one of a thread's, if there are threads. */
    EXPECT("export EMTBGREP_BLOCK_SIZE=4K FAULT_AT=9; for threads in 1 3; do\n"
           "seq 100000 199999 >victim; FAULT=grow emtbgrep-faulty -j$threads -n late victim\n"
           "seq 100000 199999 >victim; FAULT=shrink emtbgrep-faulty -j$threads -c . victim; done",
           "100001:late 7\n50000\n100001:late 7\n50000\n", .once = true);
}

Test(faults, a_mapped_file_prints_as_a_piped_one)
{
    PREPARE("seq -f '%030.0f' 220000 >text; { head -n 150000 text; printf '77\\0x\\n'; cat text; } "
            ">late");
    static const char *const searches[] = {"-c 77",    "-nb 777",      "-v 1",
                                           "-o '7+$'", "-m999 -n 777", "-B1 777"};
    static const char *const faults[] = {"map", "read", "patchy"};
    for (size_t i = 0; i < 18; i++) {
        const char *file = i < 12 ? "text" : "late";
        struct text mapped = {0};
        struct text piped = {0};
        text_add_format(&mapped, "FAULT=%s emtbgrep-faulty -j%zu %s <%s 2>/dev/null | cksum",
                        faults[i < 6 ? 0 : i % 3], 1 + i / 6, searches[i % 6], file);
        text_add_format(&piped, "cat %s | emtbgrep %s 2>/dev/null | cksum", file, searches[i % 6]);
        expect_same((struct tuning){i % 2 ? 0 : 50001, 1}, mapped.bytes, piped.bytes);
        text_free(&mapped);
        text_free(&piped);
    }
}

Test(faults, a_file_that_shrinks_under_its_mapping)
{
    /* It ends within a page, at a page's end, and where the next probe looks. */
    EXPECT("seq -f '%031.0f' 160000 >whole; for threads in 1 3; do\n"
           "for size in 1600005 1638400 2097152; do cp whole victim\n"
           "FAULT=vanish FAULT_AT=$size emtbgrep-faulty -j$threads '' victim >out\n"
           "test $(wc -c <victim) = $size && grep '' victim | cmp - out; done; done",
           .once = true);
}

Test(faults, unreadable_files)
{
    PREPARE("mkdir -p d/secret; echo x | tee secret d/secret/f >d/f; seq 100000 >long");
    EXPECT("FAULT=unreadable emtbgrep-faulty -r x secret d", "d/f:x\n",
           "emtbgrep*: secret: Permission denied\nemtbgrep*: d/secret: Permission denied\n", 2);
    EXPECT("EMTBGREP_BLOCK_SIZE=4K FAULT=broken FAULT_AT=50 emtbgrep-faulty -j3 -x 7 long", "7\n",
           "*: long: Input/output error\n", 2, .once = true);
}

Test(faults, short_reads_and_interruptions_change_nothing)
{
    PREPARE("seq 20000 >f; { seq 99; printf '\\0'; } >binary; iconv -t UTF-16 f >wide; echo 77 >p");
    static const char usual[] = "cat f | emtbgrep -nb -C1 -f p f binary wide -";
    static const char faulty[] =
        "cat f | FAULT=stutter emtbgrep-faulty -j3 -nb -C1 -f p f binary wide - 2>err; status=$?\n"
        "sed s/-faulty// err >&2; exit $status";
    expect_same(USUAL_TUNING, faulty, usual);
    expect_same((struct tuning){500, 3}, faulty, usual);
}

Test(faults, each_allocation_can_fail)
{
    PREPARE("mkdir -p d/e; seq 300 >d/f; iconv -t UTF-16 d/f >d/e/wide; echo '*.o' >d/.gitignore\n"
            "echo '2(?~5)9' >p");
    EXPECT("export EMTBGREP_BLOCK_SIZE=64 FAULT=allocation\n"
           "search() { emtbgrep-faulty -j2 -rno -B1 -fp --ignore-files --exclude=x d; }\n"
           "FAULT= search >wanted; export FAULT_AT=0\n"
           "while FAULT_AT=$((FAULT_AT + 1)); search >out 2>err; status=$?; rm struck 2>/dev/null; "
           "do\n"
           "  case $status in\n"
           "  0) cmp out wanted && ! grep . err;;\n"
           "  2) grep -q memory err && ! grep -v memory err;;\n"
           "  *) false;; esac || echo $FAULT_AT: $status\n"
           "done; test $FAULT_AT -gt 40",
           .once = true);
}
