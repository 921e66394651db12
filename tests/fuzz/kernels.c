/* Input: a recipe; a byte that picks an engine; a byte that stretches the text; patterns, each
 * ended by a tab or, for the last, by LF; and the text. The engine must agree with the naive
 * matcher. */
#include <string.h>

#include "base/bits.h"
#include "engine/stream/program.h" /* only for BLOCK */
#include "fuzz/fuzz.h"
#include "support/compare.h"

enum {
    HEADER_BYTES = RECIPE_BYTES + 2,
    MAX_PATTERNS = 48,      /* enough for keys to wake their rules */
    MAX_NAIVE_STEPS = 60000 /* to keep runs short */
};

/* Short inputs reach the edges of vectors and blocks by padding, or by saying the text again. */
static struct text stretched(uint8_t how, const char *bytes, size_t length)
{
    static const size_t edges[] = {0, 0, 0, 0, 64, 256, 512, BLOCK};
    const size_t edge = edges[how % 8];
    struct text text = {0};
    text_clear(&text);
    if (how & 8)
        text_add_repeated(&text, "#", edge - smaller(edge, how / 16));
    do
        text_add_bytes(&text, bytes, length);
    while (length > 0 && text.length < edge);
    return text;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < HEADER_BYTES)
        return 0;
    struct pattern_text patterns[MAX_PATTERNS];
    struct recipe recipe = recipe_from(data);
    recipe.patterns = patterns;
    const char *next = (const char *)data + HEADER_BYTES;
    const char *end = (const char *)data + size;
    for (bool more = true; more && recipe.count < MAX_PATTERNS;) {
        const char *start = next;
        while (next < end && *next != '\t' && *next != '\n')
            next++;
        patterns[recipe.count++] = (struct pattern_text){start, (size_t)(next - start)};
        more = next < end && *next++ == '\t';
    }

    const struct engines all = all_engines();
    const struct engines one = {{all.items[data[RECIPE_BYTES] % all.count]}, 1};
    struct text text = stretched(data[RECIPE_BYTES + 1], next, (size_t)(end - next));
    struct naive *naive = naive_for(&recipe);
    if (naive && naive_cost(naive) * (text.length + 100) <= MAX_NAIVE_STEPS)
        REQUIRE(engines_agree(&one, &recipe, ORACLE_NAIVE, &text, 1));
    naive_free(naive);
    text_free(&text);
    return 0;
}
