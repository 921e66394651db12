/* Visiting the selected lines of a buffer that may be one part of a longer text. */
#ifndef EMTB_ENGINE_LINES_H
#define EMTB_ENGINE_LINES_H

#include "engine/dispatch.h"

enum {
    ALL_LINE_FLAGS = EMTB_LINES_INVERTED | EMTB_LINES_NUMBERED
};

struct visit {
    emtb_matcher *matcher;
    unsigned flags;
    emtb_line_visitor *visitor;
    void *context;
    uint64_t offset; /* of the next part */
    uint64_t lines;  /* before the next part, if they are numbered and more is set */
    bool more;       /* other parts may follow */
    bool selected_any;
};

/* Returns EMTB_OK, EMTB_STOPPED or an error. */
emtb_status emtb_visit_part(struct visit *visit, const uint8_t *text, size_t length);

#endif
