/* The command condense: its arguments, its reading of lists, and its limits. */
#include "emtbre/expect.h"

SHELL_SUITE(condense);

Test(condense, reads_a_file_or_standard_input_in_any_order)
{
    ONCE("printf 'ac\\nab\\nac\\nad' >list\n"
         "emtbre condense list; emtbre condense <list; emtbre condense - <list",
         "a[b-d]\na[b-d]\na[b-d]\n");
    ONCE("emtbre condense </dev/null", "(?_)\n", "*: there are no words, *");
    ONCE("printf 'a\\nb \\n' | emtbre condense", "a|b \n", "*: line 2 ends in a blank, *");
    ONCE("printf 'a.\\n\\n' | emtbre condense", "a\\.|\n",
         "emtbre: (standard input): line 2 is empty, so the pattern matches the empty word\n");
    ONCE("printf 'Ab\\naB\\nAC\\n' | emtbre condense -i", "(?i)a[bc]\n");
}

Test(condense, reads_marks_and_crlf)
{
    ONCE("for encoding in UTF-8 UTF-16LE UTF-16BE UTF-32LE UTF-32BE; do\n"
         "  printf '\\357\\273\\277né\\r\\nnée\\r\\n' | iconv -f UTF-8 -t $encoding |\n"
         "  emtbre condense\n"
         "done | uniq -c | tr -d ' '",
         "5née?\n");
}

Test(condense, refuses_a_list_that_it_would_misread)
{
    REFUSED("emtbre condense missing", "emtbre: missing: No such file or directory\n");
    REFUSED("emtbre condense .", "emtbre: .: Is a directory\n");
    REFUSED("printf 'a\\nn\\351\\n' | emtbre condense", "*: line 2 is not UTF-8; *");
    ONCE("printf 'a\\nn\\351\\n' | LC_ALL=C emtbre condense", "a|n\\xE9\n");
    REFUSED("printf 'one\\rtwo\\r' | emtbre condense", "*: lines end in CR alone; *");
    REFUSED("printf 'one\\ntwo\\n' | iconv -t UTF-16LE | emtbre condense", "*looks like UTF-16*");
}

Test(condense, takes_a_pattern_without_loops)
{
    ONCE("emtbre condense -e 'ab|ac|ad'; emtbre condense -G -e 'a\\?+'", "a[b-d]\na?\\+\n");
    ONCE("emtbre condense -i -e 'a1'", "[Aa]1\n");
    ONCE("emtbre condense --null-rule=tiling -e '(?{_2-3}ab?c?)'", "ab?c?\n");
    REFUSED("emtbre condense -e 'ab+c'", "emtbre: *a loop cannot be condensed*\n  ab+c\n   ^\n");
}

Test(condense, refuses_arguments_that_it_would_ignore)
{
    REFUSED("emtbre condense one two", "*takes one file, or one pattern after -e\n");
    REFUSED("emtbre condense -e a list", "*takes one file, or one pattern after -e\n");
    REFUSED("emtbre condense -e a -e b", "*takes one pattern, not 2\n");
    REFUSED("emtbre condense -E list", "*words are plain text*");
    REFUSED("emtbre condense --null-rule=ends list", "*writes for the split rule*");
    REFUSED("emtbre words --ranges a", "*an option of condense, not of words\n");
}

Test(condense, gives_the_ranges_and_the_sizes)
{
    ONCE("printf '%s\\n' GACA GATA GATTACA | emtbre condense --ranges --verbose",
         "(?{~3-5,~4-6}GATTACA)\n",
         "alternation: 17 bytes, 15 positions\n"
         "ranges:      21 bytes, 7 positions\n"
         "shortest:    13 bytes, 9 positions\n");
}

Test(condense, emtbgrep_takes_the_result_as_a_pattern_file)
{
    /* The first of these is a mark, and the second must not become one. */
    ONCE("printf '\uFEFF\uFEFFa\\n' | emtbre condense", "\\x{FEFF}a\n");
    ONCE("seq 17 7 3000 >list; emtbre condense --memory-limit=4M list >pattern\n"
         "seq 0 9999 | emtbgrep -xf pattern | cmp - list");
}

Test(condense, keeps_a_count_within_its_limit)
{
    ONCE("head -c 32777 /dev/zero | tr '\\0' a | emtbre condense", "a{10}a{32767}\n");
}

Test(condense, names_the_limit_that_stops_it)
{
    PREPARE("awk 'BEGIN { for (i = 1; i < 9000; i++) print (i * i * i) % 999983 \"-\" i }' >list");
    REFUSED("emtbre condense --ranges list", "emtbre: list: *factors*the limit of 4096;*");
    REFUSED("emtbre condense --memory-limit=1K list", "emtbre: list: *limit of 1024 bytes;*");
    REFUSED("emtbre condense --memory-limit=1M list", "*working memory exceeds the limit*");
    REFUSED("echo abc | emtbre condense --output-limit=3", "*the output exceeds the limit of 3 *");
}

/* It has too many positions for one pattern, but a search gives plain strings none. Its
 * whole automaton would not fit the memory. */
Test(condense, falls_back_on_the_alternation)
{
    ONCE(
        "awk 'BEGIN { for (w = 0; w < 5000; w++) { s = \"\"\n"
        "  for (i = 0; i < 100; i++) s = s sprintf(\"%c\", 97 + int(26 * rand())); print s } }' |\n"
        "LC_ALL=C sort >list; emtbre condense --memory-limit=32M list | tr '|' '\\n' | cmp - list");
}
