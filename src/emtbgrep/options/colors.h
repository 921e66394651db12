/* The colours of --color, as GREP_COLORS sets them. */
#ifndef EMTBGREP_OPTIONS_COLORS_H
#define EMTBGREP_OPTIONS_COLORS_H

#include <stdbool.h>
#include <stddef.h>

/* The parameters of an SGR escape sequence, such as 01;31. Empty for no colour. */
struct color {
    const char *parameters;
    size_t length;
};

/* Zeroed, it colours nothing. */
struct colors {
    bool enabled;
    bool erase; /* each escape sequence also erases to the end of the line */
    struct color selected_match;
    struct color context_match;
    struct color selected_line;
    struct color context_line;
    struct color name;
    struct color line_number;
    struct color byte_offset;
    struct color separator;
};

/* The flag says whether -v is given, on which the capability rv depends. */
struct colors colors_from_environment(bool invert);

#endif
