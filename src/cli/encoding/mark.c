#include "cli/encoding/mark.h"

#include <stdint.h>
#include <string.h>

#define SAMPLE_SIZE ((size_t)1024)
/* Text with no ASCII may have one odd unit in so many. */
#define UNITS_FOR_AN_ODD_ONE 128
/* So many units of UTF-16 with no byte of zero, and none outside ASCII, are single bytes. */
#define UNITS_THAT_SHOW_BYTES 32

/* UTF-32LE comes before UTF-16LE, whose mark starts its own. */
static const struct mark marks[] = {
    {"\xEF\xBB\xBF", 3, NULL},   {"\xFF\xFE\0\0", 4, "UTF-32LE"}, {"\0\0\xFE\xFF", 4, "UTF-32BE"},
    {"\xFF\xFE", 2, "UTF-16LE"}, {"\xFE\xFF", 2, "UTF-16BE"},     {NULL, 0, NULL},
};

/* The code units that follow a mark, which is one unit long. */
struct evidence {
    size_t units;
    size_t ascii; /* as in text */
    size_t odd;   /* as hardly ever in text; a run of NULs, which may be padding, counts once */
    size_t byte_pairs;
    bool has_line;
};

static bool starts_with(const char *text, size_t length, const struct mark *mark)
{
    return length >= mark->length && text[0] == mark->bytes[0] &&
           memcmp(text, mark->bytes, mark->length) == 0;
}

static uint32_t unit_at(const struct mark *mark, const char *text)
{
    bool little_endian = mark->bytes[0] == '\xFF';
    uint32_t unit = 0;
    for (size_t i = 0; i < mark->length; i++)
        unit = unit << 8 | (uint8_t)text[little_endian ? mark->length - 1 - i : i];
    return unit;
}

static bool is_ascii_text(uint32_t unit)
{
    return (unit >= ' ' && unit <= '~') || (unit >= '\t' && unit <= '\r') || unit == '\33';
}

static bool is_odd(uint32_t before, uint32_t unit)
{
    bool after_high_surrogate = before >> 10 == 0xD800 >> 10;
    bool is_low_surrogate = unit >> 10 == 0xDC00 >> 10;
    return unit < ' ' || after_high_surrogate != is_low_surrogate || unit == 0xFFFE ||
           unit == 0xFFFF || unit > 0x10FFFF;
}

static struct evidence gather(const struct mark *mark, const char *text, size_t length,
                              char line_end)
{
    struct evidence evidence = {0};
    size_t nuls = 0;
    uint32_t before = 0;
    length = length < SAMPLE_SIZE ? length : SAMPLE_SIZE;
    for (size_t at = mark->length; length - at >= mark->length; at += mark->length) {
        uint32_t unit = unit_at(mark, text + at);
        nuls = unit == 0 ? nuls + 1 : 0;
        evidence.units++;
        evidence.has_line |= unit == (uint8_t)line_end;
        evidence.byte_pairs += is_ascii_text(unit >> 8) && is_ascii_text(unit & 0xFF);
        if (is_ascii_text(unit) || (nuls == 1 && line_end == '\0'))
            evidence.ascii++;
        else if (unit == 0)
            evidence.odd += nuls == 1 || (nuls == 2 && line_end == '\0');
        else
            evidence.odd += is_odd(before, unit);
        before = unit;
    }
    return evidence;
}

static bool is_like_text(struct evidence evidence)
{
    return evidence.odd <= evidence.ascii + evidence.units / UNITS_FOR_AN_ODD_ONE &&
           (evidence.units < UNITS_THAT_SHOW_BYTES || evidence.byte_pairs < evidence.units);
}

const struct mark *find_mark(const char *text, size_t length, char line_end)
{
    for (const struct mark *mark = marks; mark->bytes; mark++)
        if (starts_with(text, length, mark) &&
            (!mark->encoding || is_like_text(gather(mark, text, length, line_end))))
            return mark;
    return NULL;
}

bool mark_needs_more(const char *text, size_t length, char line_end)
{
    for (const struct mark *mark = marks; mark->bytes && length < SAMPLE_SIZE; mark++) {
        if (length < mark->length && memcmp(text, mark->bytes, length) == 0)
            return true;
        if (starts_with(text, length, mark))
            return mark->encoding && !gather(mark, text, length, line_end).has_line;
    }
    return false;
}

bool starts_like_mark(const char *text, size_t length)
{
    const struct mark *mark = marks;
    while (mark->bytes && !starts_with(text, length, mark))
        mark++;
    return mark->bytes;
}
