#include "emtbgrep/options/help.h"

#include <stdio.h>
#include <stdlib.h>

#include "cli/exit.h"
#include "emtbgrep/options/table.h"
#include "system/bsd.h"

#define USAGE "Usage: %s [OPTION]... PATTERNS [FILE]...\n"
#define HELP_COLUMN 31

static void print_option(const struct option_entry *option)
{
    int column = option_has_letter(option)
                     ? printf("  -%c%s", option->key, option->name ? ", " : "")
                     : printf("      ");
    if (option->name)
        column += printf("--%s", option->name);
    if (option->alias)
        column += printf(", --%s", option->alias);
    if (option->argument)
        column += printf(option->optional ? "[=%s]" : "=%s", option->argument);
    printf("%*s %s", column < HELP_COLUMN ? HELP_COLUMN - column : 0, "", option->help);
    if (option->choices) {
        printf(": ");
        for (const char *next = option->choices; *next; next++)
            putchar(*next == ' ' ? '|' : *next);
    }
    putchar('\n');
}

void fail_usage(void)
{
    (void)fprintf(stderr, USAGE "Try '%s --help' for the options.\n", getprogname(), getprogname());
    exit(CLI_EXIT_TROUBLE);
}

void print_help(bool as_gnu_grep)
{
    printf(USAGE "Print the lines that match, from each FILE or from standard input.\n\n",
           getprogname());
    puts(as_gnu_grep
             ? "Patterns are basic regular expressions, unless -E, -F or -P is given; egrep is\n"
               "grep -E, and fgrep is grep -F. -E and -P have three more forms:"
             : "Patterns are extended regular expressions with Perl's escapes, and three forms:");
    printf("  (?~E)             E, or nothing\n"
           "  (?_E)             E, but not empty\n"
           "  (?{~1-2,_2-3}E)   the same over ranges of E's factors, which may overlap\n");
    for (const struct option_entry *option = option_table; option < option_table + OPTION_COUNT;
         option++) {
        if (option->heading)
            printf("\n%s:\n", option->heading);
        if (option->help)
            print_option(option);
    }
    printf("\nThe exit status is 0 if a line was selected, 1 if none was, and 2 on an error.\n"
           "See emtbgrep(1) for the details, and emtbre(7) for the patterns.\n");
}
