/* One pass over a text in search of matching lines. A subject is a text of one line. */
#ifndef EMTB_ENGINE_TEXT_SCAN_H
#define EMTB_ENGINE_TEXT_SCAN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "system/last_byte.h"

/* What the stream kernel takes at once, and so the amount of text that costs are given for. */
enum {
    BLOCK = 8192 /* characters */
};

struct scan {
    const uint8_t *text;
    size_t length;
    uint8_t terminator;
    bool is_subject;
    size_t count;
    /* Given where each matching line's terminator is, or the length; false stops the scan. NULL
     * when only counting. */
    bool (*report)(struct scan *scan, size_t line_end);
};

enum scan_outcome {
    SCAN_DONE,
    SCAN_STOPPED,
    SCAN_GAVE_UP
};

static inline bool report_line(struct scan *scan, size_t line_end)
{
    scan->count++;
    return !scan->report || scan->report(scan, line_end);
}

/* The start of the line that holds at, where floor is the start of that line or an earlier one. */
static inline size_t line_start(const struct scan *scan, size_t floor, size_t at)
{
    const uint8_t *found =
        scan->is_subject ? NULL : last_byte(scan->text + floor, scan->terminator, at - floor);
    return found ? (size_t)(found - scan->text) + 1 : floor;
}

static inline size_t line_end(const struct scan *scan, size_t at)
{
    const uint8_t *found =
        scan->is_subject ? NULL : memchr(scan->text + at, scan->terminator, scan->length - at);
    return found ? (size_t)(found - scan->text) : scan->length;
}

/* The start of the line after the one that ends at end. */
static inline size_t after_line(const struct scan *scan, size_t end)
{
    return end + (end < scan->length);
}

#endif
