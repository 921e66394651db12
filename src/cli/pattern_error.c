#include "cli/pattern_error.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>

#include "cli/characters.h"
#include "cli/exit.h"
#include "system/bsd.h"
#include "system/utf8_locale.h"

/* A long pattern is cut to this many characters around the fault, so that it does not wrap. */
enum {
    SHOWN_BEFORE = 50,
    SHOWN_AFTER = 22
};

/* The columns that a character takes on a terminal, or -1 if it cannot be shown. */
static int character_width(const char *text, size_t length)
{
    wchar_t character;
    mbstate_t state = {0};
    if (length == 0 || mbrtowc(&character, text, length, &state) != length)
        return -1;
    return wcwidth(character);
}

/* Returns the columns taken. */
static int show(FILE *out, const char *text, size_t start, size_t end)
{
    int columns = 0;
    while (start < end) {
        size_t length = cli_character_length(text + start, end - start);
        int width = character_width(text + start, length);
        if (width < 0) {
            columns += fprintf(out, "\\x%02X", (unsigned char)text[start++]);
        } else {
            (void)fwrite(text + start, 1, length, out);
            columns += width;
            start += length;
        }
    }
    return columns;
}

void cli_show_pattern_error(const char *origin, const char *text, size_t length,
                            const emtb_error *error)
{
    warnx("%s%s%s", origin ? origin : "", origin ? ": " : "", error->message);
    if (error->status == EMTB_ERROR_MEMORY || length == 0)
        return;

    size_t fault = error->offset < length ? error->offset : length;
    size_t start = cli_characters_before(text, fault, SHOWN_BEFORE);
    size_t end = cli_characters_after(text, length, fault, SHOWN_AFTER);
    /* A list may have thousands of errors, so each gets one write, and a locale only if need be. */
    char *display;
    size_t size;
    FILE *out = cli_allocated(open_memstream(&display, &size));
    bool ascii = cli_ascii_length(text + start, end - start) == end - start;
    locale_t utf8 = ascii ? (locale_t)0 : new_utf8_locale();
    locale_t previous = uselocale(utf8);
    int column = fprintf(out, "  %s", start > 0 ? "..." : "");
    column += show(out, text, start, fault);
    (void)show(out, text, fault, end);
    (void)fprintf(out, "%s\n%*s^\n", end < length ? "..." : "", column, "");
    (void)uselocale(previous);
    if (utf8)
        freelocale(utf8);
    if (fclose(out) != 0)
        cli_fail_memory();
    (void)fwrite(display, 1, size, stderr);
    free(display);
}
