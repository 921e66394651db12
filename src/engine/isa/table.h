/* Compiles all the kernels over the vector layer included before this, as the table KERNELS. */
#ifndef EMTB_ENGINE_ISA_TABLE_H
#define EMTB_ENGINE_ISA_TABLE_H

#include "engine/backtrack/volley_kernel.h"
#include "engine/filter/needle_kernel.h"
#include "engine/filter/prefix_kernel.h"
#include "engine/isa/kernels.h"
#include "engine/stream/chain/kernel.h"
#include "engine/stream/lines.h"
#include "engine/text/kernel.h"
#include "engine/word/kernel.h"

const struct kernels KERNELS = {
    .table_probe_cost = VECTOR_BYTES == LARGEST_VECTOR ? 450 : 700,
    .word_test = word_test,
    .word_mark = word_mark,
    .word_extend = word_extend,
    .stream_scan = stream_scan,
    .stream_starts = stream_starts,
    .keep_starts_after = keep_starts_after,
    .stream_spans = stream_spans,
    .find_needle = find_needle,
    .list_needles = list_needles,
    .line_around = line_around,
    .list_candidates = list_candidates,
    .backtrack = backtrack,
    .anchored_volley = anchored_volley,
    .byte_volley = byte_volley,
    .given_volley = given_volley,
    .pass_class = pass_class,
    .count_byte = count_byte,
};

#endif
