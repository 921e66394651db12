/* The stream kernel's quick ways with classes, scripts and loops, against the naive matcher. */
#include <criterion/criterion.h>
#include <string.h>

#include "engine/stream/program.h"
#include "support/compare.h"
#include "support/random.h"

static bool streams_agree(const char *source, unsigned flags, const struct text *text)
{
    const struct engines all = all_engines();
    const struct engines streams = unfiltered_streams(&all);
    const struct recipe recipe = {&(struct pattern_text){source, strlen(source)}, 1,
                                  .flags = flags};
    return engines_agree(&streams, &recipe, ORACLE_NAIVE, text, 1);
}

Test(blocks, each_shape_of_class_tells_every_byte)
{
    static const char *const classes[] = {
        "a",        "\\x00", "[\\x00-\\x09]", "[0-9]",  "[\\x0B-\\x7F]",
        "[a-zA-Z]", "[xX]",  "[@-_`-\\x7F]",  "[ACGT]", "[\\x00\\x7F]",
        "[^ ]",     ".",     "[^\\x00\"]",    "\\w",    "[^a-z]",
        "[ap]",     "[AQ]",  "[^é]",          "[aé]"};
    struct text texts[2] = {0};
    for (size_t byte = 0; byte < BYTE_COUNT; byte++)
        for (size_t t = byte >= ASCII_COUNT; t < COUNT_OF(texts); t++)
            text_add_bytes(&texts[t], (char[]){(char)byte, '\n'}, 2);
    text_add(&texts[1], "é\nя\n");
    for (size_t c = 0; c < COUNT_OF(classes); c++)
        for (size_t t = 0; t < 2 * COUNT_OF(texts); t++)
            if (t < 2 || !strstr(classes[c], "é"))
                cr_expect(streams_agree(classes[c], t < 2 ? 0 : EMTB_BYTES, &texts[t % 2]));
    text_free(&texts[0]);
    text_free(&texts[1]);
}

Test(blocks, scripts_are_decoded_through_every_change_and_fault)
{
    static const char *const scripts[][6] = {
        {"а", "я", "Я", "ё", " ", "a"},
        {"不", "丁", "是", "的", "，", "䷀"},
        {"ก", "あ", "ア", "한", "\xED\x9F\xBF", "\xE0\xA0\x80"},
        {"é", "ł", "α", "я", "—", "😀"},
        {"\xED\xA0\x80", "\xE0\x9F\xBF", "\xE4\xB8", "\xD0", "\x80", "\xF4\x90\x80\x80"},
        {"\n", "\n", "\r\n", "\r", "\xC1\x81", "\xF0\x9F\x98"}};
    static const char *const sources[] = {
        "不.{1,3}是", "\\p{Han}{3}\\P{Han}",       "\\b\\w{2}\\b",
        "^.{5,9}$",   "\\p{Lu}\\p{Ll}|[あ한😀]{2}", "[^\\p{L}]{3}$"};
    struct random random = random_seeded(1);
    for (size_t round = scaled_rounds(24); round > 0; round--) {
        const size_t steadiness = bit_at(random_between(&random, 2, 8));
        const size_t usual = random_below(&random, 3);
        struct text text = {0};
        for (size_t left = random_below(&random, BLOCK + BLOCK / 2) + 1; left > 0; left--) {
            const size_t script = random_one_in(&random, steadiness)
                                      ? random_below(&random, COUNT_OF(scripts))
                                      : usual;
            text_add(&text,
                     random_one_in(&random, 20) ? "\n" : RANDOM_ITEM(&random, scripts[script]));
        }
        cr_expect(streams_agree(sources[round % COUNT_OF(sources)],
                                random_one_in(&random, 2) ? EMTB_CRLF : 0, &text));
        text_free(&text);
    }
}

Test(blocks, a_loop_strides_only_where_it_could_go_round)
{
    static const char *const sources[] = {
        "^(ab)+$",       "^(ab|c[ab]c)*$",  "x([ab]{4}|cac|bé)+y",
        "^((ab)+c.c)+$", "^(a\\Bb|cb?c)+$", "^(.{16}|.{15}|ab|cac|[ab]{6})+$"};
    static const char *const words[] = {"ab", "ab", "ab", "abab", "cac", "cbc", "bé"};
    struct random random = random_seeded(2);
    for (size_t round = scaled_rounds(24); round > 0; round--) {
        const size_t kinds = random_between(&random, 1, COUNT_OF(words));
        const bool is_framed = sources[round % COUNT_OF(sources)][0] == 'x';
        struct text text = {0};
        while (text.length < BLOCK + BLOCK / 2) {
            text_add(&text, is_framed ? "x" : "");
            for (size_t left = random_below(&random, bit_at(random_below(&random, 10))); left > 0;
                 left--)
                text_add(&text,
                         random_one_in(&random, 300) ? "a" : words[random_below(&random, kinds)]);
            text_add(&text, is_framed ? "y\n" : "\n");
        }
        cr_expect(streams_agree(sources[round % COUNT_OF(sources)], 0, &text));
        text_free(&text);
    }
}

Test(blocks, a_loop_of_fixed_length_does_not_go_round_for_each_copy)
{
    static const char source[] = "^(ab|cde)+$";
    uint64_t work[2];
    for (size_t i = 0; i < COUNT_OF(work); i++) {
        const size_t copies = i ? 400 : 4;
        const struct recipe recipe = {&(struct pattern_text){source, strlen(source)}, .count = 1};
        emtb_pattern *pattern = compile_for(
            &recipe, (struct engine){EMTB_KERNEL_STREAM, EMTB_ISA_PORTABLE, false}, NULL);
        emtb_matcher *matcher = emtb_matcher_new(pattern);
        struct text text = {0};
        for (size_t line = 0; line < 8000 / copies; line++, text_add(&text, "\n"))
            text_add_repeated(&text, "abcde", copies);
        cr_expect_eq(emtb_count_lines(matcher, text.bytes, text.length, 0), 8000 / copies);
        work[i] = emtb_matcher_work(matcher);
        text_free(&text);
        emtb_matcher_free(matcher);
        emtb_pattern_free(pattern);
    }
    cr_expect_lt(work[1], 2 * work[0]);
}
