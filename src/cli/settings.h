/* The settings that the programs read alike, from arguments and from the environment. A function
 * that meets a bad value ends the program with a message. */
#ifndef EMTB_CLI_SETTINGS_H
#define EMTB_CLI_SETTINGS_H

#include "emtb.h"

enum cli_locale {
    CLI_LOCALE_UTF8,
    CLI_LOCALE_C,    /* C or POSIX */
    CLI_LOCALE_OTHER /* it has a charset other than UTF-8 */
};

/* Goes by the charset in the name in LC_ALL, LC_CTYPE or LANG, so the locale need not be installed.
 * One whose name has none is asked. Where that leaves it open, it is UTF-8. */
enum cli_locale cli_locale(void);
/* Goes by what setlocale would find, so one that is not installed is C. */
enum cli_locale cli_installed_locale(void);

/* The library's default options, with the instruction set that EMTB_ISA names. */
emtb_options *cli_new_options(void);

/* Records one of -E, -F, -G and -P in *chosen, which starts as 0. Two different ones conflict. */
void cli_choose_dialect(char *chosen, char letter);
emtb_dialect cli_dialect(char chosen);

/* In the order of emtb_null_rule. */
#define CLI_NULL_RULES "split tiling ends"
emtb_null_rule cli_parse_null_rule(const char *text);

/* In the following, what names the option in a message. */

/* The index of text among the names, which single spaces separate. It may be abbreviated. */
unsigned cli_parse_choice(const char *what, const char *text, const char *names);
/* A decimal number. One too large to hold gives the largest. */
size_t cli_parse_count(const char *what, const char *text);
/* The same, with an optional K, M or G for a power of 1024. */
size_t cli_parse_size(const char *what, const char *text);

#endif
