/* Numbers strings of bytes from 0, in order of first appearance. Equal strings share a number. */
#ifndef EMTB_WORKSPACE_NUMBERING_H
#define EMTB_WORKSPACE_NUMBERING_H

#include "syntax/dictionary.h"
#include "workspace/workspace.h"

struct numbered {
    const void *bytes; /* a copy, aligned for a pointer and followed by a NUL */
    size_t length;
};

/* Empty when zeroed. */
struct numbering {
    LIST(struct numbered) keys; /* by number */
    struct dictionary numbers;
};

uint32_t emtb_number(struct workspace *space, struct numbering *numbering, const void *bytes,
                     size_t length);

#endif
