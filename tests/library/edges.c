/* Chosen patterns at every offset around the places where a kernel changes word, vector or block,
 * and against unreadable pages at every length and alignment. */
#include "engine/stream/program.h" /* only for BLOCK */
#include "library/fixture.h"
#include "support/guard.h"
#include "support/random.h"

/* Each has state that must survive an edge: a carry, a cycle, a neighbour or half a character. */
static const struct {
    const char *pattern;
    unsigned flags;
    const char *text;
} crossings[] = {
    {"abcd", 0, "abcd\nabd"},
    {"ab+c", 0, "abbbc\nab\nbc"},
    {"a(bc)+d", 0, "abcbcd\nabcbd"},
    {"a.{0,9}b", 0, "a123456789b\na1234567890b"},
    {"a[^b]{9}b", 0, "a\n\n\n\n\n\n\n\n\nb"},
    {"^ab$", 0, "\nab\nab \n"},
    {"^$", 0, "\n\na\n\n"},
    {"\\bab\\b", 0, "ab\ncab\nabc"},
    {"a\\B", 0, "aé\na—\na\xC3\n"},
    {"a[^\\x7f]\\x7f", 0, "aé\177\na\177\177\naaé"},
    {"é中😀", 0, "é中😀\né中\xF0\x9F\x98\n"},
    {"a.{3}b", 0,
     "a😀\xE4\xB8"
     "b\na中b"},
    {"ab$", EMTB_CRLF, "ab\r\nab\r\r\nab\r"},
    {"^.?$", EMTB_CRLF, "\r\n\r\n\r\r\né\r\nab\r\n"},
    {"ks", EMTB_IGNORE_CASE | EMTB_WHOLE_WORDS, "\xE2\x84\xAA\xC5\xBF\néks\nKSé"},
};

static void slide_across(size_t edge, const char *filler)
{
    enum {
        SHIFTS = 18
    };
    const struct engines all = all_engines();
    const struct engines engines = edge < BLOCK ? all : unfiltered_streams(&all);
    struct text texts[SHIFTS] = {0};
    for (size_t i = 0; i < COUNT_OF(crossings); i++) {
        for (size_t shift = 0; shift < SHIFTS; shift++) {
            text_clear(&texts[shift]);
            text_add(&texts[shift], filler);
            text_add_repeated(&texts[shift], "#", edge - strlen(filler) - shift);
            text_add(&texts[shift], crossings[i].text);
        }
        const struct pattern_text pattern = {crossings[i].pattern, strlen(crossings[i].pattern)};
        const struct recipe recipe = {&pattern, 1, .flags = crossings[i].flags};
        cr_expect(engines_agree(&engines, &recipe, ORACLE_NAIVE, texts, SHIFTS));
    }
    for (size_t shift = 0; shift < SHIFTS; shift++)
        text_free(&texts[shift]);
}

Test(edges, of_words_and_vectors)
{
    for (size_t edge = 32; edge <= 512; edge *= 2) {
        slide_across(edge, "");
        slide_across(edge, "ü");
    }
}

Test(edges, of_an_ascii_block)
{
    slide_across(BLOCK, "");
}

Test(edges, of_a_block_with_a_wide_character)
{
    slide_across(BLOCK, "ü");
}

Test(edges, a_carry_runs_through_whole_blocks)
{
    _Static_assert(2 * BLOCK <= 16384, "the runs below must cover a block");
    static const char *const patterns[] = {"ab*c", "a[^c]*c$", "^a(bb)*c", "ab{16000,}c",
                                           "ab{0,16383}c"};
    struct text text = {0};
    for (size_t run = 16382; run <= 16384; run++) {
        text_add(&text, "a");
        text_add_repeated(&text, "b", run);
        text_add(&text, "c\n");
    }
    const struct engines engines = engines_for_any_pattern();
    static const size_t counts[] = {3, 3, 2, 3, 2};
    for (size_t e = 0; e < engines.count; e++) {
        for (size_t i = 0; i < COUNT_OF(patterns); i++) {
            const struct search search = search_with_engine(patterns[i], 0, engines.items[e]);
            cr_expect_eq(emtb_count_lines(search.matcher, text.bytes, text.length, 0), counts[i],
                         "%s under engine %zu", patterns[i], e);
            search_free(search);
        }
    }
    text_free(&text);
}

