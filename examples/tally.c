/* tally PATTERN: counts how often each match occurs in standard input.
 *
 *     cc tally.c $(pkg-config --cflags --libs emtb) -o tally
 *     ./tally '\<P(?_(\d+Y)?(\d+M)?(\d+D)?)\>' < contracts.txt */
#include <emtb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct match {
    char *bytes;
    size_t length;
};

struct tally {
    emtb_matcher *matcher;
    struct match *matches;
    size_t count;
    size_t capacity;
};

static _Noreturn void fail(const char *message)
{
    fprintf(stderr, "tally: %s\n", message);
    exit(2);
}

static void *need(void *memory)
{
    if (!memory)
        fail(emtb_status_message(EMTB_ERROR_MEMORY));
    return memory;
}

static void keep(struct tally *tally, const char *bytes, size_t length)
{
    if (tally->count == tally->capacity) {
        tally->capacity = 2 * tally->capacity + 16;
        tally->matches = need(realloc(tally->matches, tally->capacity * sizeof *tally->matches));
    }
    tally->matches[tally->count++] =
        (struct match){memcpy(need(malloc(length)), bytes, length), length};
}

/* The stream picks out the lines that match; only those are searched again for their spans. */
static bool keep_matches(void *context, const emtb_line *line)
{
    struct tally *tally = context;
    emtb_span span;
    emtb_status status = emtb_find(tally->matcher, line->text, line->length, 0, &span);
    for (; status == EMTB_OK; status = emtb_find_next(tally->matcher, &span))
        if (span.end > span.start)
            keep(tally, line->text + span.start, span.end - span.start);
    if (status < 0)
        fail(emtb_status_message(status));
    return true;
}

static void search_input(struct tally *tally)
{
    emtb_stream *stream = need(emtb_stream_new(tally->matcher, 0, keep_matches, tally));
    char chunk[1 << 16];
    size_t length = 0;
    do
        length = fread(chunk, 1, sizeof chunk, stdin);
    while (emtb_stream_feed(stream, chunk, length) == EMTB_OK && length == sizeof chunk);
    const emtb_status status = emtb_stream_finish(stream);
    emtb_stream_free(stream);
    if (status < 0 || ferror(stdin))
        fail(status < 0 ? emtb_status_message(status) : "cannot read standard input");
}

static int compare(const void *left, const void *right)
{
    const struct match *a = left;
    const struct match *b = right;
    const int order = memcmp(a->bytes, b->bytes, a->length < b->length ? a->length : b->length);
    return order ? order : (a->length > b->length) - (a->length < b->length);
}

static void print_and_free(struct match *matches, size_t count)
{
    if (count > 0)
        qsort(matches, count, sizeof *matches, compare);
    for (size_t i = 0, times = 1; i < count; i++, times++) {
        if (i + 1 == count || compare(&matches[i], &matches[i + 1]) != 0) {
            printf("%zu ", times);
            fwrite(matches[i].bytes, 1, matches[i].length, stdout);
            putchar('\n');
            times = 0;
        }
        free(matches[i].bytes);
    }
    free(matches);
}

int main(int argc, char **argv)
{
    if (argc != 2)
        fail("usage: tally PATTERN < FILE");
    emtb_options *options = need(emtb_options_new());
    emtb_options_set_flags(options, EMTB_NEED_SPANS | EMTB_CRLF);
    emtb_error error;
    emtb_pattern *pattern = emtb_compile(argv[1], strlen(argv[1]), options, &error);
    emtb_options_free(options);
    if (!pattern) {
        fprintf(stderr, "tally: at byte %zu of the pattern: %s\n", error.offset, error.message);
        return 2;
    }

    struct tally tally = {.matcher = need(emtb_matcher_new(pattern))};
    search_input(&tally);
    print_and_free(tally.matches, tally.count);
    emtb_matcher_free(tally.matcher);
    emtb_pattern_free(pattern);
    if (fflush(stdout) != 0 || ferror(stdout))
        fail("cannot write standard output");
    return tally.count == 0;
}
