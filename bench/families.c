/* Range lists that grow, against their expansions. */
#include <string.h>

#include "base/bits.h"
#include "base/cpu.h"
#include "bench.h"
#include "library.h"
#include "pcre.h"
#include "range_lists.h"

/* Random DNA, in which one line in a hundred is the letters with a few short runs deleted. Some of
 * those deletions the pattern allows, and some it does not. */
static struct text text_for(struct text letters)
{
    const size_t size = smaller(settings.text_size, (size_t)4 << 20);
    struct random random = random_seeded(6);
    struct writer writer;
    FILE *out = open_writer(&writer);
    for (size_t line = 0; !ferror(out) && (size_t)ftell(out) < size; line++) {
        write_dna(out, &random, line % 100 ? 100 : 20);
        for (size_t k = 0; line % 100 == 0 && k < letters.length; k++) {
            fputc(letters.bytes[k], out);
            if (random_one_in(&random, letters.length))
                k += random_between(&random, 1, 4);
        }
        fputc('\n', out);
    }
    return close_writer(&writer);
}

static void measure(enum family family, size_t factors)
{
    const struct query query = {.pattern = family_pattern(family, factors)};
    struct problem unexpanded;
    const struct query expansion = translate(query, EMTB_SYNTAX_PCRE, &unexpanded);
    report_size("pattern", "bytes", strlen(query.pattern), (struct problem){0});
    report_size("expansion", "bytes", expansion.pattern ? strlen(expansion.pattern) : 0,
                unexpanded);
    const struct entrant absent = {.name = PCRE_JIT_NAME, .problem = unexpanded};

    struct contest compiling = {0};
    enter(&compiling, library_compiler(query));
    enter(&compiling, expansion.pattern ? pcre_compiler(expansion) : absent);
    hold(&compiling);
    report_entrants(&compiling, UNIT_MILLISECONDS);

    struct contest searching = {.text = text_for(family_letters(factors))};
    enter(&searching, library_lines(query));
    enter(&searching, expansion.pattern ? pcre_lines(expansion, PCRE_JIT) : absent);
    /* The count is checked even where PCRE2 cannot follow. */
    enter(&searching, library_kernel(query, EMTB_KERNEL_WORD, emtb_cpu_best()));
    hold(&searching);
    report_entrants(&searching, UNIT_THROUGHPUT);
    report_speed_up(&searching, PCRE_JIT_NAME);
}

void run_families(void)
{
    for (enum family family = FAMILY_TILDES; family <= FAMILY_BOTH; family++)
        for (size_t factors = FEWEST_FACTORS; factors <= most_factors(); factors *= 2)
            if (begin_row(format("%s/%zu", family_name(family), factors)))
                measure(family, factors);
    report_mean("", "growing range lists, against PCRE2-JIT");
}
