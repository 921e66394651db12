/* The time and memory that compiling takes. */
#include "bench.h"
#include "library.h"
#include "pcre.h"
#include "range_lists.h"

static void measure(struct query query)
{
    struct contest contest = {0};
    enter(&contest, library_compiler(query));
    enter(&contest, pcre_compiler(query));
    report_library_size(contest.entrants[0]);
    report_pcre_size(contest.entrants[1]);
    hold(&contest);
    report_entrants(&contest, UNIT_MILLISECONDS);
}

void run_compile(void)
{
    struct search search;
    for (size_t next = 0; next_case(&next, &search);)
        measure(search.query);
}

void run_large(void)
{
    static const struct {
        const char *name;
        const char *pattern;
    } cases[] = {
        {"long-gap", ".{0,10000}x"},
        {"excerpt", "[^.]{0,90}word[^.]{0,90}"},
        {"long-word", "\\w{500}"},
        {"optional-run", "^(a?){1000}a{1000}$"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        if (begin_row(cases[i].name))
            measure((struct query){.pattern = cases[i].pattern, .portable = true, .unicode = true});
    if (begin_row("2000-ranges"))
        measure((struct query){.pattern = family_pattern(FAMILY_RANDOM, 1000)});
}
