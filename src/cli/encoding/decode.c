#include "cli/encoding/decode.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

#include "cli/encoding/utf16.h"
#include "cli/exit.h"

/* Some of glibc's converters repeat a character for ever if the output, or their own inner buffer,
 * fills between its two code points. So they get slices too small to fill either. */
#define MAX_SLICE ((size_t)1024)
#define MIN_SLICE ((size_t)16)
/* For each byte. TSCII needs 12, which leaves enough for a letter held back and for U+FFFD. */
#define EXPANSION ((size_t)16)

static const char replacement[] = {'\xEF', '\xBF', '\xBD'};

struct cursors {
    char *input;
    size_t left;
    bool final;
    char *output;
    size_t room;
};

static enum decoder_kind kind_of(const char *encoding)
{
    if (strcasecmp(encoding, "UTF-16LE") == 0 || strcasecmp(encoding, "UTF16LE") == 0)
        return DECODER_UTF16LE;
    if (strcasecmp(encoding, "UTF-16BE") == 0 || strcasecmp(encoding, "UTF16BE") == 0)
        return DECODER_UTF16BE;
    return DECODER_ICONV;
}

bool decoder_open(struct decoder *decoder, const char *encoding)
{
    *decoder = (struct decoder){.kind = kind_of(encoding), .encoding = encoding};
    if (decoder->kind != DECODER_ICONV)
        return true;
    decoder->converter = iconv_open("UTF-8", encoding);
    return converter_is_open(decoder->converter);
}

void decoder_close(struct decoder *decoder)
{
    if (decoder->kind == DECODER_ICONV)
        (void)iconv_close(decoder->converter);
}

static void put(struct cursors *at, const char *bytes, size_t length)
{
    memcpy(at->output, bytes, length);
    at->output += length;
    at->room -= length;
}

static void skip(struct cursors *at, size_t length)
{
    at->input += length;
    at->left -= length;
}

/* Ends any shift, and lets out a letter that was held back in case an accent followed. */
static void settle(struct decoder *decoder, struct cursors *at)
{
    (void)iconv(decoder->converter, NULL, NULL, &at->output, &at->room);
    decoder->shift_unsure = false;
}

static void replace(struct decoder *decoder, struct cursors *at)
{
    /* The converter is open already, so only memory can be lacking. */
    if (!decoder->surveyed && !survey_encoding(&decoder->survey, decoder->encoding))
        cli_fail_memory();
    decoder->surveyed = decoder->replaced = true;
    if (decoder->survey.shifts)
        decoder->shift_unsure = true;
    else if (decoder->survey.unit == 1)
        settle(decoder, at);
    put(at, replacement, sizeof replacement);
}

/* Returns false if that needs more input. */
static bool skip_bad_character(struct decoder *decoder, struct cursors *at)
{
    size_t length = 1;
    if ((uint8_t)*at->input == decoder->survey.line_feed) {
        settle(decoder, at);
        put(at, "\n", 1);
    } else {
        length = bad_character_length(&decoder->survey, decoder->converter, at->input, at->left,
                                      at->final);
    }
    skip(at, length);
    decoder->replaced = length == 0;
    return length > 0;
}

/* Returns false if that needs more input. */
static bool convert_slice(struct decoder *decoder, struct cursors *at)
{
    size_t size = at->room / EXPANSION < MAX_SLICE ? at->room / EXPANSION : MAX_SLICE;
    size = size < at->left ? size : at->left;
    /* The bad character may have been the end of a shift, which no line outlasts. */
    const char *line_end = decoder->shift_unsure && decoder->survey.line_feed >= 0
                               ? memchr(at->input, decoder->survey.line_feed, size)
                               : NULL;
    size = line_end ? (size_t)(line_end + 1 - at->input) : size;

    char *next = at->input;
    size_t rest = size;
    bool stopped = iconv(decoder->converter, &next, &rest, &at->output, &at->room) == (size_t)-1;
    bool cut_short = stopped && errno == EINVAL;
    bool advanced = rest < size;
    bool more_may_come = size == at->left && !at->final && !line_end;
    skip(at, size - rest);
    decoder->replaced &= !advanced;
    if (!stopped && line_end)
        settle(decoder, at);
    if (!stopped || (cut_short && advanced))
        return true;
    if (cut_short && more_may_come)
        return false;

    /* Some converters stop after the bad bytes, not before. Only one that is stuck needs help. */
    if (!decoder->replaced)
        replace(decoder, at);
    return advanced || skip_bad_character(decoder, at);
}

/* glibc lets codes above U+10FFFF through, in four to six bytes. Returns the new length. */
static size_t replace_beyond_unicode(char *text, size_t length)
{
    typedef uint8_t bytes __attribute__((vector_size(16)));
    bytes found = {0};
    size_t checked = 0;
    for (bytes some; length - checked >= sizeof some; checked += sizeof some) {
        memcpy(&some, text + checked, sizeof some);
        found |= (bytes)(some >= 0xF4);
    }
    uint64_t halves[2];
    memcpy(halves, &found, sizeof halves);
    size_t kept = halves[0] | halves[1] ? 0 : checked;
    for (size_t at = kept; at < length;) {
        uint8_t lead = (uint8_t)text[at];
        if (lead < 0xF4 || (lead == 0xF4 && (uint8_t)text[at + 1] < 0x90)) {
            text[kept++] = text[at++];
            continue;
        }
        at += lead < 0xF8 ? 4 : lead < 0xFC ? 5 : 6;
        memcpy(text + kept, replacement, sizeof replacement);
        kept += sizeof replacement;
    }
    return kept;
}

static size_t convert_by_iconv(struct decoder *decoder, struct cursors *at)
{
    char *start = at->output;
    while (at->left > 0 && at->room >= MIN_SLICE * EXPANSION && convert_slice(decoder, at))
        continue;
    if (at->final && at->left == 0 && at->room >= EXPANSION)
        settle(decoder, at);
    return replace_beyond_unicode(start, (size_t)(at->output - start));
}

static size_t convert_utf16(const struct decoder *decoder, struct cursors *at)
{
    size_t size = at->left < at->room / 2 ? at->left : at->room / 2 - 1;
    const char *next = at->input;
    size_t written = utf16_convert(&next, size, decoder->kind == DECODER_UTF16BE,
                                   at->final && size == at->left, at->output);
    skip(at, (size_t)(next - at->input));
    return written;
}

size_t decoder_convert(struct decoder *decoder, char **input, size_t *input_length, bool final,
                       char *output, size_t room)
{
    struct cursors at = {*input, *input_length, final, NULL, room};
    at.output = output;
    size_t written = decoder->kind == DECODER_ICONV ? convert_by_iconv(decoder, &at)
                                                    : convert_utf16(decoder, &at);
    *input = at.input;
    *input_length = at.left;
    return written;
}
