#include "emtbre/word_list.h"

#include <errno.h>
#include <string.h>

#include "cli/characters.h"
#include "cli/encoding/hint.h"
#include "system/bsd.h"

#define REFUSE(space, ...) emtb_fail(&(space)->failure, EMTB_ERROR_ARGUMENT, 0, __VA_ARGS__)

/* Where emtbgrep only hints, this refuses, as the pattern would outlast the hint. */
static void check_text(struct workspace *space, const struct cli_text *text)
{
    const bool plain =
        cli_is_utf8(text->bytes, text->length) && !memchr(text->bytes, 0, text->length);
    if (!plain && utf16_hint(text->bytes, text->length))
        REFUSE(space, "it looks like UTF-16 that lacks a byte-order mark or is damaged; convert it "
                      "to UTF-8 with iconv");
    if (line_end_hint(text->bytes, text->length))
        REFUSE(space, "lines end in CR alone; convert it with tr '\\r' '\\n'");
}

const char *word_file_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "(standard input)" : path;
}

/* Each of these is as likely an accident as not, and hard to see in the pattern. */
static void warn_of_accidents(struct word_list list, const char *name)
{
    size_t empty = 0;
    size_t padded = 0;
    for (size_t line = list.count; line > 0; line--) {
        const struct pattern_text word = list.words[line - 1];
        if (word.length == 0)
            empty = line;
        else if (word.text[word.length - 1] == ' ' || word.text[word.length - 1] == '\t')
            padded = line;
    }
    if (list.count == 0)
        warnx("%s: there are no words, so the pattern matches nothing", name);
    if (empty)
        warnx("%s: line %zu is empty, so the pattern matches the empty word", name, empty);
    if (padded)
        warnx("%s: line %zu ends in a blank, which is part of its word", name, padded);
}

struct word_list read_word_list(struct workspace *space, const char *path, struct cli_text *text)
{
    const size_t limit = space->options->memory_limit;
    const int error = cli_read_named_text(path, true, limit, text);
    if (error == EFBIG)
        emtb_fail(&space->failure, EMTB_ERROR_LIMIT, 0,
                  "the list exceeds the working memory's limit of %zu bytes", limit);
    if (error)
        REFUSE(space, "%s", strerror(error));
    if (text->length > 0)
        check_text(space, text);

    LIST(struct pattern_text) words = {0};

    struct text_line line;
    for (size_t at = 0; cli_next_line(text->bytes, text->length, &at, true, &line);) {
        PUSH(&space->arena, words, (struct pattern_text){line.text, line.length});
        if (!(space->options->flags & EMTB_BYTES) && !cli_is_utf8(line.text, line.length))
            REFUSE(space,
                   "line %zu is not UTF-8; convert the list with iconv, or read it as bytes with "
                   "LC_ALL=C",
                   words.count);
    }
    const struct word_list list = {words.items, words.count};
    warn_of_accidents(list, word_file_name(path));
    return list;
}
