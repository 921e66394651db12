#include "emtbgrep/options/next_option.h"

#include <string.h>

static bool may_abbreviate(const struct option_entry *option, bool as_gnu_grep)
{
    return option->abbreviation == ABBREVIATE_ALWAYS ||
           (option->abbreviation == ABBREVIATE_UNLESS_GREP && !as_gnu_grep);
}

static struct option *add_names(struct option *name, const struct option_entry *option)
{
    int argument = option->optional   ? optional_argument
                   : option->argument ? required_argument
                                      : no_argument;
    if (option->name)
        *name++ = (struct option){option->name, argument, NULL, option->key};
    if (option->alias)
        *name++ = (struct option){option->alias, argument, NULL, option->key};
    return name;
}

void command_line_start(struct command_line *line, int argc, char **argv, bool as_gnu_grep)
{
    *line = (struct command_line){argc, argv, .letters = OPTION_DIGITS};
    char *letter = line->letters + strlen(line->letters);
    struct option *name = line->names;
    const struct option_entry *end = option_table + OPTION_COUNT;
    for (const struct option_entry *option = option_table; option < end; option++) {
        if (option_has_letter(option)) {
            *letter++ = (char)option->key;
            if (option->argument)
                *letter++ = ':';
        }
        if (may_abbreviate(option, as_gnu_grep))
            name = add_names(name, option);
    }
    line->abbreviable = (size_t)(name - line->names);
    name++; /* the empty entry that ends a list */
    for (const struct option_entry *option = option_table; option < end; option++)
        if (!may_abbreviate(option, as_gnu_grep))
            name = add_names(name, option);
}

static bool holds_options(const char *word)
{
    return word[0] == '-' && word[1];
}

/* getopt_long abbreviates every name that it is given, so it gets the list of the others only when
 * the next word of options spells one of them out. */
static const struct option *names_for_next_word(const struct command_line *line)
{
    char *const *word = line->argv + optind;
    while (*word && !holds_options(*word))
        word++;
    if (!*word || (*word)[1] != '-')
        return line->names;
    size_t length = strcspn(*word + 2, "=");
    for (const struct option *name = line->names + line->abbreviable + 1; name->name; name++)
        if (strlen(name->name) == length && memcmp(name->name, *word + 2, length) == 0)
            return name;
    return line->names;
}

int next_option(struct command_line *line)
{
    int start = optind;
    int key = getopt_long(line->argc, line->argv, line->letters, names_for_next_word(line), NULL);
    /* optind passes a word of options only after its last letter, but it also passes operands. */
    line->word_ended =
        optind > start && optind <= line->argc && holds_options(line->argv[optind - 1]);
    return key;
}
