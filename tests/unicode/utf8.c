/* Encoding and decoding, forwards and backwards. */
#include <criterion/criterion.h>
#include <string.h>

#include "support/random.h"
#include "unicode/utf8.h"

Test(utf8, every_code_point_but_a_surrogate_survives_a_round_trip)
{
    size_t faults = 0;
    for (uint32_t code = 0; code <= MAX_CODE_POINT; code++) {
        uint8_t bytes[MAX_UTF8_LENGTH];
        const size_t length = utf8_encode(code, bytes);
        const struct character back = utf8_decode(bytes, length);
        if (code >= 0xD800 && code <= 0xDFFF)
            faults += back.code != INVALID_BYTE || back.length != 1;
        else
            faults += back.code != code || back.length != length;
        faults += length > 1 && utf8_decode(bytes, length - 1).code != INVALID_BYTE;
    }
    cr_assert_eq(faults, 0);
}

Test(utf8, only_shortest_forms_decode_and_both_directions_agree)
{
    static const uint8_t edges[] = {0,    0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xC1,
                                    0xC2, 0xDF, 0xE0, 0xED, 0xEF, 0xF0, 0xF4, 0xF5, 0xF8, 0xFF};
    struct random random = random_seeded(2);
    size_t faults = 0;
    for (size_t round = scaled_rounds(200000); round > 0; round--) {
        uint8_t text[6];
        for (size_t i = 0; i < sizeof text; i++)
            text[i] = RANDOM_ITEM(&random, edges);
        for (size_t at = 0; at < sizeof text;) {
            const struct character next = utf8_decode(text + at, sizeof text - at);
            uint8_t bytes[MAX_UTF8_LENGTH];
            if (next.code != INVALID_BYTE)
                faults += utf8_encode(next.code, bytes) != next.length ||
                          memcmp(bytes, text + at, next.length) != 0;
            at += next.length;
            const struct character last = utf8_decode_last(text, at);
            faults += last.code != next.code || last.length != next.length;
        }
    }
    cr_assert_eq(faults, 0);
}
