/* The algebra of sets, against an array of booleans. */
#include <criterion/criterion.h>

#include "support/random.h"
#include "unicode/charset.h"

enum {
    BYTES = 256
};

static struct failure failure;
static struct arena arena = {.failure = &failure, .limit = SIZE_MAX};

static void free_arena(void)
{
    emtb_arena_free(&arena);
}

TestSuite(charset, .fini = free_arena);

static void add_random_interval(struct random *random, struct charset_builder *builder, bool *model)
{
    const size_t first = random_below(random, BYTES);
    const size_t last = random_between(random, first, first + 8 < BYTES ? first + 8 : BYTES - 1);
    emtb_charset_add_interval(builder, first, last);
    for (size_t code = first; code <= last; code++)
        model[code] = true;
}

static void change_at_random(struct random *random, struct charset_builder *builder, bool *model)
{
    struct charset_builder other = {.arena = &arena};
    switch (random_below(random, 6)) {
    case 0:
        emtb_charset_complement(builder, false);
        for (size_t code = 0; code < BYTES; code++)
            model[code] = !model[code];
        break;
    case 1:
        emtb_charset_close_case(builder, false);
        for (size_t upper = 'A', lower = 'a'; upper <= 'Z'; upper++, lower++)
            model[upper] = model[lower] = model[upper] || model[lower];
        break;
    case 2:
        for (size_t left = random_below(random, 5); left > 0; left--)
            add_random_interval(random, &other, model);
        emtb_charset_add(builder, emtb_charset_built(&other));
        break;
    default:
        add_random_interval(random, builder, model);
    }
}

Test(charset, random_operations_agree_with_the_model)
{
    struct random random = random_seeded(1);
    struct charset_builder builder = {.arena = &arena};
    for (size_t round = scaled_rounds(3000); round > 0; round--) {
        bool model[BYTES + 1] = {0};
        emtb_charset_clear(&builder);
        for (size_t left = random_below(&random, 20); left > 0; left--)
            change_at_random(&random, &builder, model);

        const struct charset set = emtb_charset_built(&builder);
        size_t faults = 0;
        for (size_t i = 1; i < set.count; i++)
            faults += set.intervals[i - 1].last + 1 >= set.intervals[i].first;
        for (uint32_t code = 0; code < BYTES; code++) {
            faults += emtb_charset_has(set, code) != model[code];
            faults += emtb_charset_meets(set, code, code + 1) != (model[code] || model[code + 1]);
        }
        cr_assert_eq(faults, 0, "in round %zu", round);
    }
}

Test(charset, a_complement_in_utf8_ends_with_the_invalid_byte)
{
    struct charset_builder builder = {.arena = &arena};
    emtb_charset_add_interval(&builder, 0, MAX_CODE_POINT);
    emtb_charset_complement(&builder, true);
    const struct charset set = emtb_charset_built(&builder);
    cr_assert(set.count == 1 && set.intervals[0].first == INVALID_BYTE &&
              set.intervals[0].last == INVALID_BYTE);
    emtb_charset_add_interval(&builder, 0, MAX_CODE_POINT);
    emtb_charset_complement(&builder, true);
    cr_assert_eq(emtb_charset_built(&builder).count, 0);
}

/* The members are the bits of a small number, so every pair of sets can be tried. */
static struct charset set_of_bits(unsigned bits)
{
    struct charset_builder builder = {.arena = &arena};
    for (uint32_t code = 0; bits >> code; code++)
        if (bits >> code & 1)
            emtb_charset_add_interval(&builder, code, code);
    return emtb_charset_built(&builder);
}

Test(charset, comparisons_agree_with_those_of_bits)
{
    size_t faults = 0;
    for (unsigned a = 0; a < 64; a++) {
        for (unsigned b = 0; b < 64; b++) {
            faults += emtb_charsets_apart(set_of_bits(a), set_of_bits(b)) != ((a & b) == 0);
            faults += emtb_charset_includes(set_of_bits(a), set_of_bits(b)) != ((a & b) == b);
            faults += emtb_charsets_equal(set_of_bits(a), set_of_bits(b)) != (a == b);
        }
    }
    cr_assert_eq(faults, 0);
}
