/* Files as people save them. */
#include "support/shell.h"

SHELL_SUITE(encodings);

/* Makes each form of the file "clean". */
static void save_in_all_forms(void)
{
    PREPARE("{ printf '\\357\\273\\277'; cat clean; } >marked\n"
            "for form in 16LE 16BE 32LE 32BE; do iconv -f UTF-8 -t UTF-$form marked >$form; done");
}

Test(encodings, a_mark_gives_the_clean_result)
{
    PREPARE("printf 'café\\n😀 ok\\ncafé' >clean");
    save_in_all_forms();
    EXPECT("for form in clean marked 16LE 16BE 32LE 32BE; do\n"
           "emtbgrep -nb '^café$|😀' $form | xargs; cat $form | emtbgrep -nb '^café$|😀' | xargs\n"
           "done | uniq -c | xargs",
           "12 1:0:café 2:6:😀 ok 3:14:café\n");
}

Test(encodings, a_mark_that_comes_a_byte_at_a_time)
{
    PREPARE("printf 'é😀\\n' >clean");
    save_in_all_forms();
    EXPECT("for form in marked 16LE 32LE 32BE; do\n"
           "cat $form | FAULT=stutter emtbgrep-faulty -x é😀; done",
           "é😀\né😀\né😀\né😀\n");
    EXPECT("printf '\\357\\273' | emtbgrep ''", "\357\273\n");
    EXPECT("printf '\\357\\273\\277' | emtbgrep -c ''", "0\n", .status = 1);
}

Test(encodings, pattern_files_too)
{
    PREPARE("printf 'café\\r\\nok$\\r\\n' >clean; printf 'café\\nok\\nno\\n' >f\n"
            "iconv -f UTF-8 -t latin1 clean >latin; iconv -f UTF-8 -t latin1 f >f-latin\n"
            "iconv -f UTF-8 -t UTF-16BE clean >bare; iconv -f UTF-8 -t UTF-16BE f >f-bare");
    save_in_all_forms();
    EXPECT("for form in clean marked 16LE 16BE; do emtbgrep -c -f $form f; done", "2\n2\n2\n2\n");
    EXPECT("for form in clean 16LE latin; do emtbgrep -c --encoding=latin1 -f $form f-latin; done",
           "2\n2\n2\n");
    EXPECT("emtbgrep -c --encoding=UTF-16BE -f bare f-bare", "2\n");
    EXPECT("emtbgrep -f latin f 2>&1 | grep -c 'latin: not UTF-8.*--encoding'", "1\n");
    EXPECT("emtbgrep -f bare f 2>&1 | grep -ac 'bare: .*--encoding=UTF-16BE'", "1\n");
}

Test(encodings, named_encodings)
{
    EXPECT("printf 'caf\\351\\n' | emtbgrep --encoding=latin1 é", "café\n");
    EXPECT("printf 'caf\\351\\n' | LC_ALL=C emtbgrep --encoding=latin1 -x 'caf.'", "café\n");
    EXPECT("echo 日本語 | iconv -f UTF-8 -t ISO-2022-JP | emtbgrep --encoding=ISO-2022-JP -o 本",
           "本\n");
    EXPECT("printf 'Viêt' | iconv -f UTF-8 -t CP1258 | emtbgrep --encoding=CP1258 t", "Viêt\n");
    EXPECT("printf '\\357\\273\\277é\\n' | emtbgrep --encoding=latin1 é", "é\n");
    EXPECT("emtbgrep --encoding=klingon a", .err = "*'klingon' is unknown*", .status = 2);
}

Test(encodings, malformed_text_spoils_only_itself)
{
    EXPECT("printf '\\377\\376a\\0\\0\\330b\\0\\n\\0c\\0d' | emtbgrep ''", "a\uFFFDb\nc\uFFFD\n");
    EXPECT("printf 'a\\201b\\n' | emtbgrep --encoding=CP1252 b", "a\uFFFDb\n");
}

Test(encodings, large_files_are_decoded_whole)
{
    PREPARE("seq -f 'é%g😀' 40000 >clean");
    save_in_all_forms();
    EXPECT("emtbgrep -j2 '' 16BE | cmp - clean", .once = true);
    expect_same((struct tuning){999, 2}, "emtbgrep -nb 777 marked", "emtbgrep -nb 777 clean");
    expect_same((struct tuning){999, 2}, "emtbgrep -nb 777 16LE", "emtbgrep -nb 777 clean");
}

Test(encodings, the_cr_of_crlf_is_ending)
{
    PREPARE("printf 'ok\\r\\n\\r\\nok\\na\\rb\\r\\n' >f");
    EXPECT("emtbgrep -n 'ok$' f", "1:ok\r\n3:ok\n");
    EXPECT("emtbgrep -xc ok f", "2\n");
    EXPECT("emtbgrep -n '^$' f", "2:\r\n");
    EXPECT("emtbgrep -o 'k.*|a.*' f", "k\nk\na\rb\n");
    EXPECT("emtbgrep -v . f", "\r\n");
    EXPECT("emtbgrep -c '\\r$' f", "3\n");
    EXPECT("emtbgrep -o 'k\\r' f", "k\r\n");
    EXPECT("GREP_COLORS=ne:mt=1 emtbgrep --color=always -m1 'k.*' f", "o\33[1mk\33[m\r\n");
}

Test(encodings, bytes_as_they_are)
{
    PREPARE("printf '\\357\\273\\277ok\\nok\\r\\nok\\n' >f; printf 'ok\\r\\n' >p");
    EXPECT("emtbgrep -cx ok f", "3\n");
    EXPECT("emtbgrep -Unx ok f", "3:ok\n");
    EXPECT("LC_ALL=C emtbgrep -nx ok f", "3:ok\n");
    EXPECT("emtbgrep -Un -f p f", "2:ok\r\n");
    EXPECT("printf '\\377\\376o\\0k\\0' | emtbgrep -U ok", .status = 1);
}

