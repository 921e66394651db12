/* The command line, and all that is made from the table of options or must agree with it. */
#include "emtbgrep/options/next_option.h"
#include "support/shell.h"

SHELL_SUITE(interface);

/* Writes the advertised spellings to the file "table", one on each line and sorted. */
static void list_spellings(void)
{
    struct text list = {0};
    for (const struct option_entry *option = option_table; option < option_table + OPTION_COUNT;
         option++) {
        if (!option->help)
            continue;
        cr_expect_null(strpbrk(option->help, "'[]:\\"), "%s", option->help);
        if (option_has_letter(option))
            text_add_format(&list, "-%c\n", option->key);
        if (option->name)
            text_add_format(&list, "--%s\n", option->name);
        if (option->alias)
            text_add_format(&list, "--%s\n", option->alias);
    }
    write_file("table", &list);
    text_free(&list);
    PREPARE("sort -o table table");
}

#define MATCHES_TABLE " | sort | diff table -"

Test(interface, the_manual_has_each_option_and_no_other)
{
    list_spellings();
    PREPARE("grep '^\\.It Fl' \"$SOURCE_DIR/man/emtbgrep.1\" | grep -o 'Fl [-a-zA-Z]*' |\n"
            "sed 's/Fl /-/' | grep -vx -- -Ar" MATCHES_TABLE);
}

Test(interface, help_has_each_option)
{
    list_spellings();
    PREPARE("emtbgrep --help | grep -oE '^ +(-[-a-zA-Z]+(, )?)+' | tr -s ', ' '\\n' | grep "
            "." MATCHES_TABLE);
    EXPECT("emtbgrep --version", "emtbgrep " PACKAGE_VERSION "\n");
}

Test(interface, each_option_of_gnu_grep_is_there)
{
    require("grep --version | grep GNU");
    list_spellings();
    PREPARE("grep --help | grep -oE '^ +(-[-a-zA-Z]+(, )?)+' | tr -s ', ' '\\n' | grep . |\n"
            "grep -vx -- -NUM | sort | comm -13 table -");
}

Test(interface, mistakes)
{
    EXPECT("emtbgrep", .err = "Usage: *--help*", .status = 2);
    EXPECT("emtbgrep --frobnicate a", .err = "*frobnicate*Usage: *", .status = 2);
    EXPECT("emtbgrep -d sideways a", .err = "*'sideways' is not one of: read recurse skip\n",
           .status = 2);
    EXPECT("emtbgrep --color=purple a", .err = "*--color: 'purple'*", .status = 2);
    EXPECT("emtbgrep -jx a", .err = "*--jobs: 'x'*", .status = 2);
}

Test(interface, options_follow_operands_unless_posix_forbids_it)
{
    PREPARE("echo A | tee f >./-n");
    EXPECT("emtbgrep a f --ignore --line-n", "1:A\n");
    EXPECT("emtbgrep A -- -n", "A\n");
    EXPECT("POSIXLY_CORRECT=1 emtbgrep A f -n", "f:A\n-n:A\n");
}

static bool is_prefix(const char *prefix, size_t length, const char *name)
{
    return name && strncmp(prefix, name, length) == 0;
}

/* The key that getopt_long would give if there were no other options than those abbreviated. */
static int abbreviated_key(const char *prefix, size_t length)
{
    int key = 0;
    for (const struct option_entry *option = option_table; option < option_table + OPTION_COUNT;
         option++) {
        const char *names[] = {option->name, option->alias};
        for (size_t i = 0; i < 2 && option->abbreviation != ABBREVIATE_NEVER; i++) {
            if (!is_prefix(prefix, length, names[i]))
                continue;
            if (!names[i][length])
                return option->key;
            key = key == 0 || key == option->key ? option->key : '?';
        }
    }
    return key ? key : '?';
}

/* After an operand and before another option, which might mislead the look ahead. */
static int parsed_key(const char *prefix, size_t length)
{
    struct text word = {0};
    text_add_format(&word, "--%.*s", (int)length, prefix);
    char *words[] = {"emtbgrep", "operand", word.bytes, "--column", NULL};
    struct command_line line;
    optind = 0;
    opterr = 0;
    command_line_start(&line, 4, words, false);
    int key = next_option(&line);
    text_free(&word);
    return key;
}

Test(interface, options_that_are_never_abbreviated_spoil_no_abbreviation)
{
    size_t abbreviable = 0;
    for (const struct option_entry *option = option_table; option < option_table + OPTION_COUNT;
         option++) {
        const char *names[] = {option->name, option->alias};
        for (size_t i = 0; i < 2 && names[i]; i++) {
            size_t full = strlen(names[i]);
            cr_expect_eq(parsed_key(names[i], full), option->key, "%s", names[i]);
            for (size_t length = 1; length < full; length++) {
                int key = abbreviated_key(names[i], length);
                if (key != '?')
                    cr_expect_eq(parsed_key(names[i], length), key, "%.*s", (int)length, names[i]);
            }
        }
        abbreviable += option->abbreviation != ABBREVIATE_NEVER;
    }
    cr_expect_eq(abbreviable, 60, "an added option must never be abbreviated");
    EXPECT("echo a | emtbgrep --col=never --max=1 --column --cou a; emtbgrep --vim a", "1\n",
           "*--vim*", 2, .once = true);
}

Test(interface, conflicts_are_named)
{
    EXPECT("for o in '--multiline -z' '--multiline --not b' '--multiline --excerpt=1' '--files -l' "
           "'--files --json' '--files -e b' '--count-matches --json'; do emtbgrep $o a; done 2>&1",
           "emtbgrep: --multiline conflicts with -z\n"
           "emtbgrep: --multiline conflicts with --and and --not\n"
           "emtbgrep: --multiline conflicts with --excerpt\n"
           "emtbgrep: --files conflicts with -c, -l, -L and --count-matches\n"
           "emtbgrep: --files conflicts with --json\n"
           "emtbgrep: --files conflicts with -e, -f, --and and --not\n"
           "emtbgrep: --json conflicts with -c, -l, -L and --count-matches\n",
           .status = 2, .once = true);
}

Test(interface, bash_completes)
{
    require("bash --version");
    list_spellings();
    PREPARE("emtbgrep --completions=bash >complete; cat >>complete <<'END'\n"
            "COMP_WORDS=(emtbgrep \"$@\") COMP_CWORD=$#; _emtbgrep; printf '%s\\n' "
            "\"${COMPREPLY[@]}\"\n"
            "END");
    PREPARE("bash complete - | tr -d =" MATCHES_TABLE);
    EXPECT("bash complete --null-r; bash complete --null-rule = t; bash complete -D ''\n"
           "bash complete --color =; bash complete --color ''",
           "--null-rule=\ntiling\nread\nskip\nauto\nalways\nnever\n\n", .once = true);
}

Test(interface, zsh_completes)
{
    require("zsh --version");
    list_spellings();
    PREPARE("emtbgrep --completions=zsh >_emtbgrep");
    PREPARE("zsh -fc '_arguments() { print -rl -- \"$@\"; }; . ./_emtbgrep' |\n"
            "sed -nE 's/^(\\(1\\))?\\*(-[-a-zA-Z]+).*/\\2/p'" MATCHES_TABLE);
}

Test(interface, fish_completes)
{
    require("fish --version");
    PREPARE("emtbgrep --completions=fish >complete");
    EXPECT("fish -c 'source complete; complete -C \"emtbgrep --null-rule=t\"\n"
           "complete -C \"emtbgrep --ignore-f\"' | cut -f1",
           "--null-rule=tiling\n--ignore-files\n", .once = true);
}
