#include "emtbgrep/options/colors.h"

#include <stdlib.h>
#include <string.h>

static const char defaults[] = "mt=01;31:fn=35:ln=32:bn=32:se=36";

static struct color read_color(const char *text)
{
    return (struct color){text, strspn(text, "0123456789;")};
}

static void set_color(struct colors *colors, const char *name, struct color color)
{
    const struct {
        const char *name;
        struct color *color;
    } capabilities[] = {
        {"mt", &colors->selected_match}, {"mt", &colors->context_match},
        {"ms", &colors->selected_match}, {"mc", &colors->context_match},
        {"sl", &colors->selected_line},  {"cx", &colors->context_line},
        {"fn", &colors->name},           {"ln", &colors->line_number},
        {"bn", &colors->byte_offset},    {"se", &colors->separator},
    };
    for (size_t i = 0; i < sizeof capabilities / sizeof *capabilities; i++)
        if (memcmp(name, capabilities[i].name, 2) == 0)
            *capabilities[i].color = color;
}

/* Skips a capability that it does not know, and stops at a malformed one. Returns whether rv is
 * among them. */
static bool read_capabilities(struct colors *colors, const char *text)
{
    bool reverse = false;
    while (*text) {
        const char *name = text;
        size_t length = strcspn(name, ":=");
        text += length;
        if (*text == '=') {
            struct color color = read_color(text + 1);
            text += 1 + color.length;
            if (length == 0 || (*text && *text != ':'))
                break;
            if (length == 2)
                set_color(colors, name, color);
        }
        reverse |= length == 2 && memcmp(name, "rv", 2) == 0;
        if (length == 2 && memcmp(name, "ne", 2) == 0)
            colors->erase = false;
        text += *text == ':';
    }
    return reverse;
}

struct colors colors_from_environment(bool invert)
{
    struct colors colors = {.enabled = true, .erase = true};
    (void)read_capabilities(&colors, defaults);

    const char *old_style = getenv("GREP_COLOR");
    if (old_style && *old_style && !old_style[read_color(old_style).length])
        set_color(&colors, "mt", read_color(old_style));

    const char *capabilities = getenv("GREP_COLORS");
    if (capabilities && read_capabilities(&colors, capabilities) && invert) {
        struct color selected = colors.selected_line;
        colors.selected_line = colors.context_line;
        colors.context_line = selected;
    }
    return colors;
}
