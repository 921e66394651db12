/* The decoder, called directly. */
#include <criterion/criterion.h>
#include <string.h>

#include "cli/encoding/decode.h"
#include "cli/encoding/utf16.h"
#include "support/random.h"
#include "support/text.h"

#define FFFD "\xEF\xBF\xBD"

/* The input arrives in chunks of the given size. */
static struct text decode(const char *encoding, struct text encoded, size_t chunk, size_t room)
{
    struct decoder decoder;
    cr_assert(decoder_open(&decoder, encoding), "%s", encoding);
    char *output = must_reallocate(NULL, room);
    struct text decoded = {0};
    text_clear(&decoded);
    char *input = encoded.bytes;
    size_t waiting = 0;
    for (size_t left = encoded.length; left > 0;) {
        size_t size = chunk < left ? chunk : left;
        left -= size;
        waiting += size;
        for (size_t written = 1; written > 0;) {
            written = decoder_convert(&decoder, &input, &waiting, left == 0, output, room);
            text_add_bytes(&decoded, output, written);
        }
    }
    free(output);
    decoder_close(&decoder);
    return decoded;
}

static void expect_decoded(const char *encoding, const char *bytes, size_t length,
                           const char *wanted)
{
    struct text encoded = {0};
    text_add_bytes(&encoded, bytes, length);
    static const size_t chunks[] = {SIZE_MAX, 1, 5};
    for (size_t i = 0; i < COUNT_OF(chunks); i++) {
        struct text decoded = decode(encoding, encoded, chunks[i], DECODER_ROOM + i);
        cr_expect(strcmp(decoded.bytes, wanted) == 0, "%s in chunks of %zu: '%.99s', not '%.99s'",
                  encoding, chunks[i], decoded.bytes, wanted);
        text_free(&decoded);
    }
    text_free(&encoded);
}

#define EXPECT_DECODED(encoding, bytes, wanted)                                                    \
    expect_decoded(encoding, bytes, sizeof(bytes) - 1, wanted)

Test(decoder, the_text_after_a_bad_character_survives)
{
    EXPECT_DECODED("EUC-JP", "\255\241\305\354\265\376\305\324\n", FFFD "東京都\n");
    EXPECT_DECODED("EUC-JP", "\255\241\255\242\305\354\265\376\n", FFFD FFFD "東京\n");
    EXPECT_DECODED("EUC-JP", "\305x\305\354\305\nb\305", FFFD "x東" FFFD "\nb" FFFD);
    EXPECT_DECODED("EUC-JP", "\377\305\354\265\376\n", FFFD "東京\n");
    EXPECT_DECODED("SHIFT_JIS", "\372\217\223\214\213\236\n", FFFD "東京\n");
    EXPECT_DECODED("EUC-KR", "\311\241\307\321\261\333\n", FFFD "한글\n");
    EXPECT_DECODED("CP949", "\242\350\nfoo\n", FFFD "\nfoo\n");
    EXPECT_DECODED("CP949", "a\242\350\242\350\307\321", "a" FFFD FFFD "한");
    EXPECT_DECODED("GB18030", "\2010\n", FFFD "0\n");
    EXPECT_DECODED("UTF-8", "\342é\360\237\230é\n", FFFD "é" FFFD "é\n");
    EXPECT_DECODED("CP1252", "\201\201\351", FFFD FFFD "é");
    EXPECT_DECODED("CP1258", "a\201b", "a" FFFD "b");
    EXPECT_DECODED("ISO-2022-JP", "\33$B-!El5~\33(Bx\n", FFFD "東京x\n");
    EXPECT_DECODED("ISO-2022-JP", "\33$BEl5\nplain\n", "東" FFFD "\nplain\n");
    EXPECT_DECODED("UTF-7", "+Z3FO\nplain\n", "東" FFFD "\nplain\n");
    EXPECT_DECODED("UTF-32BE", "\0\0\330\0\0\0\0a\0", FFFD "a" FFFD);
}

Test(decoder, codes_beyond_unicode_are_bad)
{
    EXPECT_DECODED("UCS-4BE", "\0\21\0\0\0\0\0a\0\40\0\0\177\0\0\0\0\20\377\377",
                   FFFD "a" FFFD FFFD "\U0010FFFF");
    EXPECT_DECODED("UTF-8", "\364\220\200\200 is the first code that is too large",
                   FFFD " is the first code that is too large");
}

