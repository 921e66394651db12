#include "emtbgrep/input/encoded_offset.h"

#include "cli/encoding/decode.h"
#include "cli/exit.h"

#define STRIDE ((size_t)16 << 10)

uint64_t encoded_offset(struct supply *supply, const char *encoding, uint64_t line_end)
{
    struct decoder decoder;
    if (!decoder_open(&decoder, encoding))
        cli_fail_memory();
    uint64_t offset = 0;
    size_t offered = 0;
    for (uint64_t wanted = line_end; wanted > 0;) {
        /* Far from the place, lack of room stops the decoder short of it. Near it, the decoder gets
         * a byte at a time. */
        bool near = wanted <= DECODER_ROOM;
        size_t room = near ? DECODER_ROOM : wanted > STRIDE ? STRIDE : (size_t)wanted - 1;
        size_t length = near ? offered : supply_held_length(supply);
        bool final = supply->ended && length == supply_held_length(supply);
        char text[STRIDE];
        size_t left = length;
        size_t written = length == 0 && !final
                             ? 0
                             : decoder_convert(&decoder, &(char *){supply_held(supply)}, &left,
                                               final, text, room);
        supply_drop(supply, length - left);
        offset += length - left;
        offered = near ? left : 0;
        wanted -= written < wanted ? written : wanted;
        if (written > 0)
            continue;
        if (final)
            break;
        if (left == supply_held_length(supply))
            (void)supply_hold_more(supply, STRIDE);
        offered += near && offered < supply_held_length(supply);
    }
    decoder_close(&decoder);
    return offset;
}
