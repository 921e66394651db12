/* The output formats that GNU grep lacks, and colours on a terminal. */
#include "support/shell.h"

SHELL_SUITE(printing);

#define NO_TIME "{\"secs\":0,\"nanos\":0,\"human\":\"0.000000s\"}"

Test(printing, excerpts)
{
    PREPARE("printf 'ééééXééééé\\nXab\\n12X34X56789X0\\r\\nnothing here\\n' >f");
    EXPECT("emtbgrep -nb --excerpt=2 X f",
           "1:4:...ééXéé...\n2:20:Xab\n3:24:12X34X56...\n3:33:...89X0\r\n");
    EXPECT("emtbgrep --excerpt=0 'X[0-9]' f", "...X3...\n...X5...\n...X0\r\n");
    EXPECT("emtbgrep --excerpt=2 -v X f", "noth...\n");
    EXPECT("emtbgrep --excerpt=99 X f | wc -c", "39\n");
    EXPECT("echo abXcdefXgh | emtbgrep --excerpt=2 X", "abXcdefXgh\n");
    EXPECT("echo ééXéé | LC_ALL=C emtbgrep --excerpt=2 X", "...éXé...\n");
    EXPECT("printf 'é\\251\\251X\\342\\202é\\n' | emtbgrep --excerpt=2 X",
           "...\251\251X\342\202...\n");
    EXPECT("echo abXcd | GREP_COLORS=ne:mt=1:se=2 emtbgrep --color=always --excerpt=1 X",
           "\33[2m...\33[mb\33[1mX\33[mc\33[2m...\33[m\n");
    EXPECT("emtbgrep -o --excerpt=1 X f", .err = "*--excerpt conflicts with -o\n", .status = 2);
}

Test(printing, numbers_of_every_length)
{
    PREPARE("seq 12000 >f; truncate -s 10000000007 sparse; echo x >>sparse");
    EXPECT("emtbgrep -n '' f | awk -F: '$1 != $2'; emtbgrep -c x f; emtbgrep -bT '^12000' f",
           "0\n60888:\t12000\n", .once = true);
    EXPECT("emtbgrep -zbT x sparse | tr -d '\\t'", "10000000007:x\n^@", .once = true);
}

Test(printing, json)
{
    PREPARE("printf 'a\\t\"\\\\\\1é\\r\\nb\\nc\\n\\377a' >f; echo b >g");
    EXPECT("emtbgrep --json -A1 a f g",
           "{\"type\":\"begin\",\"data\":{\"path\":{\"text\":\"f\"}}}\n"
           "{\"type\":\"match\",\"data\":{\"path\":{\"text\":\"f\"},"
           "\"lines\":{\"text\":\"a\\t\\\"\\\\\\u0001é\\r\\n\"},\"line_number\":1,"
           "\"absolute_offset\":0,"
           "\"submatches\":[{\"match\":{\"text\":\"a\"},\"start\":0,\"end\":1}]}}\n"
           "{\"type\":\"context\",\"data\":{\"path\":{\"text\":\"f\"},"
           "\"lines\":{\"text\":\"b\\n\"},\"line_number\":2,\"absolute_offset\":9,"
           "\"submatches\":[]}}\n"
           "{\"type\":\"match\",\"data\":{\"path\":{\"text\":\"f\"},"
           "\"lines\":{\"bytes\":\"/2E=\"},\"line_number\":4,\"absolute_offset\":13,"
           "\"submatches\":[{\"match\":{\"text\":\"a\"},\"start\":1,\"end\":2}]}}\n"
           "{\"type\":\"end\",\"data\":{\"path\":{\"text\":\"f\"},\"binary_offset\":null,"
           "\"stats\":{\"elapsed\":" NO_TIME ",\"searches\":1,\"searches_with_match\":1,"
           "\"bytes_searched\":15,\"bytes_printed\":510,\"matched_lines\":2,\"matches\":2}}}\n"
           "{\"type\":\"summary\",\"data\":{\"elapsed_total\":" NO_TIME ","
           "\"stats\":{\"elapsed\":" NO_TIME ",\"searches\":2,\"searches_with_match\":1,"
           "\"bytes_searched\":17,\"bytes_printed\":510,\"matched_lines\":2,\"matches\":2}}}\n");
    EXPECT("mkdir -p d; printf 'a\\0\\n' >d/f; emtbgrep -r --json a d | grep -o "
           "'\"binary_offset\":1,'",
           "\"binary_offset\":1,\n", "*binary file matches\n");
    EXPECT("yes aa | emtbgrep --json -q a; emtbgrep --json -q a g",
           "{\"type\":\"summary\",\"data\":{\"elapsed_total\":" NO_TIME ","
           "\"stats\":{\"elapsed\":" NO_TIME ",\"searches\":1,\"searches_with_match\":1,"
           "\"bytes_searched\":3,\"bytes_printed\":0,\"matched_lines\":1,\"matches\":2}}}\n"
           "{\"type\":\"summary\",\"data\":{\"elapsed_total\":" NO_TIME ","
           "\"stats\":{\"elapsed\":" NO_TIME ",\"searches\":1,\"searches_with_match\":0,"
           "\"bytes_searched\":2,\"bytes_printed\":0,\"matched_lines\":0,\"matches\":0}}}\n",
           .status = 1);
    EXPECT("emtbgrep --json -c a f", .err = "*--json conflicts*", .status = 2);
}

Test(printing, json_is_ripgrep_s)
{
    require("rg --version");
    PREPARE("printf 'ab ab\\n\\177\\b\\f/\\nx\\377ab\\nyy\\377\\nzzz\\377\\n\\nlast ab' "
            ">\"$(printf 'f\\377')\"");
    static const char *const searches[] = {"ab f*", "-C1 ab - <$(echo f*)", "-v -A1 ab f*",
                                           "-m1 -B1 y f*", "-o ab f*"};
    for (size_t i = 0; i < sizeof searches / sizeof *searches; i++) {
        static const char format[] = "%s --json %s | sed '$d; s/\"stats\".*//'";
        struct text ours = {0};
        struct text theirs = {0};
        text_add_format(&ours, format, "emtbgrep", searches[i]);
        text_add_format(&theirs, format, "rg --no-config", searches[i]);
        expect_same(USUAL_TUNING, ours.bytes, theirs.bytes);
        text_free(&ours);
        text_free(&theirs);
    }
}

Test(printing, color_auto_needs_a_capable_terminal)
{
    require("script -qec true /dev/null");
    PREPARE("echo ab >f");
    EXPECT("TERM=xterm script -qec 'emtbgrep --color a f' /dev/null",
           "\33[01;31m\33[Ka\33[m\33[Kb\r\n", .once = true);
    EXPECT("TERM=dumb script -qec 'emtbgrep --color a f' /dev/null", "ab\r\n", .once = true);
    EXPECT("TERM=xterm emtbgrep --color a f", "ab\n");
}
