#include "emtbgrep/output/json.h"

#include "cli/characters.h"
#include "cli/json.h"

/* The format has room for times, but output that is the same on every run is worth more. */
#define NO_TIME "{\"secs\":0,\"nanos\":0,\"human\":\"0.000000s\"}"

static void append(void *output, const char *bytes, size_t length)
{
    output_append(output, bytes, length);
}

static void put_base64(struct output *output, const char *bytes, size_t length)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < length; at += 3) {
        size_t count = length - at < 3 ? length - at : 3;
        uint32_t group = 0;
        for (size_t i = 0; i < count; i++)
            group |= (uint32_t)(unsigned char)bytes[at + i] << (16 - 8 * i);
        char encoded[] = {'=', '=', '=', '='};
        for (size_t i = 0; i <= count; i++)
            encoded[i] = digits[group >> (18 - 6 * i) & 63];
        output_append(output, encoded, sizeof encoded);
    }
}

/* In these two, the lead is all that comes before the value. */

static void put_data(struct output *output, const char *lead, const char *bytes, size_t length)
{
    output_string(output, lead);
    if (cli_is_utf8(bytes, length)) {
        output_string(output, "{\"text\":");
        cli_write_json_string(append, output, bytes, length);
        output_byte(output, '}');
    } else {
        output_string(output, "{\"bytes\":\"");
        put_base64(output, bytes, length);
        output_string(output, "\"}");
    }
}

static void put_number(struct output *output, const char *lead, uint64_t number)
{
    output_string(output, lead);
    output_number(output, number, 0);
}

static void open_message(const struct printer *printer, const char *type)
{
    output_string(printer->output, "{\"type\":\"");
    output_string(printer->output, type);
    put_data(printer->output, "\",\"data\":{\"path\":", printer->name, printer->name_length);
}

static void close_message(struct output *output)
{
    output_string(output, "}}\n");
}

static void begin(struct printer *printer)
{
    if (printer->begun)
        return;
    printer->begun = true;
    printer->begun_at = output_position(printer->output);
    open_message(printer, "begin");
    close_message(printer->output);
}

void json_line(struct printer *printer, const struct line *line)
{
    struct output *output = printer->output;
    begin(printer);
    open_message(printer, line->selected ? "match" : "context");
    put_data(output, ",\"lines\":", line->text, line->size);
    put_number(output, ",\"line_number\":", line->number);
    put_number(output, ",\"absolute_offset\":", line->offset);
    output_string(output, ",\"submatches\":[");
    const char *lead = "{\"match\":";
    emtb_span match;
    for (bool found = first_match(&printer->matches, line, &match); found;
         found = next_match(&printer->matches, &match)) {
        put_data(output, lead, line->text + match.start, match.end - match.start);
        if (printer->config->replacement) {
            const byte_array *text = &printer->replacer.text;
            replace_match(&printer->replacer, &printer->matches, line, match);
            put_data(output, ",\"replacement\":", text->items, text->count);
        }
        put_number(output, ",\"start\":", match.start);
        put_number(output, ",\"end\":", match.end);
        output_byte(output, '}');
        lead = ",{\"match\":";
        printer->match_count += line->selected;
    }
    output_byte(output, ']');
    close_message(output);
}

static void put_statistics(struct output *output, const struct statistics *statistics)
{
    put_number(output, ",\"stats\":{\"elapsed\":" NO_TIME ",\"searches\":", statistics->searches);
    put_number(output, ",\"searches_with_match\":", statistics->searches_with_match);
    put_number(output, ",\"bytes_searched\":", statistics->bytes_searched);
    put_number(output, ",\"bytes_printed\":", statistics->bytes_printed);
    put_number(output, ",\"matched_lines\":", statistics->matched_lines);
    put_number(output, ",\"matches\":", statistics->matches);
    output_byte(output, '}');
}

void json_end(struct printer *printer, uint64_t nul_offset, struct statistics *statistics)
{
    struct output *output = printer->output;
    begin(printer);
    statistics->bytes_printed += output_position(output) - printer->begun_at;
    open_message(printer, "end");
    output_string(output, ",\"binary_offset\":");
    if (nul_offset == NO_NUL)
        output_string(output, "null");
    else
        output_number(output, nul_offset, 0);
    put_statistics(output, statistics);
    close_message(output);
}

void json_summary(struct output *output, const struct statistics *statistics)
{
    output_string(output, "{\"type\":\"summary\",\"data\":{\"elapsed_total\":" NO_TIME);
    put_statistics(output, statistics);
    close_message(output);
}
