#include "cli/encoding/bad_character.h"

#include <errno.h>

/* The most bytes in a character of any encoding. */
#define MAX_CHARACTER ((size_t)6)
/* How far a guess is tried, in bytes and in further bad characters. */
#define TRIAL_LENGTH ((size_t)128)
#define TRIAL_ERRORS ((size_t)3)
/* TSCII makes the most of a byte: four characters of three bytes. */
#define TRIAL_ROOM (16 * TRIAL_LENGTH)

/* Converts to nowhere, advancing *text. Returns 0 or an errno value. */
static int try_converting(iconv_t converter, char **text, size_t length)
{
    char output[TRIAL_ROOM];
    size_t room = sizeof output;
    return iconv(converter, text, &length, &(char *){output}, &room) == (size_t)-1 ? errno : 0;
}

static void reset(iconv_t converter)
{
    (void)iconv(converter, NULL, NULL, NULL, NULL);
}

/* ---- The survey ---- */

/* It is the second letter that tells, as a mark may come with the first. */
static size_t measure_unit(const char *encoding)
{
    iconv_t encoder = iconv_open(encoding, "UTF-8");
    if (!converter_is_open(encoder))
        return 1;
    size_t size = 0;
    for (int round = 0; round < 2; round++) {
        char letter = 'a';
        char encoded[4 * MAX_CHARACTER];
        size_t room = sizeof encoded;
        (void)iconv(encoder, &(char *){&letter}, &(size_t){1}, &(char *){encoded}, &room);
        size = sizeof encoded - room;
    }
    (void)iconv_close(encoder);
    return size ? size : 1;
}

static int16_t meaning_alone(iconv_t converter, uint8_t byte)
{
    char output[4 * MAX_CHARACTER];
    char *next = output;
    size_t room = sizeof output;
    reset(converter);
    if (iconv(converter, &(char *){(char *)&byte}, &(size_t){1}, &next, &room) == (size_t)-1)
        return errno != EINVAL ? BYTE_OTHER : byte == '\33' ? BYTE_SHIFTS : BYTE_LEADS;
    (void)iconv(converter, NULL, NULL, &next, &room);
    return next == output ? BYTE_SHIFTS : next == output + 1 ? (uint8_t)output[0] : BYTE_OTHER;
}

bool survey_encoding(struct encoding_survey *survey, const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (!converter_is_open(converter))
        return false;
    *survey = (struct encoding_survey){.unit = measure_unit(encoding), .line_feed = -1};
    for (int byte = 0; byte <= UINT8_MAX && survey->unit == 1; byte++) {
        int16_t meaning = survey->alone[byte] = meaning_alone(converter, (uint8_t)byte);
        survey->shifts |= meaning == BYTE_SHIFTS;
        survey->multibyte |= meaning == BYTE_LEADS;
        if (meaning == '\n')
            survey->line_feed = byte;
    }
    (void)iconv_close(converter);
    return true;
}

/* ---- Measuring ---- */

/* The bytes at the start of the text that no ASCII character below the given one interrupts, nor a
 * shift. The first always counts. */
static size_t length_before(const struct encoding_survey *survey, int below, const char *text,
                            size_t length)
{
    for (size_t at = 1; at < length; at++) {
        int meaning = survey->alone[(uint8_t)text[at]];
        if (meaning == BYTE_SHIFTS || (meaning >= 0 && meaning < below))
            return at;
    }
    return length;
}

/* The most that one bad character can take. An ASCII character may be its second byte, but it may
 * also be the text that follows, which matters more. Under a shift, the same bytes are not ASCII.
 */
static size_t longest_possible(const struct encoding_survey *survey, const char *text,
                               size_t length)
{
    if (survey->alone[(uint8_t)text[0]] == BYTE_SHIFTS)
        return 1;
    return length_before(survey, survey->shifts ? '!' : 0x80, text,
                         length < MAX_CHARACTER ? length : MAX_CHARACTER);
}

/* How many bytes the converter needs to see before it refuses them. */
static size_t length_refused(iconv_t converter, char *text, size_t most)
{
    size_t length = 1;
    while (length < most && try_converting(converter, &(char *){text}, length) == EINVAL)
        length++;
    return length;
}

static size_t count_errors(const struct encoding_survey *survey, iconv_t converter, char *text,
                           const char *end, bool cut)
{
    size_t errors = 0;
    for (; errors < TRIAL_ERRORS && text < end; errors++) {
        int error = try_converting(converter, &text, (size_t)(end - text));
        if (error == 0 || (error == EINVAL && cut))
            break;
        if (text < end)
            text += length_refused(converter, text,
                                   longest_possible(survey, text, (size_t)(end - text)));
    }
    reset(converter);
    return errors;
}

/* A converter may refuse a pair at its first byte, or see the next character's first byte before
 * it refuses a stray one. Reading out of step shows by the end of the word at the latest, where
 * a byte is left over, so the length that leaves the fewest errors up to there is taken. */
static size_t best_length(const struct encoding_survey *survey, iconv_t converter, char *text,
                          size_t word, size_t most)
{
    size_t refused = length_refused(converter, text, most);
    size_t best = refused;
    bool cut = word == TRIAL_LENGTH;
    size_t fewest = count_errors(survey, converter, text + best, text + word, cut);
    for (size_t length = 1; fewest > 0 && (length < refused || length <= 2); length++) {
        size_t errors = length == refused
                            ? fewest
                            : count_errors(survey, converter, text + length, text + word, cut);
        if (errors < fewest) {
            fewest = errors;
            best = length;
        }
    }
    return best;
}

size_t bad_character_length(const struct encoding_survey *survey, iconv_t converter, char *text,
                            size_t length, bool final)
{
    if (survey->unit > 1)
        return length >= survey->unit ? survey->unit : final ? length : 0;
    if (!survey->shifts && !survey->multibyte)
        return 1;
    /* No encoding puts a byte below the digits within a character, unless it shifts. */
    size_t word = length_before(survey, survey->shifts ? '!' : '0', text,
                                length < TRIAL_LENGTH ? length : TRIAL_LENGTH);
    if (word == length && word < TRIAL_LENGTH && !final)
        return 0;
    size_t most = longest_possible(survey, text, word);
    return most == 1        ? 1
           : survey->shifts ? length_refused(converter, text, most)
                            : best_length(survey, converter, text, word, most);
}
