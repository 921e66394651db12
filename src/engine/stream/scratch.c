#include "engine/stream/scratch.h"

#include <string.h>

struct stream_scratch *emtb_stream_scratch(struct arena *arena,
                                           const struct stream_program *program)
{
    struct stream_scratch *scratch = NEW(arena, struct stream_scratch, 1);
    scratch->slots =
        NEW(arena, struct bit_stream, program->slot_count + 1); /* scans read a little beyond one */
    scratch->sources = NEW(arena, struct bit_stream, program->source_count + 1);
    scratch->flags = NEW(arena, struct op_flags, words_for(program->op_count));
    scratch->carries = emtb_arena_allocate(arena, program->op_count, sizeof *scratch->carries, 8);
    scratch->live_in = NEW(arena, uint64_t, program->op_count);
    scratch->filled_in = NEW(arena, uint64_t, program->source_count + 1);
    memcpy(scratch->leads, (uint8_t[]){0xC2, 0xC3}, sizeof scratch->leads); /* those of Latin-1 */
    if (program->is_backward)
        scratch->unreversed = NEW(arena, uint8_t, sizeof scratch->symbols);
    memset(&scratch->slots[EVERYWHERE], UINT8_MAX, sizeof(struct bit_stream));
    return scratch;
}