Test(encodings, a_likely_miss_gets_a_hint)
{
    PREPARE("mkdir d; printf 'tea\\ncaf\\351\\n' | tee d/a >d/b; echo thé >utf8\n"
            "printf 'caf\\351\\0' >binary; { seq 30000; cat d/a; } >late\n"
            "echo 'Шерлок Холмс' | iconv -f UTF-8 -t UTF-16LE >little\n"
            "printf hello | iconv -f UTF-8 -t UTF-16BE >big");
    EXPECT("emtbgrep café d/a", .err = "emtbgrep: d/a: not UTF-8*--encoding=latin1\n", .status = 1);
    EXPECT("emtbgrep -c café late", "0\n", "*late: not UTF-8*", 1);
    EXPECT("emtbgrep -vc café d/a", "2\n", "*not UTF-8*");
    EXPECT("emtbgrep café d/a d/b 2>&1 | wc -l", "2\n");
    EXPECT("emtbgrep -r café d d 2>&1 | wc -l", "1\n");
    EXPECT("emtbgrep Холмс little", .err = "*little: *--encoding=UTF-16LE\n", .status = 1);
    EXPECT("emtbgrep hello big", .err = "*big: *--encoding=UTF-16BE\n", .status = 1);
    EXPECT("emtbgrep -s café d/a little", .status = 1);
    EXPECT("emtbgrep café utf8 binary", .status = 1);
    EXPECT("emtbgrep -r coffee", .status = 1);
    EXPECT("emtbgrep 'tea|café' d/a", "tea\n", "*not UTF-8*");
    EXPECT("emtbgrep -q 'tea|café' d/a", .status = 0);
    EXPECT("cat utf8 utf8 d/a | emtbgrep -c thé", "2\n");
}

Test(encodings, a_mark_needs_text_after_it)
{
    PREPARE("printf '\\376\\377\\377\\352\\0\\0\\0\\0boot banner\\0' >firmware\n"
            "{ printf '\\377\\376'; seq 100; } >bytes\n"
            "{ echo 'log line' | iconv -t UTF-16; head -c 4000 /dev/zero; } >padded\n"
            "printf '東京' | iconv -t UTF-16 >han; printf 'один\\0два\\0' | iconv -t UTF-16 >list");
    EXPECT("emtbgrep -ac 'boot banner' firmware; cat firmware | emtbgrep -c banner", "1\n1\n");
    EXPECT("emtbgrep -x 77 bytes", "77\n");
    EXPECT("emtbgrep absent firmware", .err = "*firmware: starts like a byte-order mark*",
           .status = 1);
    EXPECT("emtbgrep -hc 'line|京' padded han; emtbgrep -zx два list", "1\n1\nдва^@");
}

Test(encodings, a_pattern_that_names_the_mark_sees_it)
{
    PREPARE("echo ok >clean");
    save_in_all_forms();
    EXPECT("emtbgrep -rl \"$(printf '\\357\\273\\277')\" | sort | xargs",
           "16BE 16LE 32BE 32LE marked\n");
    EXPECT("emtbgrep -hbo '^\\x{FEFF}|k' marked 16BE", "0:\uFEFF\n4:k\n0:\uFEFF\n4:k\n");
    EXPECT("{ emtbgrep -cm1 '\\x{FEFF}'; wc -c; } <marked", "1\n0\n");
}

Test(encodings, lines_that_end_in_cr_alone_get_a_hint)
{
    PREPARE("printf 'one\\rtwo\\r' >mac; printf '1%%\\r2%%\\n' >progress; printf 'two\\r' >short");
    EXPECT("emtbgrep -x two mac", .err = "emtbgrep: mac: lines end in CR alone*", .status = 1);
    EXPECT("iconv -t UTF-16 mac | emtbgrep -c o", "1\n", "*lines end in CR alone*");
    EXPECT("emtbgrep -hc . progress short; emtbgrep -sc o mac; emtbgrep -Uc o mac\n"
           "emtbgrep -c '\\rtwo' mac",
           "1\n1\n1\n1\n1\n");
}

Test(encodings, max_count_leaves_decoded_input_after_the_line)
{
    PREPARE("seq -f '東%g' 9000 >clean; iconv -t UTF-16 clean >marked\n"
            "iconv -t ISO-2022-JP clean >shifted; printf 'a\\305\\nb\\305\\nc\\n' >bad");
    EXPECT("for last in 1 90 8997 9000; do\n"
           "{ emtbgrep -m1 東$last; iconv -f UTF-16 | head -1; } <marked\n"
           "{ emtbgrep --encoding=ISO-2022-JP -m1 東$last; iconv -f ISO-2022-JP | head -1; } "
           "<shifted\ndone | uniq | xargs",
           "東1 東2 東1 東2 東90 東91 東90 東91 東8997 東8998 東8997 東8998 東9000\n",
           .once = true);
    EXPECT("{ emtbgrep --encoding=EUC-JP -m1 b; cat; } <bad", "b\uFFFD\nc\n");
}

Test(encodings, as_grep_marks_and_crs_are_bytes_and_get_no_hint)
{
    PREPARE("ln -s \"$(which emtbgrep)\" grep; printf '\\357\\273\\277ok\\nok\\r\\nok\\n' >f\n"
            "printf 'a\\rok\\r' >mac; iconv -t UTF-16 f >wide; seq -f ok%g 99 | gzip >packed");
    EXPECT("./grep -nx ok f mac wide packed", "f:3:ok\n", .once = true);
}
