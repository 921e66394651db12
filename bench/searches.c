/* The sections that search with each case inside this process. */
#include "base/cpu.h"
#include "bench.h"
#include "library.h"
#include "pcre.h"

static void finish(struct contest *contest, const char *counted, enum unit unit)
{
    hold(contest);
    report_count(contest, counted);
    report_entrants(contest, unit);
}

void run_lines(void)
{
    struct search search;
    for (size_t next = 0; next_case(&next, &search);) {
        struct contest contest = {.text = search.text};
        enter(&contest, library_lines(search.query));
        enter(&contest, pcre_lines(search.query, PCRE_JIT));
        enter(&contest, pcre_lines(search.query, PCRE_INTERPRETER));
        enter(&contest, pcre_lines(search.query, PCRE_DFA));
        finish(&contest, "lines", UNIT_THROUGHPUT);
        report_speed_up(&contest, PCRE_JIT_NAME);
    }
    report_mean("tilde-bar/", "tilde-bar patterns, against PCRE2-JIT");
    report_mean("plain/", "plain patterns, against PCRE2-JIT");
    report_mean("own/", "your patterns, against PCRE2-JIT");
}

void run_kernels(void)
{
    static const emtb_kernel kernels[] = {EMTB_KERNEL_WORD, EMTB_KERNEL_STREAM};
    struct search search;
    for (size_t next = 0; next_case(&next, &search);) {
        struct contest contest = {.text = search.text};
        enter(&contest, library_lines(search.query));
        for (size_t k = 0; k < COUNT_OF(kernels); k++)
            for (emtb_isa isa = EMTB_ISA_PORTABLE; emtb_isa_name(isa); isa++)
                if (emtb_cpu_runs(isa))
                    enter(&contest, library_kernel(search.query, kernels[k], isa));
        finish(&contest, "lines", UNIT_THROUGHPUT);
    }
}

void run_subjects(void)
{
    struct search search;
    for (size_t next = 0; next_case(&next, &search);) {
        const struct text *subjects = cut_subjects(search.text, settings.subject_count);
        struct contest contest = {0};
        enter(&contest, library_subjects(search.query, subjects, false));
        enter(&contest, library_subjects(search.query, subjects, true));
        enter(&contest, pcre_subjects(search.query, subjects, PCRE_JIT));
        enter(&contest, pcre_subjects(search.query, subjects, PCRE_INTERPRETER));
        finish(&contest, "matches", UNIT_PER_SUBJECT);
        report_speed_up(&contest, PCRE_JIT_NAME);
    }
    report_mean("", "short subjects, against PCRE2-JIT");
}
