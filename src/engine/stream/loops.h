/* A loop in a stream program goes round until nothing changes, each time over a whole block. Where
 * it can, it is given a shortcut that takes many rounds at once. */
#ifndef EMTB_ENGINE_STREAM_LOOPS_H
#define EMTB_ENGINE_STREAM_LOOPS_H

#include "engine/stream/builder.h"

/* The head of a loop is from, or the later operation that closes it. */
uint32_t emtb_open_loop(struct builder *b, uint32_t from);
void emtb_close_loop(struct builder *b, uint32_t head, uint32_t back);

#endif
