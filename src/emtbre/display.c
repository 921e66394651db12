#include "emtbre/display.h"

#include <stdio.h>
#include <string.h>
#include <wchar.h>

#include "cli/characters.h"
#include "cli/json.h"

enum {
    MOST_SET_COLUMNS = 40,
    MOST_LABEL_COLUMNS = 200,
    ESCAPE_COLUMNS = sizeof "\\xHH" - 1
};

struct display *new_display(const struct linearized *pattern, bool unicode)
{
    struct display *display = NEW(&pattern->space->arena, struct display, 1);
    display->pattern = pattern;
    display->unparser = emtb_unparser(pattern->space, pattern->tree);
    display->out = &pattern->space->output;
    display->unicode = unicode;
    display->scratch = emtb_scratch_writer(pattern->space);
    return display;
}

struct writer *fresh_scratch(struct display *display)
{
    display->scratch.length = 0;
    emtb_write(&display->scratch, "");
    return &display->scratch;
}

const char *unicode_or_ascii(const struct display *display, const char *unicode, const char *ascii)
{
    return display->unicode ? unicode : ascii;
}

const char *condition_text(struct display *display, condition when)
{
    if (!display->conditions[when]) {
        struct writer text = emtb_scratch_writer(display->pattern->space);
        emtb_spell_condition(&display->unparser->speller, &text, when, ALWAYS);
        display->conditions[when] = text.bytes;
    }
    return display->conditions[when];
}

size_t write_proviso(struct display *display, struct writer *out, condition when)
{
    const size_t start = out->length;
    if (is_conditional(when))
        emtb_write_format(out, " if %s", condition_text(display, when));
    return out->length - start;
}

struct glyph {
    size_t length;
    size_t columns;
    bool escaped;
};

static struct glyph next_glyph(const struct display *display, const char *text, size_t length)
{
    if (text[0] >= ' ' && text[0] <= '~')
        return (struct glyph){1, 1, false};
    const struct character next = utf8_decode((const uint8_t *)text, length);
    const int width = display->unicode && next.length > 1 ? wcwidth((wchar_t)next.code) : -1;
    return width < 0 ? (struct glyph){1, ESCAPE_COLUMNS, true}
                     : (struct glyph){next.length, (size_t)width, false};
}

size_t write_visible(const struct display *display, struct writer *out, const char *text,
                     size_t length, size_t most_columns)
{
    const size_t ellipsis_columns = display->unicode ? 1 : 3;
    size_t total = 0;
    for (size_t at = 0; at < length && total <= most_columns;) {
        const struct glyph glyph = next_glyph(display, text + at, length - at);
        total += glyph.columns;
        at += glyph.length;
    }
    const size_t room = total <= most_columns ? total : most_columns - ellipsis_columns;

    size_t columns = 0;
    size_t written = 0;
    size_t at = 0;
    while (at < length) {
        const struct glyph glyph = next_glyph(display, text + at, length - at);
        if (columns + glyph.columns > room)
            break;
        if (glyph.escaped) {
            emtb_write_bytes(out, text + written, at - written);
            emtb_write_format(out, "\\x%02X", (unsigned)(uint8_t)text[at]);
            written = at + 1;
        }
        columns += glyph.columns;
        at += glyph.length;
    }
    emtb_write_bytes(out, text + written, at - written);
    if (at == length)
        return columns;
    emtb_write(out, unicode_or_ascii(display, "…", "..."));
    return columns + ellipsis_columns;
}

size_t write_source(const struct display *display, struct writer *out, const struct node *node,
                    size_t most_columns)
{
    if (node->source_length == 0 || (node->source_length == 1 && node->source[0] == ' ')) {
        const char *stand_in = node->source_length == 0 ? "()" : "[ ]";
        return write_visible(display, out, stand_in, strlen(stand_in), most_columns);
    }
    return write_visible(display, out, node->source, node->source_length, most_columns);
}

size_t write_position(const struct display *display, struct writer *out, size_t position)
{
    size_t columns = position == 0
                         ? write_visible(display, out, "q", 1, 1)
                         : write_source(display, out, node_of_position(display->pattern, position),
                                        MOST_SET_COLUMNS);
    if (!display->unicode)
        columns += write_visible(display, out, ":", 1, 1);
    size_t power = 1;
    while (position / power >= 10)
        power *= 10;
    for (const uint32_t zero = display->unicode ? U'₀' : '0'; power > 0; power /= 10, columns++)
        emtb_write_character(out, zero + (uint32_t)(position / power % 10), true);
    return columns;
}

static void write_to_writer(void *writer, const char *bytes, size_t length)
{
    emtb_write_bytes(writer, bytes, length);
}

void write_json_string(const struct display *display, const char *text, size_t length)
{
    cli_write_json_string(write_to_writer, display->out, text, length);
}

void write_json_source(struct display *display, const struct node *node)
{
    if (cli_is_utf8(node->source, node->source_length)) {
        write_json_string(display, node->source, node->source_length);
        return;
    }
    emtb_unparse(display->unparser, fresh_scratch(display), node);
    write_json_string(display, display->scratch.bytes, display->scratch.length);
}

void write_json_condition(struct display *display, const char *key, condition when)
{
    if (!is_conditional(when))
        return;
    emtb_write_format(display->out, ",\"%s\":", key);
    const char *text = condition_text(display, when);
    write_json_string(display, text, strlen(text));
}

void write_dot_label(struct display *display)
{
    const size_t raw_length = display->scratch.length;
    write_visible(display, &display->scratch, display->scratch.bytes, raw_length,
                  MOST_LABEL_COLUMNS);
    emtb_write(display->out, "\"");
    /* Graphviz reads backslash escapes and HTML entities in a label. */
    for (const char *c = display->scratch.bytes + raw_length; *c;) {
        const size_t plain = strcspn(c, "\"\\&");
        emtb_write_bytes(display->out, c, plain);
        c += plain;
        if (*c) {
            emtb_write(display->out, *c == '&' ? "&amp;" : *c == '"' ? "\\\"" : "\\\\");
            c++;
        }
    }
    emtb_write(display->out, "\"");
}
