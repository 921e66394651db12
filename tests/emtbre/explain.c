/* What emtbre explain prints. */
#include <stdlib.h>

#include "emtbre/expect.h"

static void start(void)
{
    enter_scratch_directory();
    unsetenv("COLUMNS");
}

TestSuite(explain, .init = start, .fini = leave_scratch_directory);

Test(explain, draws_the_seven_factor_example)
{
    ONCE("emtbre explain '(?{~1-3,~3-6,~6-7,_3-4,_4-5}a*bc?d?e?fg*)' | sed '1,3d; /^Kernel/,$d'",
         "                 ~~~~~~~~~~~~~\n"
         "          ~~~~~~~~~          ~~~~~\n"
         "                     ______\n"
         "                 ______\n"
         "          a*  b  c?  d?  e?  f  g*\n"
         "          1   2  3   4   5   6  7\n"
         "\n"
         "Null(i,j)      to  1  2  3  4  5  6  7\n"
         "          from  1  ε  · ~ε  ε  ε  ·  ε\n"
         "                2     ·  ·  ·  ·  ·  ·\n"
         "                3        ε _·  · ~ε  ε\n"
         "                4           ε _·  ·  ε\n"
         "                5              ε  ·  ε\n"
         "                6                 · ~ε\n"
         "                7                    ε\n"
         "          ε the run may be skipped  · it may not\n"
         "\n"
         "Null      yes: the pattern matches the empty word\n"
         "First     a₁  b₂  d₄  e₅  f₆\n"
         "Last      b₂  c₃  d₄  e₅  f₆  g₇\n"
         "Follow    a₁  →  a₁  b₂\n"
         "          b₂  →  c₃  d₄  g₇\n"
         "          c₃  →  d₄  e₅\n"
         "          d₄  →  e₅  f₆\n"
         "          e₅  →  f₆\n"
         "          f₆  →  g₇\n"
         "          g₇  →  g₇\n"
         "\n"
         "Matches   \"\"  \"b\"  \"d\"  \"e\"  \"f\"  \"ab\"  \"bc\"  \"bd\"  and more\n");
}

Test(explain, lines_up_wide_characters_and_escapes_controls)
{
    ONCE("emtbre explain \"$(printf '(?{~1-2}中\\033 )')\" | sed -n 4,6p",
         "          ~~~~~~~~\n"
         "          中  \\x1B  [ ]\n"
         "          1   2     3\n");
    ONCE("LC_ALL=C emtbre explain --reasons '(?{~1-2,_3}é\\b)' | LC_ALL=C grep -c '[^ -~]'", "0\n",
         .status = 1);
}

Test(explain, cuts_a_wide_product_into_parts_and_lists_its_runs)
{
    ONCE("COLUMNS=40 emtbre explain '(?{~8-10}abcdefghijk?l?)' | sed -n '4,13p'",
         "                               ~~~~~~\n"
         "          a  b  c  d  e  f  g  h  i\n"
         "          1  2  3  4  5  6  7  8  9\n"
         "\n"
         "        ~~~~\n"
         "          j   k?  l?\n"
         "          10  11  12\n"
         "\n"
         "Null(i,j) the runs that may be skipped:\n"
         "          8-10 to 8-12  11 to 11-12  12\n");
}

Test(explain, gives_each_kind_of_reason)
{
    ONCE("emtbre explain --reasons '(?{~1,_2-3}a\\bc?)' | sed -n '/^Reasons/,/^$/p'",
         "Reasons   1    yes: it has a tilde\n"
         "          2    yes if \\b: the factor can be empty\n"
         "          3    yes: the factor can be empty\n"
         "          1-2  yes if \\b: it splits into 1 and 2\n"
         "          2-3  no: it has a bar\n"
         "          1-3  yes if \\b: it splits into 1-2 and 3\n\n");
    ONCE("emtbre explain --reasons --null-rule=ends '(?{~1-2}ab?c)' | grep -o '[12]-.  .*'",
         "1-2  no: it has a tilde, and its end factors cannot both be empty\n"
         "2-3  no: no split gives two runs with Null\n"
         "1-3  no: no split gives two runs with Null\n");
    ONCE("emtbre explain --reasons --null-rule=tiling '(?{_2-3}ab?c?)' | grep -o '2-3  .*'",
         "2-3  no: it has a bar; but it may be tiled\n");
}

Test(explain, warns_of_just_the_ranges_that_change_nothing)
{
    ONCE("emtbre explain '(?{~1-2,~3-4,~1-4,_2-3}abcd)' | grep ^Warning",
         "Warning   ~1-4 changes nothing: its run may be skipped anyway\n"
         "Warning   _2-3 changes nothing: its run could not be skipped anyway\n");
    ONCE("emtbre explain --null-rule=ends '(?~abc)' | grep ^Warning",
         "Warning   ~1-3 changes nothing: under the ends rule it allows no more than its factors "
         "do\n");
    ONCE(
        "emtbre explain --null-rule=tiling '(?{_2-3}ab?c?)' | grep ^Warning",
        "Warning   _2-3 changes nothing: under the tiling rule its run may be skipped in pieces\n");
    ONCE("{ emtbre explain '(?{_2-3}ab?c?)(?~^)'; emtbre explain --null-rule=tiling '(?_a?b?)'\n"
         "} | grep -c '^Warning\\|^Note'",
         "0\n", .status = 1);
}

Test(explain, names_the_kernel_and_the_filter)
{
    ONCE("EMTB_ISA=portable emtbre explain '[a-z]+Shakespeare' | tail -n 2 |\n"
         "grep -cE '^(Kernel +(word|stream) \\(portable\\)|Filter +[a-z].*)$'",
         "2\n");
}

Test(explain, gives_the_same_as_json)
{
    require("jq --version");
    ONCE("emtbre explain --format=json 'x?(?{_1-2,~3}\"?\\bc?)' | jq -c '\n"
         "  (.products[0] | .offset, .factors, .ranges[0], .runs[1]), .null, .null_when,\n"
         "  .first, .last, .positions[1], .matches, .more_matches, .warnings, .notes[].first,\n"
         "  ([.kernel, .isa, .filter] | map(type) | unique)'",
         "2\n"
         "[\"\\\"?\",\"\\\\b\",\"c?\"]\n"
         "{\"first\":1,\"last\":2,\"mark\":\"bar\"}\n"
         "{\"first\":1,\"last\":3,\"null\":true,\"when\":\"\\\\b\"}\n"
         "true\n"
         "\"\\\\b\"\n"
         "[{\"position\":1},{\"position\":2}]\n"
         "[{\"position\":1,\"when\":\"\\\\b\"},{\"position\":2,\"when\":\"\\\\b\"},{\"position\":3}"
         "]\n"
         "{\"id\":2,\"on\":\"\\\"\",\"follow\":[{\"position\":3,\"when\":\"\\\\b\"}]}\n"
         "[\"x\",\"\\\"c\",\"x\\\"c\"]\n"
         "false\n"
         "[{\"product\":0,\"first\":3,\"last\":3,\"mark\":\"tilde\",\"message\":\"~3 changes "
         "nothing: its run may be skipped anyway\"}]\n"
         "1\n"
         "[\"string\"]\n");
    ONCE("emtbre explain --format=json --reasons '(?{_2}a?b?c?)' |\n"
         "jq -c '.products[0].runs | map(.reason)'; "
         "emtbre explain --format=json --reasons '(?{~2}a?bc?)' | jq -c "
         "'.products[0].runs[2].splits'",
         "[\"base\",\"no-split\",\"no-split\",\"bar\",\"no-split\",\"base\"]\n[1]\n");
}
