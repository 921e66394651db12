/* Turns a list of stream operations into the form that the kernel runs. */
#ifndef EMTB_ENGINE_STREAM_SLOTS_H
#define EMTB_ENGINE_STREAM_SLOTS_H

#include "engine/stream/program.h"

typedef LIST(struct op) op_list;

/* Gives the program those of the operations that its results depend on, each with its
 * readers and its slot. */
void emtb_lay_out_ops(struct arena *arena, struct arena *work, op_list ops,
                      struct stream_program *program);

#endif
