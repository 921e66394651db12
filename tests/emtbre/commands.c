/* The command line, the errors and the limits of emtbre, and its commands other than explain. */
#include "emtbre/expect.h"

SHELL_SUITE(usage);

Test(usage, needs_a_command_and_its_patterns)
{
    REFUSED("emtbre", "Usage: emtbre *");
    REFUSED("emtbre exp a", "emtbre: 'exp' is not a command\nUsage: *");
    REFUSED("emtbre words --nonsense a", "*unrecognized option*Usage: *");
    REFUSED("emtbre words", "emtbre: words takes one pattern, not 0\n");
    REFUSED("emtbre equiv a b c", "emtbre: equiv takes two patterns, not 3\n");
    REFUSED("emtbre words 'a\nb'", "emtbre: a pattern is one line*");
}

Test(usage, refuses_bad_values_and_the_options_of_other_commands)
{
    REFUSED("emtbre words --count=x a", "emtbre: --count: 'x' is not a whole number*");
    REFUSED("emtbre words --null-rule=x a", "*one of: split tiling ends\n");
    REFUSED("emtbre automaton --kind=dfa a", "*one of: position c-continuation equation follow\n");
    REFUSED("emtbre explain --format=dot a", "*one of: text json\n");
    REFUSED("emtbre zpc --format=json a", "*one of: dot\n");
    REFUSED("emtbre expand --format=text a", "emtbre: expand has no --format\n");
    REFUSED("emtbre equiv -x a b", "emtbre: -x is an option of expand, not of equiv\n");
    REFUSED("emtbre words -E -F a", "*conflicts*");
}

Test(usage, takes_options_anywhere_and_patterns_with_a_hyphen)
{
    ONCE("emtbre --count=1 words 'a|b'; emtbre words 'a|b' --count 1", "a\na\n");
    ONCE("emtbre words -e -a; emtbre words -- -b; emtbre equiv -e -a -e -a", "-a\n-b\n");
}

Test(usage, the_help_and_the_manual_have_every_option)
{
    ONCE("emtbre --version", "emtbre " PACKAGE_VERSION "\n");
    ONCE("emtbre --help >help\n"
         "sed -n 's/^    {\"\\([a-z-]*\\)\", .*_argument.*/\\1/p' "
         "\"$SOURCE_DIR/src/emtbre/request.c\" >names\n"
         "grep -v -x -e v -e ve -e ver names | while read -r name; do\n"
         "  grep -q -e --$name help && grep -q \"Fl -$name\" \"$SOURCE_DIR/man/emtbre.1\" ||\n"
         "  echo $name\n"
         "done; test -s names");
}

Test(usage, every_command_takes_a_rule_and_a_dialect_and_shows_a_pattern_error)
{
    static const char *const commands[] = {"explain", "automaton", "zpc",
                                           "expand",  "equiv abc", "words"};
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        struct text command = {0};
        text_add_format(&command,
                        "try() { emtbre %s \"$@\" 2>&1 | sed /^Rule/d | cksum; }\n"
                        "{ try '(?~abc)'; try --null-rule=ends '(?~abc)'; try -F '(?~abc)'\n"
                        "} | sort -u | wc -l\n"
                        "emtbre %s 'ab(c'",
                        commands[i], commands[i]);
        ONCE(command.bytes, "3\n", "emtbre: *unmatched (\n  ab(c\n    ^\n", 2);
        text_free(&command);
    }
    REFUSED("emtbre equiv a 'b['", "emtbre: second pattern: unmatched *");
}

Test(usage, a_new_option_takes_no_abbreviation_from_an_old_one)
{
    ONCE("for option in --v --ve --ver --vers; do emtbre $option; done | uniq",
         "emtbre " PACKAGE_VERSION "\n");
    ONCE("emtbre explain --rea a >/dev/null; emtbre words --reg=a --c=1", "a\n");
}

Test(usage, every_command_reads_groups_and_refuses_what_only_a_search_has)
{
    PREPARE("cat >forms <<'END'\n"
            "a(?=b)\n(?<!a)b\na\\Kb\n(a)\\1\n(?>a)\n(ab)?+\na?+\n\\R\n"
            "END");
    ONCE("for command in explain automaton zpc expand 'equiv -e ab' words 'condense'; do\n"
         "  emtbre $command -P -e '(?<x>a)\\Qb\\E' >/dev/null || echo \"$command\"\n"
         "  while read -r form; do\n"
         "    emtbre $command -P -e \"$form\" 2>errors\n"
         "    test $? = 2 && grep -q 'supported only' errors || echo \"$command $form\"\n"
         "  done <forms\n"
         "done");
}

/* dd leaves the pipe so. */
Test(usage, waits_for_a_pipe_that_does_not_block)
{
    require("dd oflag=nonblock count=0 status=none >/dev/null");
    ONCE("{ dd oflag=nonblock count=0 status=none; emtbre words --count=50000 '[a-z]{5}'; } |\n"
         "{ sleep 0.2; wc -c; }",
         "300000\n");
    /* This dd stops when the pipe is full. */
    ONCE("{ dd if=/dev/zero oflag=nonblock bs=4k 2>/dev/null; emtbre --version; } |\n"
         "{ sleep 0.2; tr -d '\\0'; }",
         "emtbre " PACKAGE_VERSION "\n");
}

Test(usage, reports_a_failed_write)
{
    require("test -w /dev/full");
    REFUSED("emtbre words a >/dev/full", "emtbre: write error: *");
}

