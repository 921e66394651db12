#include "library/fixture.h"

#include <inttypes.h>

struct search search_with_options(const char *pattern, const emtb_options *options)
{
    emtb_error error;
    struct search search = {emtb_compile(pattern, strlen(pattern), options, &error), NULL};
    cr_assert_not_null(search.pattern, "%.80s: %s", pattern, error.message);
    search.matcher = emtb_matcher_new(search.pattern);
    cr_assert_not_null(search.matcher);
    return search;
}

struct search search_with_engine(const char *pattern, unsigned flags, struct engine engine)
{
    emtb_options *options = options_for(&(struct recipe){.flags = flags}, engine);
    const struct search search = search_with_options(pattern, options);
    emtb_options_free(options);
    return search;
}

struct search search_for(const char *pattern, unsigned flags)
{
    return search_with_engine(pattern, flags, USUAL_ENGINE);
}

void search_free(struct search search)
{
    emtb_matcher_free(search.matcher);
    emtb_pattern_free(search.pattern);
}

void expect_spans(emtb_matcher *matcher, const char *subject, size_t length, const char *expected)
{
    struct text found = {0};
    text_clear(&found);
    emtb_span span;
    emtb_status status = emtb_find(matcher, subject, length, 0, &span);
    for (; status == EMTB_OK; status = emtb_find_next(matcher, &span))
        text_add_format(&found, "%s%zu-%zu", found.length ? " " : "", span.start, span.end);
    cr_expect_eq(status, EMTB_NO_MATCH);
    cr_expect_str_eq(found.bytes, expected, "expected \"%s\" but found \"%s\"", expected,
                     found.bytes);
    text_free(&found);
}

bool transcribe(void *context, const emtb_line *line)
{
    struct transcript *transcript = context;
    text_add_format(&transcript->text, "%" PRIu64 ":%" PRIu64 ":%.*s:%zu|", line->number,
                    line->offset, (int)line->length, line->text, line->ending);
    return transcript->stop_after == 0 || --transcript->stop_after > 0;
}

void expect_transcript(struct transcript *transcript, const char *expected)
{
    text_add(&transcript->text, "");
    cr_expect_str_eq(transcript->text.bytes, expected, "expected \"%s\" but visited \"%s\"",
                     expected, transcript->text.bytes);
    text_free(&transcript->text);
}
