#include "texts.h"

#include <ctype.h>
#include <err.h>
#include <string.h>

#include "base/bits.h"
#include "bench.h"
#include "cli/exit.h"
#include "process.h"
#include "syntax/dictionary.h"
#include "unicode/utf8.h"

#define DICTIONARY "/usr/share/dictd/gcide.dict.dz"

struct text first_lines(struct text text, size_t length)
{
    const char *end = length > 0 && length <= text.length
                          ? memchr(text.bytes + length - 1, '\n', text.length - length + 1)
                          : NULL;
    return end ? (struct text){text.bytes, (size_t)(end + 1 - text.bytes)} : text;
}

struct text read_text(const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        err(CLI_EXIT_TROUBLE, "%s", path);
    struct writer writer;
    FILE *out = open_writer(&writer);
    char buffer[1 << 16];
    for (size_t length = 0; (length = fread(buffer, 1, sizeof buffer, file)) > 0;)
        fwrite(buffer, 1, length, out);
    if (ferror(file))
        err(CLI_EXIT_TROUBLE, "%s", path);
    fclose(file);
    return close_writer(&writer);
}

void write_dna(FILE *out, struct random *random, size_t length)
{
    uint64_t bits = 0;
    for (size_t i = 0; i < length; i++, bits >>= 2) {
        if (i % 32 == 0)
            bits = random_next(random);
        putc_unlocked("ACGT"[bits & 3], out);
    }
}

/* A few lines hold a sequence that some case looks for, which chance alone would seldom supply. */
static void write_dna_line(FILE *out, struct random *random)
{
    static const char *const planted[] = {"TCAGAACGTGCATCGGATAC", "GTCAGGATCAGACGAT",
                                          "TTGACAGCTAGCTCAGTCCTAGGTATAAT",
                                          "ACCGATCGCAATCCATGCGTAAGCCTATGACGTACGCATA"};
    const char *sequence = random_one_in(random, 100) ? RANDOM_ITEM(random, planted) : "";
    const size_t before = random_below(random, 60);
    write_dna(out, random, before);
    fputs(sequence, out);
    write_dna(out, random, 100 - before - strlen(sequence));
    fputc('\n', out);
}

static void write_prose_line(FILE *out, struct random *random)
{
    static const char *const parts[] = {
        "the", "of",  "and",  "to",  "in", "re",   "con",  "at",    "er", "en", "ness",  "tion",
        "ing", "ous", "ship", "qu",  "st", "and",  "Lat",  "Gr",    "X",  "IV", "1828",  "7",
        "(",   ")",   "\"",   "sea", "un", "able", "wind", "North", "ly", "o",  "light", "house"};
    static const char *const gaps[] = {" ", " ", " ", " ", ", ", ", ", ", ", ". ", "; ", "-"};
    for (size_t words = random_below(random, 12); words > 0; words--) {
        for (size_t left = random_between(random, 1, 4); left > 0; left--)
            fputs(RANDOM_ITEM(random, parts), out);
        fputs(RANDOM_ITEM(random, gaps), out);
    }
    fputc('\n', out);
}

/* Each # becomes a digit, % a hexadecimal digit, * a number, and ? with the next character either
 * a number and that character or nothing. */
static void write_form(FILE *out, struct random *random, const char *form)
{
    for (; *form; form++) {
        if (*form == '#' || *form == '%') {
            putc_unlocked("0123456789abcdef"[random_below(random, *form == '#' ? 10 : 16)], out);
        } else if (*form == '*') {
            fprintf(out, "%zu", random_below(random, 256));
        } else if (*form == '?') {
            form++;
            if (random_one_in(random, 3))
                fprintf(out, "%zu%c", random_below(random, 60), *form);
        } else {
            putc_unlocked(*form, out);
        }
    }
}

static void write_log_line(FILE *out, struct random *random)
{
    static const char *const levels[] = {"INFO", "INFO", "INFO", "INFO", "DEBUG", "DEBUG", "WARN"};
    static const char *const messages[] = {
        "gateway: GET /orders/*/items answered 20# in *ms for 10.*.*.*",
        "gateway: GET /static/app-%%%%%%%%.js answered 304 in #ms for 10.*.*.*",
        "gateway: POST /login answered 40# in *ms for 172.16.*.*",
        "cache: evicted * keys from shard #, hit rate 0.##",
        "store: committed %%%%%%%%%%%%%%%% with * rows",
        "queue: job * took ?h?m?s on worker-#",
        "queue: lease of job * renewed for P?Y?M?DT?H?M?S",
        "billing: charged ?,###.## to account ########",
        "mail: sent notice * to user*@host#.example",
        "deploy: now running v#.*.* on node-%%%%",
    };
    write_form(out, random, "2024-0#-1#T0#:3#:2#.###Z ");
    fputs(random_one_in(random, 30) ? "ERROR" : RANDOM_ITEM(random, levels), out);
    fputc(' ', out);
    write_form(out, random, RANDOM_ITEM(random, messages));
    fputc('\n', out);
}

