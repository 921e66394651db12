#include "emtbgrep/decompress/gzip.h"

#define INPUT_SIZE ((size_t)128 << 10)

/* A supply that has failed looks truncated, so its own error comes first. */
static void fail(struct gzip *gzip, struct read_error error)
{
    gzip->error = error;
    gzip->text.error = gzip->packed->error ? gzip->packed->error : &gzip->error;
}

static bool find_next_member(struct gzip *gzip)
{
    struct supply *packed = gzip->packed;
    if (!supply_skip_zeros(packed)) {
        gzip->text.error = packed->error;
        return false;
    }
    if (*supply_held(packed) != '\x1F') {
        fail(gzip, (struct read_error){.message = "gzip data is followed by something else",
                                       .after_text = true});
        return false;
    }
    gzip->inflater->restart(gzip->inflater);
    return true;
}

static uint32_t at_most_32_bits(size_t size)
{
    return size < INT32_MAX ? (uint32_t)size : INT32_MAX;
}

static size_t pull_text(struct supply *text, char *buffer, size_t size)
{
    struct gzip *gzip = (struct gzip *)text;
    struct supply *packed = gzip->packed;
    while (gzip->status != INFLATE_CORRUPT) {
        if (gzip->status == INFLATE_ENDED && !find_next_member(gzip))
            return 0;
        char *input = supply_held(packed);
        struct inflate_buffers buffers = {(uint8_t *)input,
                                          at_most_32_bits(supply_held_length(packed)),
                                          (uint8_t *)buffer, at_most_32_bits(size)};
        gzip->status = gzip->inflater->step(gzip->inflater, &buffers);
        supply_drop(packed, (size_t)((char *)buffers.input - input));
        if ((char *)buffers.output > buffer)
            return (size_t)((char *)buffers.output - buffer);
        if (gzip->status == INFLATE_GOES_ON && !supply_hold_more(packed, INPUT_SIZE)) {
            fail(gzip, (struct read_error){.message = "gzip data is truncated"});
            return 0;
        }
    }
    fail(gzip, (struct read_error){.message = "gzip data is corrupt"});
    return 0;
}

bool gzip_open(struct gzip *gzip, struct supply *packed)
{
    *gzip = (struct gzip){
        {.pull = pull_text, .may_wait = packed->may_wait}, packed, .inflater = inflater_new()};
    if (!gzip->inflater) {
        gzip->error.message = "reading gzip needs ISA-L or zlib, and neither is available";
        gzip->text.error = &gzip->error;
    }
    return gzip->inflater;
}

void gzip_close(struct gzip *gzip)
{
    if (gzip->inflater)
        gzip->inflater->free(gzip->inflater);
    supply_free(&gzip->text);
}
