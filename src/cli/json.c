#include "cli/json.h"

#include <string.h>

#include "cli/characters.h"

static void write_escape(cli_writer *writer, void *context, unsigned char byte)
{
    static const char named[] = "\"\\\b\f\n\r\t";
    static const char letters[] = "\"\\bfnrt";
    static const char digits[] = "0123456789abcdef";
    const char *name = memchr(named, byte, sizeof named - 1);
    if (name)
        writer(context, (char[]){'\\', letters[name - named]}, 2);
    else if (byte < 0x80)
        writer(context, (char[]){'\\', 'u', '0', '0', digits[byte >> 4], digits[byte & 15]}, 6);
    else
        writer(context, "\\ufffd", 6);
}

void cli_write_json_string(cli_writer *writer, void *context, const char *text, size_t length)
{
    writer(context, "\"", 1);
    size_t written = 0;
    for (size_t at = 0; at < length;) {
        unsigned char byte = (unsigned char)text[at];
        size_t plain = byte < 0x80 ? (size_t)(byte >= ' ' && byte != '"' && byte != '\\')
                                   : cli_character_length(text + at, length - at);
        at += plain;
        if (plain == 0) {
            writer(context, text + written, at - written);
            write_escape(writer, context, byte);
            written = ++at;
        }
    }
    if (written < length)
        writer(context, text + written, length - written);
    writer(context, "\"", 1);
}
