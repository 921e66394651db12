/* The contracts of the functions that search buffers and streams of lines. */
#include "library/fixture.h"

static const unsigned unknown_flag = 1U << 20;

static const struct {
    const char *pattern;
    unsigned flags;
    unsigned line_flags;
    const char *text;
    size_t length;
    const char *visited;
} cases[] = {
    {"a", 0, 0, SIZED("a\nb\nca"), "0:0:a:1|0:4:ca:0|"},
    {"a", 0, EMTB_LINES_NUMBERED, SIZED("b\n\néa\n"), "3:3:éa:1|"},
    {"a", 0, EMTB_LINES_NUMBERED | EMTB_LINES_INVERTED, SIZED("b\n\na\nc"),
     "1:0:b:1|2:2::1|4:5:c:0|"},
    {"^$", 0, 0, SIZED("a\n"), ""},
    {"a\\sb", 0, 0, SIZED("a\nb\n"), ""},
    {"a$", 0, 0, SIZED("a\r\na\n"), "0:3:a:1|"},
    {"a$", EMTB_CRLF, 0, SIZED("a\r\na\r\r\na\na\r"), "0:0:a:2|0:7:a:1|"},
    {"a\\r$", EMTB_CRLF, 0, SIZED("a\r\na\n"), "0:0:a\r:1|"},
    {"^a.b$", EMTB_NUL_LINES, 0, SIZED("a\0b\0a\nb\0"), "0:4:a\nb:1|"},
    {"中", 0, 0, SIZED("\xE4\xB8\n\xAD\n中"), "0:5:中:0|"},
};

Test(lines, are_visited_with_their_places_and_endings)
{
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct search search = search_for(cases[i].pattern, cases[i].flags);
        struct transcript transcript = {0};
        cr_expect_eq(emtb_visit_lines(search.matcher, cases[i].text, cases[i].length,
                                      cases[i].line_flags, transcribe, &transcript),
                     *cases[i].visited ? EMTB_OK : EMTB_NO_MATCH);
        expect_transcript(&transcript, cases[i].visited);
        search_free(search);
    }
}

Test(lines, a_visitor_can_stop_the_search)
{
    const struct engines engines = all_engines();
    for (size_t e = 0; e < engines.count; e++) {
        const struct search search = search_with_engine("a", 0, engines.items[e]);
        for (unsigned flags = 0; flags <= EMTB_LINES_INVERTED; flags++) {
            struct transcript transcript = {.stop_after = 2};
            cr_expect_eq(emtb_visit_lines(search.matcher, SIZED("a\nb\na\nb\na\nb\n"), flags,
                                          transcribe, &transcript),
                         EMTB_STOPPED);
            expect_transcript(&transcript, flags ? "0:2:b:1|0:6:b:1|" : "0:0:a:1|0:4:a:1|");
        }
        cr_expect_eq(emtb_count_lines(search.matcher, SIZED("b\na"), 0), 1);
        search_free(search);
    }
}

Test(lines, an_unknown_flag_is_refused)
{
    const struct search search = search_for("a", 0);
    cr_expect_eq(emtb_visit_lines(search.matcher, SIZED("a"), unknown_flag, transcribe, NULL),
                 EMTB_ERROR_ARGUMENT);
    cr_expect_null(emtb_stream_new(search.matcher, unknown_flag, transcribe, NULL));
    search_free(search);
}