Test(decoder, a_character_of_several_code_points_comes_once)
{
    static const char *const samples[][3] = {{"EUC-JISX0213", "\244\367", "か゚"},
                                             {"SHIFT_JISX0213", "\202\365", "か゚"},
                                             {"BIG5-HKSCS", "\210\142", "Ê̄"},
                                             {"TSCII", "\202", "ஸ்ரீ"}};
    for (size_t i = 0; i < 3 * COUNT_OF(samples); i++) {
        const char *const *sample = samples[i / 3];
        struct text encoded = {0};
        struct text wanted = {0};
        text_add_repeated(&encoded, "a", i % 3);
        text_add_repeated(&wanted, "a", i % 3);
        text_add_repeated(&encoded, sample[1], 10000);
        text_add_repeated(&wanted, sample[2], 10000);
        for (size_t room = DECODER_ROOM; room < 1000000; room = 31 * room + 1) {
            struct text decoded = decode(sample[0], encoded, SIZE_MAX, room);
            cr_expect(strcmp(decoded.bytes, wanted.bytes) == 0, "%s, room %zu", sample[0], room);
            text_free(&decoded);
        }
        text_free(&encoded);
        text_free(&wanted);
    }
}

/* ---- Every encoding ---- */

/* From the initial state and back to it. Returns false, having added nothing, if iconv refuses. */
static bool add_converted(struct text *to, iconv_t converter, const char *bytes, size_t length)
{
    char copy[256];
    char output[1024];
    char *next = output;
    size_t room = sizeof output;
    (void)iconv(converter, NULL, NULL, NULL, NULL);
    if (iconv(converter, &(char *){memcpy(copy, bytes, length)}, &length, &next, &room) != 0 ||
        iconv(converter, NULL, NULL, &next, &room) != 0)
        return false;
    text_add_bytes(to, output, (size_t)(next - output));
    return true;
}

/* A line of whichever letters the encoding has. It is empty unless that ends lines as ASCII does.
 */
static struct text sample_line(iconv_t encoder)
{
    static const char *const letters[] = {"東", "京", "한", "é", "a", "1",  "Ж",  "λ", "ש", "ع",
                                          "ก",  "த",  "ა",  "Ա", " ", "中", "か", "b", "ệ", "2"};
    struct text plain = {0};
    struct text line = {0};
    for (size_t i = 0; i < COUNT_OF(letters); i++)
        if (add_converted(&line, encoder, letters[i], strlen(letters[i])))
            text_add(&plain, letters[i]);
    text_add(&plain, "\n");
    text_clear(&line);
    if (!add_converted(&line, encoder, plain.bytes, plain.length) || line.length < 2 ||
        memchr(line.bytes, '\0', line.length) ||
        strchr(line.bytes, '\n') != line.bytes + line.length - 1)
        text_clear(&line);
    text_free(&plain);
    return line;
}

static struct text damage(struct text line, struct random *random)
{
    size_t at = random_below(random, line.length - 1);
    char byte = (char)random_between(random, random_one_in(random, 4) ? '\n' + 1 : 0x80, 0xFF);
    struct text damaged = {0};
    text_add_bytes(&damaged, line.bytes, at);
    text_add_bytes(&damaged, &byte, !random_one_in(random, 3));
    /* The line loses the byte that was there, or all the rest, or nothing. */
    const size_t resume[] = {at + 1, line.length - 1, at};
    text_add(&damaged, line.bytes + RANDOM_ITEM(random, resume));
    return damaged;
}

static void expect_neighbours_whole(const char *encoding, struct text line, struct text damaged,
                                    struct text clean, size_t chunk)
{
    struct text three = {0};
    text_add_format(&three, "%s%s%s", line.bytes, damaged.bytes, line.bytes);
    struct text decoded = decode(encoding, three, chunk, DECODER_ROOM);
    bool first = strncmp(decoded.bytes, clean.bytes, clean.length) == 0;
    const char *end =
        first ? memchr(decoded.bytes + clean.length, '\n', decoded.length - clean.length) : NULL;
    if (!end || strcmp(end + 1, clean.bytes) != 0) {
        print_quoted(stderr, damaged.bytes, damaged.length);
        cr_expect_fail("%s, in chunks of %zu, gives\n%s", encoding, chunk, decoded.bytes);
    }
    text_free(&decoded);
    text_free(&three);
}

