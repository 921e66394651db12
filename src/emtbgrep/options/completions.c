#include "emtbgrep/options/completions.h"

#include <stdio.h>
#include <string.h>

#include "emtbgrep/options/table.h"

/* One way to write an option: "-" and its letter, or "--" and a name. */
struct spelling {
    const struct option_entry *option;
    bool is_long;
    const char *text;
};

static void for_each_spelling(void (*print)(const struct spelling *))
{
    for (const struct option_entry *option = option_table; option < option_table + OPTION_COUNT;
         option++) {
        if (!option->help)
            continue;
        if (option_has_letter(option))
            print(&(struct spelling){option, false, (char[]){(char)option->key, '\0'}});
        if (option->name)
            print(&(struct spelling){option, true, option->name});
        if (option->alias)
            print(&(struct spelling){option, true, option->alias});
    }
}

static const char *dashes(const struct spelling *spelling)
{
    return spelling->is_long ? "--" : "-";
}

static bool takes_path(const struct option_entry *option)
{
    return option->argument && strcmp(option->argument, "FILE") == 0;
}

static void print_bash_word(const struct spelling *spelling)
{
    const struct option_entry *option = spelling->option;
    bool needs_equals = spelling->is_long && option->argument && !option->optional;
    printf("\n            %s%s%s", dashes(spelling), spelling->text, needs_equals ? "=" : "");
}

static void print_bash_choices(const struct spelling *spelling)
{
    const struct option_entry *option = spelling->option;
    if (!option->choices)
        return;
    printf("    %s%s=", dashes(spelling), spelling->text);
    if (!option->optional)
        printf(" | %s%s", dashes(spelling), spelling->text);
    printf(") words='%s' ;;\n", option->choices);
}

static void print_bash(void)
{
    printf(
        "_emtbgrep() {\n"
        "    local current=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} words=\n"
        "    if [[ $current == = ]]; then\n"
        "        current='' before+='='\n"
        "    elif [[ $before == = ]]; then\n"
        "        before=${COMP_WORDS[COMP_CWORD - 2]}=\n"
        "    fi\n"
        "    case $before in\n");
    for_each_spelling(print_bash_choices);
    printf("    *)\n"
           "        [[ $current == -* ]] && words='");
    for_each_spelling(print_bash_word);
    printf("'\n"
           "        ;;\n"
           "    esac\n"
           "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$current\")\n"
           "    [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null\n"
           "}\n"
           "complete -o default -F _emtbgrep emtbgrep\n");
}

static void print_zsh_option(const struct spelling *spelling)
{
    const struct option_entry *option = spelling->option;
    bool gives_patterns = option->key == 'e' || option->key == 'f';
    printf("    '%s*%s%s", gives_patterns ? "(1)" : "", dashes(spelling), spelling->text);
    if (option->argument)
        printf("%s", option->optional ? "=-" : spelling->is_long ? "=" : "+");
    printf("[%s]", option->help);
    if (option->argument)
        printf("%s%s:", option->optional ? "::" : ":", option->argument);
    if (option->choices)
        printf("(%s)", option->choices);
    else if (option->argument)
        printf("%s", takes_path(option) ? "_files" : " ");
    printf("' \\\n");
}

static void print_zsh(void)
{
    printf("#compdef emtbgrep\n\n_arguments -s -S \\\n");
    for_each_spelling(print_zsh_option);
    printf("    '1: :_guard \"^-*\" patterns' \\\n    '*:file:_files'\n");
}

static void print_fish_option(const struct spelling *spelling)
{
    const struct option_entry *option = spelling->option;
    printf("complete -c emtbgrep -%c %s -d '%s'", spelling->is_long ? 'l' : 's', spelling->text,
           option->help);
    if (option->argument)
        printf(" -%c", option->optional ? 'f' : takes_path(option) ? 'r' : 'x');
    if (option->choices)
        printf(" -a '%s'", option->choices);
    putchar('\n');
}

void print_completions(enum shell shell)
{
    switch (shell) {
    case SHELL_BASH:
        print_bash();
        break;
    case SHELL_ZSH:
        print_zsh();
        break;
    case SHELL_FISH:
        for_each_spelling(print_fish_option);
        break;
    }
}
