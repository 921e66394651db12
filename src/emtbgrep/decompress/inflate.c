#include "emtbgrep/decompress/inflate.h"

#include <stdlib.h>
#include <string.h>

#include "cli/exit.h"
#include "emtbgrep/decompress/libraries.h"

#ifdef HAVE_ISAL

#include <isa-l/igzip_lib.h>

#define ISAL_FUNCTIONS(each) each(isal_inflate_init) each(isal_read_gzip_header) each(isal_inflate)

static struct {
    ISAL_FUNCTIONS(FUNCTION_POINTER)
} isal;

enum isal_stage {
    STAGE_HEADER,
    STAGE_DATA,
    STAGE_FAILED
};

struct isal_inflater {
    struct inflater inflater;
    enum isal_stage stage;
    struct isal_gzip_header header;
    struct inflate_state state;
};

static void restart_isal(struct inflater *inflater)
{
    struct isal_inflater *self = (struct isal_inflater *)inflater;
    isal.isal_inflate_init(&self->state);
    self->state.crc_flag = ISAL_GZIP_NO_HDR_VER;
    self->header = (struct isal_gzip_header){0};
    self->stage = STAGE_HEADER;
}

/* At an error, ISA-L keeps what it has inflated that did not fit. */
static enum inflate_status salvage(struct inflate_state *state)
{
    int32_t kept = state->tmp_out_valid - state->tmp_out_processed;
    if (kept <= 0)
        return INFLATE_CORRUPT;
    uint32_t length = (uint32_t)kept < state->avail_out ? (uint32_t)kept : state->avail_out;
    memcpy(state->next_out, state->tmp_out_buffer + state->tmp_out_processed, length);
    state->tmp_out_processed += (int32_t)length;
    state->next_out += length;
    state->avail_out -= length;
    return length < (uint32_t)kept ? INFLATE_GOES_ON : INFLATE_CORRUPT;
}

/* isal_inflate could read the header too, but forgets its flags if it comes in two parts. */
static enum inflate_status run_isal(struct isal_inflater *self)
{
    if (self->stage == STAGE_HEADER) {
        int status = isal.isal_read_gzip_header(&self->state, &self->header);
        if (status != ISAL_DECOMP_OK)
            return status == ISAL_END_INPUT ? INFLATE_GOES_ON : INFLATE_CORRUPT;
        self->stage = STAGE_DATA;
    }
    if (self->stage == STAGE_DATA && isal.isal_inflate(&self->state) != ISAL_DECOMP_OK)
        self->stage = STAGE_FAILED;
    if (self->stage == STAGE_FAILED)
        return salvage(&self->state);
    return self->state.block_state == ISAL_BLOCK_FINISH ? INFLATE_ENDED : INFLATE_GOES_ON;
}

static enum inflate_status step_isal(struct inflater *inflater, struct inflate_buffers *buffers)
{
    struct isal_inflater *self = (struct isal_inflater *)inflater;
    struct inflate_state *state = &self->state;
    state->next_in = buffers->input;
    state->avail_in = buffers->left;
    state->next_out = buffers->output;
    state->avail_out = buffers->room;
    enum inflate_status status = run_isal(self);
    *buffers = (struct inflate_buffers){state->next_in, state->avail_in, state->next_out,
                                        state->avail_out};
    return status;
}

static void free_isal(struct inflater *inflater)
{
    free(inflater);
}

static struct inflater *new_isal(void)
{
    static const char *const functions[] = {ISAL_FUNCTIONS(FUNCTION_NAME) NULL};
    static struct library library = {LIBRARY_FILE("libisal", 2), functions, .pointers = &isal};
    if (!library_load(&library))
        return NULL;
    struct isal_inflater *self = cli_allocated(malloc(sizeof *self));
    self->inflater = (struct inflater){restart_isal, step_isal, free_isal};
    restart_isal(&self->inflater);
    return &self->inflater;
}

#endif
#ifdef HAVE_ZLIB

#include <zlib.h>

#define ZLIB_FUNCTIONS(each) each(inflateInit2_) each(inflateReset) each(inflate) each(inflateEnd)
#define GZIP_WINDOW_BITS (16 + MAX_WBITS)

static struct {
    ZLIB_FUNCTIONS(FUNCTION_POINTER)
} zlib;

struct zlib_inflater {
    struct inflater inflater;
    z_stream state;
};

static void restart_zlib(struct inflater *inflater)
{
    (void)zlib.inflateReset(&((struct zlib_inflater *)inflater)->state);
}

static enum inflate_status step_zlib(struct inflater *inflater, struct inflate_buffers *buffers)
{
    z_stream *state = &((struct zlib_inflater *)inflater)->state;
    state->next_in = buffers->input;
    state->avail_in = buffers->left;
    state->next_out = buffers->output;
    state->avail_out = buffers->room;
    int status = zlib.inflate(state, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR)
        cli_fail_memory();
    *buffers = (struct inflate_buffers){state->next_in, state->avail_in, state->next_out,
                                        state->avail_out};
    return status == Z_STREAM_END                    ? INFLATE_ENDED
           : status == Z_OK || status == Z_BUF_ERROR ? INFLATE_GOES_ON
                                                     : INFLATE_CORRUPT;
}

static void free_zlib(struct inflater *inflater)
{
    (void)zlib.inflateEnd(&((struct zlib_inflater *)inflater)->state);
    free(inflater);
}

static struct inflater *new_zlib(void)
{
    static const char *const functions[] = {ZLIB_FUNCTIONS(FUNCTION_NAME) NULL};
    static struct library library = {LIBRARY_FILE("libz", 1), functions, .pointers = &zlib};
    if (!library_load(&library))
        return NULL;
    struct zlib_inflater *self = cli_allocated(calloc(1, sizeof *self));
    self->inflater = (struct inflater){restart_zlib, step_zlib, free_zlib};
    int status = zlib.inflateInit2_(&self->state, GZIP_WINDOW_BITS, ZLIB_VERSION, sizeof(z_stream));
    if (status == Z_MEM_ERROR)
        cli_fail_memory();
    if (status == Z_OK)
        return &self->inflater;
    free(self);
    return NULL;
}

#endif

struct inflater *inflater_new(void)
{
    struct inflater *inflater = NULL;
#ifdef HAVE_ISAL
    inflater = new_isal();
#endif
#ifdef HAVE_ZLIB
    inflater = inflater ? inflater : new_zlib();
#endif
    return inflater;
}
