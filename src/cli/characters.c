#include "cli/characters.h"

#include <stdint.h>
#include <string.h>

static bool is_continuation(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

size_t cli_character_length(const char *text, size_t length)
{
    unsigned char lead = (unsigned char)text[0];
    if (lead < 0x80)
        return 1;
    size_t needed = 2 + (size_t)(lead >= 0xE0) + (size_t)(lead >= 0xF0);
    if (lead < 0xC2 || lead > 0xF4 || needed > length)
        return 0;
    for (size_t i = 1; i < needed; i++)
        if (!is_continuation(text[i]))
            return 0;
    unsigned pair = (unsigned)lead << 8 | (unsigned char)text[1];
    bool overlong = (lead == 0xE0 && pair < 0xE0A0) || (lead == 0xF0 && pair < 0xF090);
    bool surrogate = lead == 0xED && pair >= 0xEDA0;
    return overlong || surrogate || pair >= 0xF490 ? 0 : needed;
}

bool cli_is_utf8(const char *text, size_t length)
{
    for (size_t at = 0; at < length;) {
        size_t step = cli_character_length(text + at, length - at);
        if (step == 0)
            return false;
        at += step > 1 ? step : cli_ascii_length(text + at, length - at);
    }
    return true;
}

size_t cli_characters_after(const char *text, size_t length, size_t offset, size_t count)
{
    for (; count > 0 && offset < length; count--) {
        size_t step = cli_character_length(text + offset, length - offset);
        offset += step ? step : 1;
    }
    return offset;
}

size_t cli_characters_before(const char *text, size_t offset, size_t count)
{
    for (; count > 0 && offset > 0; count--) {
        size_t step = 1;
        while (step < 4 && step < offset && is_continuation(text[offset - step]))
            step++;
        offset -= cli_character_length(text + offset - step, step) == step ? step : 1;
    }
    return offset;
}

size_t cli_ascii_length(const char *text, size_t length)
{
    size_t at = 0;
    for (uint64_t words[4]; length - at >= sizeof words; at += sizeof words) {
        memcpy(words, text + at, sizeof words);
        if ((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080)
            break;
    }
    while (at < length && (unsigned char)text[at] < 0x80)
        at++;
    return at;
}
