#include "emtbgrep/output/matches_alone.h"

#include "emtbgrep/output/pieces.h"

#define MATCHES_AT_ONCE 256
/* Most matches are this short, and copying a fixed size takes two instructions. */
#define SHORT_MATCH ((size_t)32)
#define SHORT_GAP ((size_t)96)

static void put_bare_matches(const struct printer *printer, const struct line *lines,
                             const emtb_span *match, const emtb_span *end)
{
    struct output *output = printer->output;
    const char *text = lines->text;
    char line_end = printer->config->format.line_end;
    size_t safe_end = lines->size > SHORT_MATCH ? lines->size - SHORT_MATCH : 0;
    while (match < end) {
        /* These are locals so that the stores do not make the compiler read them again. */
        char *bytes = output->bytes;
        size_t filled = output->length;
        size_t capacity = output->capacity;
        for (; match < end && capacity - filled > SHORT_MATCH + 1; match++) {
            size_t length = match->end - match->start;
            if (length > SHORT_MATCH || match->start >= safe_end)
                break;
            memcpy(bytes + filled, text + match->start, SHORT_MATCH);
            bytes[filled + length] = line_end;
            filled += length + (length > 0);
        }
        output->length = filled;
        if (match == end)
            break;
        if (match->start < match->end) {
            output_append(output, text + match->start, match->end - match->start);
            output_byte(output, line_end);
        }
        match++;
    }
}

/* Most gaps between matches are too short to be worth a call. */
static size_t count_endings(const struct query *query, const struct line *lines, size_t start,
                            size_t end)
{
    typedef signed char vector __attribute__((vector_size(16)));
    static const vector places = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    if (end - start > SHORT_GAP || lines->size - start < SHORT_GAP)
        return emtb_count_endings(query->pattern, lines->text + start, end - start);
    vector counts = {0};
    for (size_t at = 0; at < SHORT_GAP; at += sizeof counts) {
        vector bytes;
        memcpy(&bytes, lines->text + start + at, sizeof bytes);
        counts -= (bytes == (signed char)query->format.line_end) &
                  (places + (signed char)at < (signed char)(end - start));
    }
    uint64_t halves[2];
    memcpy(halves, &counts, sizeof halves);
    return (halves[0] + halves[1]) * 0x0101010101010101 >> 56;
}

/* The lines' number is that of the line at *counted, and both move on with the matches. */
static void put_matches(const struct printer *printer, struct line *lines, size_t *counted,
                        const emtb_span *matches, size_t count)
{
    if (count > 0 && !has_prefix(printer) && match_color(printer, lines).length == 0) {
        put_bare_matches(printer, lines, matches, matches + count);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        if (printer->config->line_numbers)
            lines->number += count_endings(printer->query, lines, *counted, matches[i].start);
        *counted = matches[i].start;
        if (matches[i].start < matches[i].end)
            put_match(printer, lines, lines->text + matches[i].start, matches[i]);
    }
}

/* A pattern that can run out of steps is never searched this way. */
static bool found(emtb_status status)
{
    return within_steps(status) && status == EMTB_OK;
}

static bool find_first_unstored(const struct printer *printer, const struct selection *selection,
                                emtb_span *match)
{
    size_t start = selection->matches_end;
    return start < selection->length &&
           found(find_in_lines(printer->query, printer->matcher, printer->matches.text + start,
                               selection->length - start, selection->one_line, match));
}

bool print_matches_alone(const struct printer *printer, const struct selection *selection,
                         uint64_t number)
{
    struct line lines = {printer->matches.text, selection->length, printer->matches.offset, number,
                         true};
    size_t counted = 0;
    put_matches(printer, &lines, &counted, selection->matches.items, selection->matches.count);

    emtb_span match;
    if (!find_first_unstored(printer, selection, &match))
        return selection->matches.count > 0;
    size_t start = selection->matches_end;
    for (bool more = true; more;) {
        emtb_span batch[MATCHES_AT_ONCE];
        size_t count = 0;
        for (; more && count < MATCHES_AT_ONCE;
             more = found(emtb_find_next(printer->matcher, &match)))
            batch[count++] = (emtb_span){start + match.start, start + match.end};
        put_matches(printer, &lines, &counted, batch, count);
    }
    return true;
}

bool has_match_alone(const struct printer *printer, const struct selection *selection)
{
    emtb_span match;
    return selection->matches.count > 0 || find_first_unstored(printer, selection, &match);
}
