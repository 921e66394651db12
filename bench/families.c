/* Range lists that grow, against their expansions; and lists of words that grow, condensed. */
#include <string.h>

#include "base/bits.h"
#include "base/cpu.h"
#include "bench.h"
#include "condensed.h"
#include "library.h"
#include "pcre.h"
#include "range_lists.h"

enum {
    EXON_LENGTH = 12,
    FEWEST_EXONS = 6,
    MOST_EXONS = 18
};

/* Random DNA, in which one line in a hundred is the letters with a few short runs of pieces
 * deleted. Some of those deletions the pattern allows, and some it does not. */
static struct text text_for(struct text letters, size_t piece)
{
    const size_t size = smaller(settings.text_size, (size_t)4 << 20);
    struct random random = random_seeded(6);
    struct writer writer;
    FILE *out = open_writer(&writer);
    for (size_t line = 0; !ferror(out) && (size_t)ftell(out) < size; line++) {
        write_dna(out, &random, line % 100 ? 100 : 20);
        for (size_t k = 0; line % 100 == 0 && k < letters.length; k += piece) {
            fwrite(letters.bytes + k, 1, piece, out);
            if (random_one_in(&random, letters.length / piece))
                k += piece * random_between(&random, 1, 4);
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

    struct contest searching = {.text = text_for(family_letters(factors), 1)};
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

/* Every form of a gene in which any inner exon may be missing, but no two neighbours. */
static const char *splice_forms(struct text letters, size_t exons, size_t *count)
{
    struct writer writer;
    FILE *out = open_writer(&writer);
    *count = 0;
    for (size_t missing = 0; missing < bit_at(exons - 1); missing += 2) {
        if (missing & missing >> 1)
            continue;
        fputs((*count)++ ? "|" : "", out);
        for (size_t exon = 0; exon < exons; exon++)
            if (!(missing & bit_at(exon)))
                fwrite(letters.bytes + exon * EXON_LENGTH, 1, EXON_LENGTH, out);
    }
    return close_writer(&writer).bytes;
}

static void measure_condensed(size_t exons)
{
    const struct text letters = family_letters(exons * EXON_LENGTH);
    size_t count = 0;
    const struct query alternation = {splice_forms(letters, exons, &count), .portable = true};
    const struct query query = {.pattern = condensed_pattern(&lasting, alternation.pattern)};
    report_size("words", "words", count, (struct problem){0});
    report_size("alternation", "bytes", strlen(alternation.pattern), (struct problem){0});
    report_size("pattern", "bytes", strlen(query.pattern), (struct problem){0});

    struct contest searching = {.text = text_for(letters, EXON_LENGTH)};
    enter(&searching, library_lines(query));
    enter(&searching, pcre_lines(alternation, PCRE_JIT));
    struct entrant uncondensed = library_lines(alternation);
    uncondensed.name = "emtb-alternation";
    enter(&searching, uncondensed);
    hold(&searching);
    report_entrants(&searching, UNIT_THROUGHPUT);
    report_speed_up(&searching, PCRE_JIT_NAME);
}

void run_condensed(void)
{
    for (size_t exons = FEWEST_EXONS; exons <= (settings.check ? FEWEST_EXONS : MOST_EXONS);
         exons += 2)
        if (begin_row(format("splice/%zu", exons)))
            measure_condensed(exons);
    report_mean("", "condensed lists, against PCRE2-JIT on the alternation");
}