/* One stream serves for all the cuts, since finishing readies it for a new text. */
Test(streams, may_be_cut_anywhere)
{
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct search search = search_for(cases[i].pattern, cases[i].flags);
        struct transcript transcript = {0};
        emtb_stream *stream =
            emtb_stream_new(search.matcher, cases[i].line_flags, transcribe, &transcript);
        for (size_t first = 0; first <= cases[i].length; first++) {
            for (size_t second = first; second <= cases[i].length; second++) {
                const char *text = cases[i].text;
                cr_expect(emtb_stream_feed(stream, text, first) == EMTB_OK &&
                          emtb_stream_feed(stream, NULL, 0) == EMTB_OK &&
                          emtb_stream_feed(stream, text + first, second - first) == EMTB_OK &&
                          emtb_stream_feed(stream, text + second, cases[i].length - second) ==
                              EMTB_OK);
                cr_expect_eq(emtb_stream_finish(stream),
                             *cases[i].visited ? EMTB_OK : EMTB_NO_MATCH);
                expect_transcript(&transcript, cases[i].visited);
            }
        }
        emtb_stream_free(stream);
        search_free(search);
    }
}

Test(streams, visit_a_line_as_soon_as_it_ends_and_stay_stopped)
{
    const struct search search = search_for("a", 0);
    struct transcript transcript = {.stop_after = 2};
    emtb_stream *stream = emtb_stream_new(search.matcher, 0, transcribe, &transcript);
    cr_expect_eq(emtb_stream_feed(stream, SIZED("a\nba")), EMTB_OK);
    expect_transcript(&transcript, "0:0:a:1|");
    cr_expect_eq(emtb_stream_feed(stream, SIZED("\na\na")), EMTB_STOPPED);
    cr_expect_eq(emtb_stream_feed(stream, SIZED("a\n")), EMTB_STOPPED);
    cr_expect_eq(emtb_stream_finish(stream), EMTB_STOPPED);
    expect_transcript(&transcript, "0:2:ba:1|");

    cr_expect_eq(emtb_stream_feed(stream, SIZED("ca")), EMTB_OK);
    cr_expect_eq(emtb_stream_finish(stream), EMTB_OK);
    expect_transcript(&transcript, "0:0:ca:0|");
    emtb_stream_free(stream);
    search_free(search);
}

Test(streams, hold_a_line_up_to_the_limit_and_no_longer)
{
    emtb_options *options = emtb_options_new();
    emtb_options_set_limit(options, EMTB_LIMIT_LINE, 8);
    const struct search search = search_with_options("a", options);
    emtb_options_free(options);
    struct transcript transcript = {0};
    emtb_stream *stream = emtb_stream_new(search.matcher, 0, transcribe, &transcript);
    cr_expect_eq(emtb_stream_feed(stream, SIZED("a234")), EMTB_OK);
    cr_expect_eq(emtb_stream_feed(stream, SIZED("5678")), EMTB_OK);
    cr_expect_eq(emtb_stream_feed(stream, SIZED("\na2345678")), EMTB_OK);
    cr_expect_eq(emtb_stream_feed(stream, SIZED("9")), EMTB_ERROR_LIMIT);
    cr_expect_eq(emtb_stream_feed(stream, SIZED("\na\n")), EMTB_ERROR_LIMIT);
    cr_expect_eq(emtb_stream_finish(stream), EMTB_ERROR_LIMIT);
    expect_transcript(&transcript, "0:0:a2345678:1|");
    emtb_stream_free(stream);
    search_free(search);
}

Test(streams, count_offsets_past_four_gibibytes, .disabled = SANITIZED)
{
    enum {
        CHUNK = 1 << 17,
        CHUNKS = 1 << 15
    };
    struct text chunk = {0};
    text_add_repeated(&chunk, "#", CHUNK - 1);
    text_add(&chunk, "\n");
    const struct search search = search_for("quiz", 0);
    struct transcript transcript = {0};
    emtb_stream *stream =
        emtb_stream_new(search.matcher, EMTB_LINES_NUMBERED, transcribe, &transcript);
    for (size_t i = 0; i < CHUNKS; i++)
        emtb_stream_feed(stream, chunk.bytes, chunk.length);
    emtb_stream_feed(stream, SIZED("\nquiz"));
    cr_expect_eq(emtb_stream_finish(stream), EMTB_OK);
    expect_transcript(&transcript, "32770:4294967297:quiz:0|");
    emtb_stream_free(stream);
    search_free(search);
    text_free(&chunk);
}
