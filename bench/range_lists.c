#include "range_lists.h"

#include "bench.h"
#include "texts.h"

const char *family_name(enum family family)
{
    static const char *const names[] = {"tildes", "bars", "both", "random"};
    return names[family];
}

size_t most_factors(void)
{
    return settings.check ? 32 : 1024;
}

struct text family_letters(size_t factors)
{
    struct random random = random_seeded(4);
    struct writer writer;
    write_dna(open_writer(&writer), &random, factors);
    return close_writer(&writer);
}

/* Leaves the first factor and the last unmarked, so that a match has both its ends. */
static void write_chain(FILE *out, char mark, size_t width, size_t step, size_t factors)
{
    for (size_t first = 2; first + width <= factors; first += step)
        fprintf(out, ",%c%zu-%zu", mark, first, first + width - 1);
}

static void write_random_ranges(FILE *out, struct random *random, size_t factors)
{
    bool *marked = NEW(&lasting, bool, factors *factors);
    for (size_t left = 2 * factors; left > 0;) {
        const size_t first = random_below(random, factors);
        const size_t last = random_below(random, factors);
        if (first > last || marked[first * factors + last])
            continue;
        marked[first * factors + last] = true;
        fprintf(out, ",%c%zu-%zu", left-- % 2 ? '~' : '_', first + 1, last + 1);
    }
}

const char *family_pattern(enum family family, size_t factors)
{
    struct random random = random_seeded(5);
    struct writer writer;
    FILE *out = open_writer(&writer);
    if (family == FAMILY_TILDES) {
        write_chain(out, '~', 3, 2, factors);
    } else if (family == FAMILY_BARS) {
        write_chain(out, '_', 2, 1, factors);
    } else if (family == FAMILY_BOTH) {
        write_chain(out, '~', 2, 1, factors);
        write_chain(out, '_', 4, 1, factors);
    } else {
        write_random_ranges(out, &random, factors);
    }
    fputc('}', out);
    const struct text letters = family_letters(factors);
    for (size_t k = 0; k < factors; k++) {
        const bool optional = family == FAMILY_RANDOM
                                  ? random_one_in(&random, 2)
                                  : family == FAMILY_BARS && k > 0 && k + 1 < factors;
        fprintf(out, "%c%s", letters.bytes[k], optional ? "?" : "");
    }
    /* Every range was written after a comma, the first one too. */
    return format("(?{%s)", close_writer(&writer).bytes + 1);
}