/* Returns how many damaged lines it tried. Damage that iconv accepts is just another text. */
static size_t try_damaged_lines(const char *encoding, iconv_t encoder, iconv_t checker)
{
    struct random random = random_seeded(1);
    struct text line = sample_line(encoder);
    struct text clean = {0};
    struct text accepted = {0};
    size_t tried = 0;
    size_t rounds = line.length > 0 && add_converted(&clean, checker, line.bytes, line.length)
                        ? scaled_rounds(40)
                        : 0;
    for (size_t round = 0; round < rounds; round++) {
        struct text damaged = damage(line, &random);
        if (!add_converted(&accepted, checker, damaged.bytes, damaged.length) ||
            accepted.length == 0 || accepted.bytes[accepted.length - 1] != '\n')
            expect_neighbours_whole(encoding, line, damaged, clean, tried++ % 2 ? 1 : SIZE_MAX);
        text_clear(&accepted);
        text_free(&damaged);
    }
    text_free(&accepted);
    text_free(&clean);
    text_free(&line);
    return tried;
}

Test(decoder, damage_spares_the_other_lines_in_every_encoding)
{
    FILE *names = popen("iconv -l", "r"); /* NOLINT(cert-env33-c) */
    cr_assert(names);
    size_t tried = 0;
    for (char encoding[128]; fscanf(names, "%127s", encoding) == 1;) {
        iconv_t encoder = iconv_open(encoding, "UTF-8");
        iconv_t checker = iconv_open("UTF-8", encoding);
        if (converter_is_open(encoder) && converter_is_open(checker))
            tried += try_damaged_lines(encoding, encoder, checker);
        if (converter_is_open(encoder))
            (void)iconv_close(encoder);
        if (converter_is_open(checker))
            (void)iconv_close(checker);
    }
    (void)pclose(names);
    cr_assert_gt(tried, 100);
}

/* ---- UTF-16 ---- */

/* Stretches of one kind of unit, so that vectors meet each kind alone and mixed. */
static struct text random_utf16(struct random *random, bool big_endian)
{
    static const size_t kinds[][2] = {{0, 0x7F},        {0, 0x7F},        {0x7E, 0x81},
                                      {0x7FE, 0x801},   {0, 0xD7FF},      {0xD7FF, 0xD800},
                                      {0xDBFF, 0xDC00}, {0xDFFF, 0xE000}, {0xE000, 0xFFFF}};
    struct text text = {0};
    for (size_t stretches = random_between(random, 1, 6); stretches > 0; stretches--) {
        const size_t *kind = RANDOM_ITEM(random, kinds);
        for (size_t left = random_one_in(random, 3) ? 1 : random_between(random, 1, 90); left > 0;
             left--) {
            size_t unit = random_between(random, kind[0], kind[1]);
            const char bytes[] = {(char)unit, (char)(unit >> 8), (char)unit};
            text_add_bytes(&text, bytes + big_endian, 2);
        }
    }
    text_remove(&text, text.length - 1, random_one_in(random, 8));
    return text;
}

Test(decoder, utf16_in_vectors_is_as_its_plain_twin)
{
    struct random random = random_seeded(2);
    for (size_t round = 0; round < scaled_rounds(5000); round++) {
        bool big_endian = round % 2;
        bool final = round % 4 < 2;
        struct text text = random_utf16(&random, big_endian);
        char *fast = must_reallocate(NULL, 2 * text.length + 1);
        char *plain = must_reallocate(NULL, 2 * text.length + 1);
        const char *fast_end = text.bytes;
        const char *plain_end = text.bytes;
        size_t length = utf16_convert_plainly(&plain_end, text.length, big_endian, final, plain);
        if (utf16_convert(&fast_end, text.length, big_endian, final, fast) != length ||
            fast_end != plain_end || memcmp(fast, plain, length) != 0)
            cr_assert_fail("they differ in round %zu", round);
        free(plain);
        free(fast);
        text_free(&text);
    }
}

Test(decoder, utf16_is_as_iconv_has_it)
{
    struct text all = {0};
    for (uint32_t unit = 0; unit <= 0xFFFF; unit++) {
        const char bytes[] = {(char)(unit >> 8), (char)unit, (char)(unit >> 8 | 4), (char)~unit};
        text_add_bytes(&all, bytes, unit >> 10 == 0xD800 >> 10 ? 4 : 2);
    }
    /* The decoder does not know this spelling, and leaves it to iconv. */
    struct text wanted = decode("UTF-16BE//", all, SIZE_MAX, 1 << 20);
    struct text direct = decode("UTF-16BE", all, 1001, DECODER_ROOM);
    cr_assert(direct.length == wanted.length &&
              memcmp(direct.bytes, wanted.bytes, wanted.length) == 0);
    text_free(&direct);
    text_free(&wanted);
    text_free(&all);
}
