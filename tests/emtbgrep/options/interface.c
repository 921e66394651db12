/* The command line, and all that is made from the table of options or must agree with it. */
#include "emtbgrep/options/table.h"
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