static struct text generate(void (*write_line)(FILE *, struct random *))
{
    struct random random = random_seeded(1);
    struct writer writer;
    FILE *out = open_writer(&writer);
    while (!ferror(out) && (size_t)ftell(out) < settings.text_size)
        write_line(out, &random);
    return close_writer(&writer);
}

/* The dictionary, as often as it takes, with a ? for each of its few bytes outside ASCII. */
static struct text english(void)
{
    struct writer writer;
    const char *const unpack[] = {"gzip", "-dc", DICTIONARY, NULL};
    const struct outcome outcome = run_process(unpack, 60, open_writer(&writer));
    const struct text dictionary = close_writer(&writer);
    if (outcome.status != 0 || dictionary.length == 0)
        errx(CLI_EXIT_TROUBLE, "cannot unpack %s, which Debian's dict-gcide holds", DICTIONARY);
    char *bytes = NEW(&lasting, char, settings.text_size + 1);
    for (size_t at = 0; at < settings.text_size; at += dictionary.length)
        memcpy(bytes + at, dictionary.bytes, smaller(dictionary.length, settings.text_size - at));
    for (size_t at = 0; at < settings.text_size; at++)
        if (bytes[at] & 0x80)
            bytes[at] = '?';
    bytes[settings.text_size - 1] = '\n';
    return (struct text){bytes, settings.text_size};
}

static uint32_t letter_index(char letter)
{
    return (uint32_t)(tolower(letter) - 'a');
}

static struct text transliterate(enum text_kind kind)
{
    const char *next = text_of_kind(TEXT_ENGLISH).bytes;
    uint8_t *bytes = NEW(&lasting, uint8_t, settings.text_size + MAX_UTF8_LENGTH + 2);
    size_t length = 0;
    for (; *next && length + 1 < settings.text_size; next++) {
        uint32_t code = (uint8_t)*next;
        if (isalpha(*next) && kind == TEXT_CYRILLIC) {
            code = (isupper(*next) ? 0x410 : 0x430) + letter_index(*next);
        } else if (isalpha(*next)) {
            code = 0x4E00 + 700 * letter_index(*next);
            code += isalpha(next[1]) ? 1 + 25 * letter_index(*++next) : 0;
        } else if (*next == ' ' && kind == TEXT_HAN) {
            continue;
        }
        length += utf8_encode(code, bytes + length);
    }
    bytes[length++] = '\n';
    return (struct text){(const char *)bytes, length};
}

struct text text_of_kind(enum text_kind kind)
{
    static struct text texts[TEXT_KIND_COUNT];
    if (texts[kind].bytes)
        return texts[kind];
    if (kind == TEXT_ENGLISH)
        texts[kind] = settings.check ? generate(write_prose_line) : english();
    else if (kind == TEXT_LOG || kind == TEXT_DNA)
        texts[kind] = generate(kind == TEXT_LOG ? write_log_line : write_dna_line);
    else
        texts[kind] = transliterate(kind);
    return texts[kind];
}

struct text word_list(size_t count)
{
    const struct text text = text_of_kind(TEXT_ENGLISH);
    struct random random = random_seeded(2);
    struct dictionary seen = {0};
    struct writer writer;
    FILE *out = open_writer(&writer);
    for (size_t tries = 0; seen.count < count; tries++) {
        if (tries > 100 * count)
            errx(CLI_EXIT_TROUBLE, "the text is too small to draw %zu words from", count);
        size_t start = random_below(&random, text.length);
        while (start > 0 && isalpha(text.bytes[start - 1]))
            start--;
        size_t length = 0;
        while (isalpha(text.bytes[start + length]))
            length++;
        if (length < 8)
            continue;
        char *word = memcpy(NEW(&lasting, char, length + 1), text.bytes + start, length);
        if (!random_one_in(&random, 20)) {
            const size_t changed = random_below(&random, length);
            word[changed] = (char)random_between(&random, 'a', 'z');
        }
        uint32_t unused = 0;
        if (!emtb_dictionary_find(&seen, word, length, &unused)) {
            emtb_dictionary_add(&lasting, &seen, word, length, 0);
            fprintf(out, "%s\n", word);
        }
    }
    return close_writer(&writer);
}

const struct text *cut_subjects(struct text text, size_t count)
{
    struct random random = random_seeded(3);
    struct text *subjects = NEW(&lasting, struct text, count);
    for (size_t i = 0; i < count; i++) {
        size_t start = random_below(&random, text.length - smaller(text.length - 1, 200));
        while (start > 0 && utf8_is_continuation((uint8_t)text.bytes[start]))
            start--;
        size_t end = smaller(start + random_between(&random, 20, 200), text.length);
        while (end > start + 1 && utf8_is_continuation((uint8_t)text.bytes[end]))
            end--;
        char *bytes = memcpy(NEW(&lasting, char, end - start + 1), text.bytes + start, end - start);
        for (char *ending = NULL; (ending = memchr(bytes, '\n', end - start));)
            *ending = ' ';
        subjects[i] = (struct text){bytes, end - start};
    }
    return subjects;
}
