/* The output of emtbre, given to the programs that are meant to read it. */
#include <stdlib.h>
#include <string.h>

#include "emtbre/expect.h"
#include "support/sample.h"

SHELL_SUITE(readers);

Test(readers, graphviz_draws_quotes_backslashes_and_all_as_text)
{
    require("dot -V");
    ONCE("pattern=$(printf '%s\\001' '(?{~1-2,_2-3}\"\\\\?é?)[<&\\]>]\\n&lt;{中😀\\b')\n"
         "for locale in C C.UTF-8; do\n"
         "  for kind in position c-continuation equation follow; do\n"
         "    LC_ALL=$locale emtbre automaton --kind=$kind --format=dot \"$pattern\"\n"
         "  done\n"
         "  LC_ALL=$locale emtbre zpc \"$pattern\"\n"
         "done | dot -Tsvg 2>errors | tee drawn | grep -c '</svg>'\n"
         "grep -iv font errors\n"
         "sed -n 's/^<text[^>]*>\\((?{~1&#45;2.*中.*\\)<.text>$/\\1/p' drawn | sort -u",
         "10\n"
         "(?{~1&#45;2,_2&#45;3}&quot;\\\\?é?)[&lt;&amp;\\]&gt;]\\n&amp;lt;\\{中😀\\b\\x01\n");
}

Test(readers, graphviz_takes_a_very_long_label)
{
    require("dot -V");
    ONCE("emtbre automaton --kind=equation --format=dot \"a[$(printf '%020000d' 0)]\" |\n"
         "dot -Tsvg 2>/dev/null | grep -c '…'",
         "3\n");
}

/* Appends to the script a search that must print the numbers of the sample's matching lines. */
static void add_search(size_t round, struct sample *sample, struct text *script,
                       struct text *expected)
{
    struct text lines = {0};
    size_t number = 0;
    text_add_format(expected, "%s:", sample->pattern.bytes);
    for (size_t i = 0; i < SUBJECT_COUNT; i++) {
        const struct text *subject = &sample->subjects[i];
        /* Beyond these, the C library's Unicode tables may not be ours. */
        size_t at = 0;
        while (at < subject->length && subject->bytes[at] && subject->bytes[at] != '\n' &&
               (uint8_t)subject->bytes[at] <= 0xD1)
            at++;
        if (at < subject->length)
            continue;
        text_add_format(&lines, "%s\n", subject->bytes);
        number++;
        if (naive_test(sample->naive, subject->bytes, subject->length))
            text_add_format(expected, " %zu", number);
    }
    text_add(expected, "\n");
    char name[32];
    snprintf(name, sizeof name, "lines%zu", round);
    write_file(name, &lines);
    text_free(&lines);
    const unsigned flags = sample->options.flags;
    text_add_format(script, "search %s %s '%s' --null-rule=%s %s\n",
                    flags & EMTB_BYTES ? "C" : "C.UTF-8", name, sample->pattern.bytes,
                    emtb_null_rule_name(sample->options.null_rule),
                    flags & EMTB_WHOLE_LINES   ? "-x"
                    : flags & EMTB_WHOLE_WORDS ? "-w"
                                               : "");
}

Test(readers, gnu_grep_selects_the_same_lines_with_an_ere)
{
    static const unsigned flags[] = {0, EMTB_WHOLE_LINES, EMTB_BYTES | EMTB_WHOLE_LINES,
                                     EMTB_WHOLE_WORDS, EMTB_BYTES};
    require("grep --version | grep -q GNU");
    struct random random = random_seeded(41);
    struct text script = {0};
    struct text expected = {0};
    text_add(&script,
             "search() {\n"
             "  export LC_ALL=$1; lines=$2 pattern=$3; shift 2\n"
             "  emtbre expand \"$@\" >ere; printf %s: \"$pattern\"\n"
             "  grep -anEf ere $lines | awk -F: '{ printf \" %s\", $1 } END { print \"\" }'\n"
             "}\n");
    for (size_t round = scaled_rounds(150); round > 0; round--) {
        const unsigned chosen = RANDOM_ITEM(&random, flags);
        const unsigned features =
            WITH_MARKS | WITH_COUNTS | WITH_CLASSES | WITH_ASSERTIONS | WITH_NON_ASCII;
        struct sample sample = sample_new(&random, features, 6, chosen);
        /* GNU grep takes many seconds over this range, listed in full. */
        if (!strstr(sample.pattern.bytes, "一-龥"))
            add_search(round, &sample, &script, &expected);
        sample_free(&sample);
    }
    write_file("script", &script);
    ONCE("sh script", expected.bytes);
    text_free(&script);
    text_free(&expected);
}

Test(readers, gnu_grep_reads_every_awkward_bracket)
{
    require("grep --version | grep -q GNU");
    static const char *const members[] = {"\\]", "\\[", "\\^", "\\-", "\\\\", ":", "a"};
    struct text script = {0};
    text_add(&script, "printf '%s\\n' ']' '[' '^' - '\\' : a b . _ Z , >lines\n");
    for (unsigned chosen = 2; chosen < 2U << COUNT_OF(members); chosen++) {
        text_add(&script, chosen & 1 ? "set '[^" : "set '[");
        for (size_t i = 0; i < COUNT_OF(members); i++)
            text_add(&script, chosen >> (i + 1) & 1 ? members[i] : "");
        text_add(&script, "]'; [ \"$(emtbre expand \"$1\" | grep -xEf - lines)\" = "
                          "\"$(emtbgrep -x \"$1\" lines)\" ] || echo \"$1\"\n");
    }
    write_file("script", &script);
    ONCE("sh script");
    text_free(&script);
}
