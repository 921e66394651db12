/* --decompress */
#include "support/shell.h"

SHELL_SUITE(compressed);

#define COMPRESSORS "gzip zstd xz bzip2 lz4"
#define SEARCH "emtbgrep --decompress "

static void require_tools(void)
{
#if !defined HAVE_LIBARCHIVE || !(defined HAVE_ISAL || defined HAVE_ZLIB)
    cr_skip_test("needs: a build with libarchive, and ISA-L or zlib");
#endif
    require("for tool in " COMPRESSORS " zip tar; do command -v $tool || exit; done");
}

static void make_archives(void)
{
    require_tools();
    PREPARE("mkdir -p d/e; printf 'one\\nkey 1\\nend\\n' >d/a; echo none >d/b\n"
            "echo 'key é' | iconv -t UTF-16 | gzip >d/e/ü.gz; ln -s key d/link; ln d/a d/hard\n"
            "tar cf t.tar --no-recursion d d/a d/b d/link d/hard d/e/ü.gz; gzip -k t.tar\n"
            "zip -q z.zip d d/a d/b d/e/ü.gz");
}

Test(compressed, each_format_from_files_and_pipes)
{
    require_tools();
    PREPARE("seq 3 >plain; for tool in " COMPRESSORS "; do $tool -c plain >$tool.1\n"
            ": | $tool -c >$tool.0; cat $tool.1 $tool.0 $tool.1 >$tool.2; done; : >empty\n"
            "lz4 -lc plain >legacy; printf 'P*M\\30\\1\\0\\0\\0x' | cat - zstd.1 >skipping");
    EXPECT(SEARCH "-hc 2 empty *.0 plain *.1 legacy skipping *.2 | xargs",
           "0 0 0 0 0 0 1 1 1 1 1 1 1 1 2 2 2 2 2\n");
    EXPECT("for file in *.2; do cat $file | FAULT=stutter emtbgrep-faulty --decompress -nb 3; done "
           "| sort | uniq -c | xargs",
           "5 3:4:3 5 6:10:3\n", .once = true);
    EXPECT("printf 'caf\\351\\nx\\n' | xz | " SEARCH "--encoding=latin1 -A1 --color=always é",
           "caf\33[01;31m\33[Ké\33[m\33[K\nx\n");
    EXPECT("echo BZh9 is text | " SEARCH "text", "BZh9 is text\n");
}

Test(compressed, members_are_searched_one_by_one)
{
    make_archives();
    EXPECT(SEARCH "-n key t.tar; " SEARCH "-c key t.tar.gz; cat z.zip | LC_ALL=C " SEARCH "-l key",
           "t.tar{d/a}:2:key 1\nt.tar{d/e/ü.gz}:1:key é\n"
           "t.tar.gz{d/a}:1\nt.tar.gz{d/b}:0\nt.tar.gz{d/e/ü.gz}:1\n(standard input){d/a}\n");
    EXPECT(SEARCH "-h -B1 key z.zip; " SEARCH "-L key z.zip",
           "one\nkey 1\n--\nkey é\nz.zip{d/b}\n");
    EXPECT(SEARCH "--json key z.zip | jq -r '.data.path.text // .data.stats.searches' | uniq",
           "z.zip{d/a}\nz.zip{d/e/ü.gz}\n3\n");
    EXPECT("zip -q0 - t.tar.gz | cat >outer; " SEARCH "-xm1 one outer",
           "outer{t.tar.gz}{d/a}:one\n", .once = true);
    EXPECT("cat t.tar t.tar | " SEARCH "-hx one; zip -qfz wide.zip d/a; " SEARCH "-hx one wide.zip",
           "one\none\none\n", .once = true);
    EXPECT("echo x >s; truncate -s 99K s; echo y >>s; truncate -s 200K s; tar cSf s.tar s\n" SEARCH
           "-ah '' s.tar | head -c -1 | cmp - s",
           .once = true);
}

Test(compressed, a_thread_changes_nothing)
{
    require_tools();
    PREPARE(
        "seq 60000 >a; cp a b; gzip -1k a; zstd -q a; zip -q1 z.zip a b; tar cf - a b | lz4 >t");
    static const char search[] = SEARCH "-nb -C1 777 a.gz a.zst z.zip t; " SEARCH
                                        "-m1 44444 z.zip t; cat a.gz | " SEARCH "-c 7";
    expect_same((struct tuning){1000, 2}, search, search);
    EXPECT("export EMTBGREP_BLOCK_SIZE=4K; for threads in 1 2; do\n"
           "FAULT=threads emtbgrep-faulty -j$threads --decompress -c 7 a.gz 2>&1; done\n"
           "FAULT=threadless emtbgrep-faulty -j2 --decompress -c 7 a.gz",
           "20634\nthread\n20634\n20634\n", .once = true);
    /* The writer keeps the pipe open until the search is over. */
    EXPECT("mkfifo done; export EMTBGREP_BLOCK_SIZE=4K\n"
           "{ cat a.gz; read line <done; } | { command " SEARCH "-j2 -l 60000; echo >done; }",
           "(standard input)\n", .once = true);
}

Test(compressed, a_line_is_searched_when_it_arrives)
{
    require_tools();
    EXPECT("mkfifo answer; for tool in cat gzip; do\n"
           "{ echo a | $tool; read line <answer; } | " SEARCH "a |\n"
           "{ read line; echo >answer; echo $line; }; done",
           "a\na\n", .once = true);
}

/* With one byte changed. */
#define SPOIL "spoil() { head -c $2 $1; printf '\\125'; tail -c +$(($2 + 2)) $1; }\n"