Test(edges, of_valid_utf8)
{
    static const char leads[] = "\x80\xC1\xC2\xDF\xE0\xE1\xED\xEF\xF0\xF1\xF4\xF5";
    static const char seconds[] = "\x7F\x80\x8F\x90\x9F\xA0\xBF\xC0";
    static const char others[] = "\x7F\x80\xBF\xC0";
    static const char *const patterns[] = {"^.$", "^.{3}$", "^.{4}$", "\\w\\W\\W$",
                                           "[\\x{80}-\\x{7FE}\\x{D7FF}\\x{10000}\\x{10FFFF}]"};
    struct text text = {0};
    for (const char *lead = leads; *lead; lead++)
        for (const char *second = seconds; *second; second++)
            for (size_t i = 0; i < 16; i++)
                text_add_format(&text, "%c%c%c%c\n", *lead, *second, others[i / 4], others[i % 4]);
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        cr_expect(all_engines_agree(patterns[i], 0, &text));
    text_free(&text);
}

/* Clean text takes a quicker way through the decoder, which must notice the one exception. */
Test(edges, of_a_lone_oddity_in_cyrillic_text)
{
    static const char *const oddities[] = {"\xD1\xC0", "\xD1\x7F", "\xD1", "\x8F",
                                           "\xD2\x8F", "中",       "я"};
    struct text text = {0};
    for (size_t i = 0; i < 40 * COUNT_OF(oddities); i++) {
        text_add_repeated(&text, "ая", 50);
        text_add_repeated(&text, "a", i / COUNT_OF(oddities));
        text_add_format(&text, "%s\n", oddities[i % COUNT_OF(oddities)]);
    }
    cr_expect(all_engines_agree("^[aа-я]+$", 0, &text));
    cr_expect(all_engines_agree("a[^а-яa]$", 0, &text));
    text_free(&text);
}

/* The comparison puts each text against a page at its end and at its start, so the lengths bring
 * every alignment. Each length cuts the last character in another place. */
static void at_every_length(const char *pattern, unsigned flags, const char *unit)
{
    enum {
        LENGTHS = 200
    };
    struct text texts[LENGTHS] = {0};
    for (size_t length = 0; length < LENGTHS; length++) {
        text_add_repeated(&texts[length], unit, length);
        text_remove(&texts[length], length, SIZE_MAX);
    }
    const struct engines engines = all_engines();
    const struct recipe recipe = {&(struct pattern_text){pattern, strlen(pattern)}, 1,
                                  .flags = flags};
    cr_expect(engines_agree(&engines, &recipe, ORACLE_NAIVE, texts, LENGTHS));
    for (size_t length = 0; length < LENGTHS; length++)
        text_free(&texts[length]);
}

Test(guard_pages, ascii)
{
    at_every_length("needle", 0, "needle#");
    at_every_length("needle|haystack|pin", EMTB_IGNORE_CASE | EMTB_WHOLE_WORDS, "Haystack PIN\n");
    at_every_length("\\b[a-z]+qz[0-9]{3}$", 0, "abqz123\n#");
    at_every_length("b$", EMTB_CRLF, "\nab\r");
}

Test(guard_pages, cut_characters)
{
    at_every_length("😀é", 0, "😀é中");
    at_every_length("привет|中", EMTB_IGNORE_CASE | EMTB_WHOLE_WORDS, "ПРИВЕТ 中 ");
    at_every_length("\\w.\\b", 0, "\x98\x80я😀é\xF0\x9F");
    at_every_length("[\\x80-\\xff]{2}$", EMTB_BYTES, "aé\n😀");
}

Test(guard_pages, a_pattern_is_not_read_past_its_end)
{
    static const char pattern[] = "(?{~1-2,_3}[[:alpha:]é-я]\\x{4E2D}\\p{Lu}{1,2}(?i:😀|\\x41))";
    struct guard guard = {0};
    size_t accepted = 0;
    for (size_t length = 0; length < sizeof pattern; length++) {
        emtb_pattern *compiled =
            emtb_compile(guard_end(&guard, pattern, length), length, NULL, NULL);
        accepted += compiled != NULL;
        emtb_pattern_free(compiled);
    }
    cr_expect_eq(accepted, 2, "only the empty prefix and the whole are well formed");
    guard_free(&guard);
}
