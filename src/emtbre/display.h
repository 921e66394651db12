/* Pieces of a pattern as text for a terminal, for JSON and for DOT. */
#ifndef EMTBRE_DISPLAY_H
#define EMTBRE_DISPLAY_H

#include "constructions/automaton.h"
#include "spelling/unparse.h"

struct display {
    const struct linearized *pattern;
    struct unparser *unparser;
    struct writer *out;
    bool unicode;          /* whether characters outside ASCII may be used */
    struct writer scratch; /* for a text on its way to out */
    const char *conditions[ALWAYS + 1];
};

struct display *new_display(const struct linearized *pattern, bool unicode);

/* The scratch writer, emptied. */
struct writer *fresh_scratch(struct display *display);

const char *unicode_or_ascii(const struct display *display, const char *unicode, const char *ascii);

/* As assertions in the default dialect. */
const char *condition_text(struct display *display, condition when);
/* Writes " if assertions" unless the condition is ALWAYS or NEVER. Returns the columns taken. */
size_t write_proviso(struct display *display, struct writer *out, condition when);

/* Writes the text with \xHH for whatever cannot be seen. If that would take more than most_columns,
 * it ends early in an ellipsis. Returns the columns taken. */
size_t write_visible(const struct display *display, struct writer *out, const char *text,
                     size_t length, size_t most_columns);
/* The node as written in the pattern; a lone space is shown as [ ]. */
size_t write_source(const struct display *display, struct writer *out, const struct node *node,
                    size_t most_columns);
/* A position's set and number, or q0 for state 0. Returns the columns taken. */
size_t write_position(const struct display *display, struct writer *out, size_t position);

void write_json_string(const struct display *display, const char *text, size_t length);
/* The node as written, or where that is not UTF-8 its equivalent in escapes. */
void write_json_source(struct display *display, const struct node *node);
/* Writes ,"key":"assertions" unless the condition is ALWAYS or NEVER. */
void write_json_condition(struct display *display, const char *key, condition when);

/* The scratch writer's text as a quoted label, cut short if it is too long to draw. */
void write_dot_label(struct display *display);

#endif