SHELL_SUITE(commands);

Test(commands, equiv_prints_the_line_and_says_whose_it_is)
{
    ONCE("emtbre equiv '(?~ab)' '(ab)?'");
    ONCE("emtbre equiv 'a+' 'a{1,3}'", "aaaa\n", "*only the first pattern matches this line\n", 1);
    ONCE("emtbre equiv 'a+' 'a*'", "\n", "*only the second pattern matches the empty line\n", 1);
    ONCE("emtbre equiv -i É é");
}

Test(commands, words_counts_characters_and_follows_the_locale)
{
    ONCE("emtbre words 'é|ab'", "é\nab\n");
    ONCE("LC_ALL=C emtbre words 'é|ab'", "ab\né\n");
    ONCE("emtbre words 'a*' | wc -l; emtbre words --count=0 a; emtbre words '(?_)'", "20\n");
}

Test(commands, automaton_shows_conditions_as_text)
{
    ONCE("emtbre automaton --kind=follow '\\b( |é)$'", "follow automaton: 2 states, 2 transitions\n"
                                                       "state 0, initial: q₀\n"
                                                       "    [ ] -> 1 if \\b\n"
                                                       "    é -> 1 if \\b\n"
                                                       "state 1, final if $: [ ]₁ é₂\n");
}

Test(commands, automaton_has_each_kind_as_json)
{
    require("jq --version");
    ONCE("for kind in position c-continuation equation follow; do\n"
         "  emtbre automaton --kind=$kind --format=json '(a|b)(a*|ba*|b*)*' | jq '.states | "
         "length'\n"
         "done",
         "7\n7\n4\n3\n");
    ONCE("emtbre automaton --format=json '(?i)[ab]\\b\"' | jq -c '.transitions[]'",
         "{\"from\":0,\"to\":1,\"on\":\"[ab]\",\"set\":\"[ABab]\"}\n"
         "{\"from\":1,\"to\":2,\"on\":\"\\\"\",\"when\":\"\\\\b\"}\n");
    ONCE("LC_ALL=C emtbre automaton --format=json é | jq -r '.transitions[].on'", "\\xC3\n\\xA9\n");
}

Test(commands, emtbgrep_accepts_a_continuation)
{
    require("jq --version");
    ONCE("emtbre automaton --kind=c-continuation --format=json -E '(?{_2-3}a[\\d]?{?)' |\n"
         "jq -r '.states[1].label' >label\n"
         "printf '%s\\n' '' d '\\{' '{' 1 | emtbgrep -xf label",
         "d\n\\{\n{\n");
}

Test(commands, zpc_tells_its_edges_apart)
{
    ONCE("emtbre zpc --format=dot '(?{~1-2,_2-3}ab?c?)*' | grep -o '[LF][0-9]* -> .*class=[a-z]*'",
         "L1 -> L6 [class=tilde\nL3 -> L8 [class=bar\n"
         "F1 -> F6 [class=tilde\nF3 -> F8 [class=bar\n"
         "L1 -> F0 [class=follow\nL2 -> F3 [class=follow\n"
         "L4 -> F6 [class=follow\nL7 -> F8 [class=follow\n");
}

SHELL_SUITE(limits);

Test(limits, the_output_of_every_command_is_limited_to_the_byte)
{
    ONCE("for command in explain automaton zpc expand 'equiv abcd' words; do\n"
         "  set -- emtbre $command '(?{~1-2,~2-3}abcd)'\n"
         "  size=$(\"$@\" 2>/dev/null | tee all | wc -c)\n"
         "  \"$@\" --output-limit=$size 2>/dev/null | cmp - all\n"
         "  \"$@\" --output-limit=$((size - 1)) 2>errors\n"
         "  echo $? $(grep -c \"the output exceeds the limit of $((size - 1)) bytes\" errors)\n"
         "done",
         "2 1\n2 1\n2 1\n2 1\n2 1\n2 1\n");
}

/* A sanitizer reserves more address space than the cap, and then there is none. */
#define CAPPED                                                                                     \
    "(ulimit -v 1048576 && emtbre --version; exit) >/dev/null 2>&1 && ulimit -v 1048576\n"

Test(limits, the_default_output_limit_is_64_mib)
{
    ONCE(CAPPED "emtbre expand '((a{1000}){1000}){9586}' | wc -c", "67102001\n");
    REFUSED(CAPPED "emtbre expand '((a{1000}){1000}){9587}'",
            "emtbre: the output exceeds the limit of 67108864 bytes*");
}

Test(limits, work_is_limited_and_grows_with_the_output_limit)
{
    REFUSED(CAPPED "emtbre automaton 'a{16400}'",
            "emtbre: the work exceeds the limit of 268435456 steps*");
    REFUSED(CAPPED "emtbre automaton --output-limit=128M 'a{32000}'",
            "emtbre: the work exceeds the limit of 536870912 steps*");
    ONCE(CAPPED "emtbre automaton 'a{5000}' | head -n 1",
         "position automaton: 5001 states, 5000 transitions\n");
}

Test(limits, a_comparison_that_blows_up_is_stopped)
{
    ONCE(CAPPED "emtbre equiv --memory-limit=8M '[ab]*a[ab]{8}' '[ab]*a[ab]{8}'");
    REFUSED(CAPPED "emtbre equiv --memory-limit=8M '[ab]*a[ab]{30}' '[ab]*a[ab]{30}'",
            "emtbre: the working memory exceeds the limit of 8388608 bytes*");
}