Test(compressed, damage_gives_the_lines_so_far_and_an_error)
{
    require_tools();
    PREPARE("seq 90000 >plain; for tool in gzip zstd xz 'bzip2 -1' 'lz4 -B4'; do\n"
            "$tool -1c plain >${tool% *} 2>/dev/null; done");
    EXPECT(SPOIL "for file in " COMPRESSORS "; do size=$(wc -c <$file)\n"
                 "head -c $((size * 3 / 4)) $file >cut; head -c -1 $file >short\n"
                 "spoil $file $((size - 3)) >spoilt; spoil $file 0 | cat $file - >second\n"
                 "head -c 12 $file | cat $file - >stub\n"
                 "for bad in cut short spoilt second stub; do " SEARCH "-x 9999 $bad >out 2>&1\n"
                 "echo $? $(head -1 out) $(grep -c \"^emtbgrep: $bad: $file data\" out) "
                 "$(wc -l <out) | grep -vx '2 9999 1 2' && echo $file $bad\ndone; done; true",
           .once = true);
    EXPECT("{ printf a | gzip; echo junk; } | " SEARCH "a", "a\n", "*followed by something else\n",
           2);
    EXPECT("{ echo a | gzip; head -c 999 /dev/zero; } | " SEARCH "a", "a\n");
    EXPECT("FAULT=broken FAULT_AT=3 emtbgrep-faulty --decompress -x 7 gzip", "7\n",
           "*gzip: Input/output error\n", 2, .once = true);
}

Test(compressed, damaged_archives)
{
    make_archives();
    EXPECT("head -c 1034 t.tar >f; " SEARCH "'' f", "f{d/a}:one\nf{d/a}:key 1\n",
           "emtbgrep: f{d/a}: tar data is truncated*", 2);
    EXPECT("head -c 1536 t.tar >f; " SEARCH "-c key f", "f{d/a}:1\n",
           "emtbgrep: f: tar data is truncated*", 2);
    EXPECT(SPOIL "spoil t.tar 513 >f; " SEARCH "-h key f 2>&1 | cut -d: -f1-3",
           "emtbgrep: f: tar data cannot be read\nkey é\n");
    EXPECT("head -c -4 t.tar.gz >f; " SEARCH "-hx one f", "one\n",
           "emtbgrep: f: gzip data is truncated\n", 2);
    EXPECT("head -c -4 z.zip >f; " SEARCH "-hx one f", "one\n", "*f: zip data is truncated*", 2);
    EXPECT(SPOIL "zip -q0X two.zip d/a d/b; spoil two.zip 47 >f; " SEARCH "-hx one f", "one\n",
           "*f: zip data is corrupt: some members were not found\n", 2, .once = true);
    EXPECT(SPOIL "spoil two.zip 38 >f; " SEARCH "-h one f", "one\nnone\n", "*f{d/a}: zip data*CRC*",
           2, .once = true);
    EXPECT("cat z.zip z.zip | " SEARCH "-hx one", "one\n", "*followed by something else\n", 2);
    EXPECT("zip -q -P secret locked.zip d/a; zip -q locked.zip d/b; " SEARCH "one locked.zip",
           "locked.zip{d/b}:none\n", "*locked.zip{d/a}: zip data cannot be read*", 2, .once = true);
}

Test(compressed, nesting_and_memory_are_bounded)
{
    require_tools();
    PREPARE("echo x | gzip | gzip | xz | xz | lz4 | zstd | bzip2 | gzip >eight; gzip <eight >nine");
    EXPECT(SEARCH "x eight nine", "eight:x\n", "*nine: packed in more than 8 layers*", 2);
    EXPECT("head -c 30M /dev/zero | zstd | " SEARCH "-a --line-limit=1M x",
           .err = "*exceeds the limit of 1048576 bytes*", .status = 2, .once = true);
}

Test(compressed, zlib_stands_in_for_isal)
{
    require_tools();
#ifndef HAVE_ZLIB
    cr_skip_test("needs: a build with zlib");
#endif
    /* The last header has every optional field but a checksum. */
    PREPARE(SPOIL
            "seq 30000 | gzip >good; head -c 30000 good >cut; spoil good 40000 >spoilt\n"
            "{ cat good; printf '\\37\\213\\10\\34\\0\\0\\0\\0\\0\\3\\3\\0abcname\\0note\\0'\n"
            "tail -c +11 good; } >fields");
    expect_same(USUAL_TUNING,
                "FAULT=missing FAULT_AT=isal emtbgrep-faulty --decompress -n 77 good cut spoilt "
                "fields 2>&1 | sed s/-faulty//",
                SEARCH "-n 77 good cut spoilt fields 2>&1 | cat");
    EXPECT("FAULT=stutter emtbgrep-faulty --decompress -cx 777 fields", "2\n", .once = true);
}

Test(compressed, a_missing_library_is_named)
{
    PREPARE("echo x >plain; gzip <plain >g; tar cf t plain");
    EXPECT("FAULT=missing FAULT_AT=lib emtbgrep-faulty --decompress x g t plain", "plain:x\n",
           "*g: reading gzip needs ISA-L or zlib*t: tar needs libarchive*", 2, .once = true);
}

Test(compressed, no_other_program_is_run)
{
    require_tools();
    EXPECT("echo x | zstd | FAULT=external emtbgrep-faulty --decompress x",
           .err = "*zstd is not built into this system's libarchive\n", .status = 2, .once = true);
}

Test(compressed, a_miss_without_the_option_gets_a_hint)
{
    PREPARE("mkdir d; seq 999 | gzip >d/f");
    EXPECT("emtbgrep 777 d/f", .err = "emtbgrep: d/f: is compressed; --decompress*", .status = 1);
    EXPECT("emtbgrep -s 777 d/f; emtbgrep -r 777 d; emtbgrep -l . d/f", "d/f\n");
}
