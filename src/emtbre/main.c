/* A command's output is gathered first and printed whole, so a refusal leaves none behind. */
#include <locale.h>

#include "cli/exit.h"
#include "cli/pattern_error.h"
#include "constructions/equivalence.h"
#include "constructions/words.h"
#include "emtbre/commands.h"
#include "emtbre/word_list.h"
#include "expansion/expand.h"
#include "system/bsd.h"

struct job {
    struct request request;
    struct workspace space;
    const struct tree *tree; /* NULL until the patterns are read */
    struct cli_text word_text;
    enum difference difference;
};

static void write_line(void *out, const char *word, size_t length)
{
    emtb_write_bytes(out, word, length);
    emtb_write_bytes(out, "\n", 1);
}

static struct automaton automaton_of(struct job *job)
{
    return emtb_position_automaton(emtb_linearize(&job->space, job->tree));
}

static struct display *display_of(struct job *job)
{
    /* JSON and DOT are UTF-8 in any locale. The locale gives the widths of characters. */
    const bool wanted = job->tree->utf8 || job->request.format != FORMAT_TEXT;
    const bool unicode = wanted && setlocale(LC_CTYPE, "C.UTF-8");
    return new_display(emtb_linearize(&job->space, job->tree), unicode);
}

static struct condenser *condenser_of_file(struct job *job)
{
    const struct word_list list =
        read_word_list(&job->space, job->request.word_file, &job->word_text);
    return emtb_condenser_of_words(&job->space, list.words, list.count);
}

static const struct tree *read_patterns(struct job *job)
{
    const struct request *request = &job->request;
    const struct tree *tree =
        emtb_parse(&job->space.arena, request->patterns, request->pattern_count, &request->options);
    if (request->command == COMMAND_CONDENSE)
        emtb_refuse_loops(&job->space, tree->root, request->patterns[0]);
    return tree;
}

static void run(void *context)
{
    struct job *job = context;
    const struct request *request = &job->request;
    struct writer *out = &job->space.output;
    if (request->word_file) {
        show_condensed(condenser_of_file(job), request);
        return;
    }
    job->tree = read_patterns(job);
    struct automaton automaton;
    switch (request->command) {
    case COMMAND_EXPLAIN:
        explain(display_of(job), request);
        break;
    case COMMAND_AUTOMATON:
        show_automaton(display_of(job), request);
        break;
    case COMMAND_ZPC:
        show_zpc(display_of(job));
        break;
    case COMMAND_EXPAND:
        emtb_write_expansion(&job->space, job->tree, request->syntax);
        emtb_write(out, "\n");
        break;
    case COMMAND_EQUIV:
        automaton = automaton_of(job);
        job->difference = emtb_compare_patterns(&automaton, out);
        emtb_write(out, job->difference == NO_DIFFERENCE ? "" : "\n");
        break;
    case COMMAND_WORDS:
        automaton = automaton_of(job);
        (void)emtb_visit_words(&automaton, EVERY_WORD, request->count, write_line, out);
        break;
    case COMMAND_CONDENSE:
        show_condensed(emtb_condenser_of_pattern(&job->space, job->tree, request->patterns[0]),
                       request);
        break;
    }
}

static void report_failure(const struct job *job)
{
    const emtb_error *error = &job->space.failure.error;
    const char *advice = error->status == EMTB_ERROR_LIMIT ? "; see LIMITS in emtbre(1)" : "";
    if (job->request.word_file) {
        warnx("%s: %s%s", word_file_name(job->request.word_file), error->message, advice);
        return;
    }
    if (job->tree) {
        warnx("%s%s", error->message, advice);
        return;
    }
    static const char *const ordinals[] = {"first pattern", "second pattern"};
    const struct pattern_text pattern = job->request.patterns[error->index];
    cli_show_pattern_error(job->request.pattern_count > 1 ? ordinals[error->index] : NULL,
                           pattern.text, pattern.length, error);
}

static int report_success(const struct job *job)
{
    const struct writer *out = &job->space.output;
    cli_write_stdout(out->bytes, out->length);
    const int status =
        cli_close_stdout(job->difference == NO_DIFFERENCE ? CLI_EXIT_YES : CLI_EXIT_NO);
    if (job->difference != NO_DIFFERENCE)
        warnx("only the %s pattern matches %s", job->difference == ONLY_FIRST ? "first" : "second",
              out->length > 1 ? "this line" : "the empty line");
    return status;
}

int main(int argc, char **argv)
{
    struct job job = {.request = read_request(argc, argv), .difference = NO_DIFFERENCE};
    emtb_workspace_open(&job.space, &job.request.options);
    int status = CLI_EXIT_TROUBLE;
    if (emtb_attempt(&job.space.failure, run, &job) == EMTB_OK)
        status = report_success(&job);
    else
        report_failure(&job);
    emtb_workspace_close(&job.space);
    free(job.word_text.bytes);
    return status;
}
