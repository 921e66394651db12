/* libemtb: regular expressions extended with multi-tilde-bar operators. See emtb(3).
 *
 * Compile a pattern once and share it between threads; give each thread its own matcher, which
 * holds all the scratch memory of a search. Text is a pointer and a length: it may hold NUL, it is
 * never read past its end, and the pointer may be NULL when the length is 0.
 *
 * Enumerations may gain values, and emtb_line may gain members at its end. */
#ifndef EMTB_H
#define EMTB_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define EMTB_API __attribute__((visibility("default")))
#else
#define EMTB_API
#endif

/* The library's version, as "MAJOR.MINOR.PATCH". */
EMTB_API const char *emtb_version(void);

/* ---- Statuses and errors ---- */

/* Every error is negative. */
typedef enum emtb_status {
    EMTB_OK = 0,
    EMTB_NO_MATCH = 1,           /* no match, or no further one */
    EMTB_STOPPED = 2,            /* a visitor asked to stop */
    EMTB_ERROR_SYNTAX = -1,      /* the pattern is malformed */
    EMTB_ERROR_UNSUPPORTED = -2, /* well formed but refused, such as recursion */
    EMTB_ERROR_LIMIT = -3,
    EMTB_ERROR_MEMORY = -4,
    EMTB_ERROR_ARGUMENT = -5 /* the call breaks the function's contract */
} emtb_status;

/* Why a pattern was refused. */
typedef struct emtb_error {
    emtb_status status;
    size_t index;      /* which of the patterns */
    size_t offset;     /* of the cause within that pattern, in bytes */
    char message[256]; /* one line, ended by NUL */
    size_t whole_list; /* not 0 if no one of several patterns is to blame; index is then 0 */
    size_t reserved[3];
} emtb_error;

/* A constant description of a status. */
EMTB_API const char *emtb_status_message(emtb_status status);

/* ---- Options ---- */

/* Wherever options are read, NULL stands for the defaults. */
typedef struct emtb_options emtb_options;

typedef enum emtb_dialect {
    EMTB_DIALECT_DEFAULT,
    EMTB_DIALECT_EXTENDED, /* grep -E */
    EMTB_DIALECT_BASIC,    /* grep -G */
    EMTB_DIALECT_FIXED,    /* grep -F */
    EMTB_DIALECT_PERL      /* grep -P: PCRE2's syntax, and its choice of match */
} emtb_dialect;

typedef enum emtb_flag {
    EMTB_IGNORE_CASE = 1 << 0,
    EMTB_WHOLE_WORDS = 1 << 1, /* no word character touches either end of a match */
    EMTB_WHOLE_LINES = 1 << 2, /* a match is a whole line or subject */
    EMTB_BYTES = 1 << 3,       /* a character is a byte, not UTF-8 */
    EMTB_CRLF = 1 << 4,        /* CR before LF is line ending, unless the pattern names a CR */
    EMTB_NUL_LINES = 1 << 5,   /* lines end in NUL, not LF */
    EMTB_NEED_SPANS = 1 << 6,  /* refuse now what emtb_find would refuse later */
    EMTB_NO_FILTERS = 1 << 7,  /* run the kernel on every byte: for tests and measurement */
    EMTB_MULTILINE = 1 << 8,   /* a subject holds lines: ^ and $ hold at each, and . stays in one */
    EMTB_STRICT_END = 1 << 9,  /* Perl's $ does not also hold before a final LF */
    EMTB_SMART_CASE = 1 << 10, /* ignore case unless a pattern names a capital letter */
    EMTB_VALID_ONLY = 1 << 11, /* nothing matches a byte that is not UTF-8 */
    EMTB_BACKTRACK = 1 << 12   /* accept back-references and atomic groups, which are not linear */
} emtb_flag;

typedef enum emtb_null_rule {
    EMTB_NULL_SPLIT,
    EMTB_NULL_TILING,
    EMTB_NULL_ENDS
} emtb_null_rule;

typedef enum emtb_isa {
    EMTB_ISA_AUTO,
    EMTB_ISA_PORTABLE,
    EMTB_ISA_AVX2,
    EMTB_ISA_AVX512,
    EMTB_ISA_NEON
} emtb_isa;

typedef enum emtb_kernel {
    EMTB_KERNEL_AUTO,
    EMTB_KERNEL_WORD,   /* one bit for each position */
    EMTB_KERNEL_STREAM, /* one bit for each character of text */
    EMTB_KERNEL_TRIE    /* lists of plain strings; any other pattern is refused */
} emtb_kernel;

typedef enum emtb_limit {
    EMTB_LIMIT_MEMORY, /* bytes in a compiled pattern; 256 MiB by default */
    EMTB_LIMIT_LINE,   /* bytes in a line that an emtb_stream holds; 2 GiB */
    EMTB_LIMIT_OUTPUT, /* bytes in an expansion; 64 MiB */
    EMTB_LIMIT_STEPS   /* of backtracking in a line, for each of its bytes and 1,000 more; 10,000 */
} emtb_limit;

/* Options with the default values, or NULL if memory ran out. */
EMTB_API emtb_options *emtb_options_new(void);
EMTB_API void emtb_options_free(emtb_options *options);

/* A setter given an unknown value returns EMTB_ERROR_ARGUMENT and changes nothing. */
EMTB_API emtb_status emtb_options_set_dialect(emtb_options *options, emtb_dialect dialect);
/* Replaces the flags with an OR of emtb_flag values. */
EMTB_API emtb_status emtb_options_set_flags(emtb_options *options, unsigned flags);
EMTB_API emtb_status emtb_options_set_null_rule(emtb_options *options, emtb_null_rule rule);
EMTB_API emtb_status emtb_options_set_limit(emtb_options *options, emtb_limit limit, size_t value);
EMTB_API emtb_status emtb_options_set_kernel(emtb_options *options, emtb_kernel kernel);
/* Returns EMTB_ERROR_UNSUPPORTED if this build or this processor lacks the instruction set. */
EMTB_API emtb_status emtb_options_set_isa(emtb_options *options, emtb_isa isa);

/* "auto", "portable", "avx2", "avx512" or "neon"; NULL for an unknown value. */
EMTB_API const char *emtb_isa_name(emtb_isa isa);
/* "auto", "word", "stream" or "trie"; NULL for an unknown value. */
EMTB_API const char *emtb_kernel_name(emtb_kernel kernel);
/* "split", "tiling" or "ends"; NULL for an unknown value. */
EMTB_API const char *emtb_null_rule_name(emtb_null_rule rule);

/* ---- A caller's own Null function ---- */

/* A concatenation that carries tildes or bars. Its factors count from 1. */
typedef struct emtb_product emtb_product;

typedef enum emtb_mark {
    EMTB_MARK_NONE,
    EMTB_MARK_TILDE,
    EMTB_MARK_BAR
} emtb_mark;

/* Says whether factors first to last may be skipped. It is called while compiling, for a run only
 * after all the runs inside it, and again for each way that assertions can change the bases. */
typedef bool emtb_null_function(void *context, const emtb_product *product, size_t first,
                                size_t last);

/* The function takes the place of the null rule; NULL brings the rule back. */
EMTB_API void emtb_options_set_null_function(emtb_options *options, emtb_null_function *function,
                                             void *context);

/* For use within a Null function. A run out of range has no mark, base or Null. */
EMTB_API size_t emtb_product_factors(const emtb_product *product);
EMTB_API emtb_mark emtb_product_mark(const emtb_product *product, size_t first, size_t last);
/* Whether the factor alone matches the empty word. */
EMTB_API bool emtb_product_base(const emtb_product *product, size_t factor);
/* The answer already given for a run inside the one being asked about. */
EMTB_API bool emtb_product_null(const emtb_product *product, size_t first, size_t last);

/* ---- Patterns ---- */

typedef struct emtb_pattern emtb_pattern;

/* In place of an offset or a number that there is not. */
#define EMTB_UNSET SIZE_MAX

/* Returns the compiled pattern, or NULL with the cause in *error, if error is not NULL. It keeps
 * no pointer to the text or the options. */
EMTB_API emtb_pattern *emtb_compile(const char *text, size_t length, const emtb_options *options,
                                    emtb_error *error);
/* Compiles the union of count patterns; a union of none matches nothing. If lengths is NULL the
 * texts end in NUL. */
EMTB_API emtb_pattern *emtb_compile_many(const char *const *texts, const size_t *lengths,
                                         size_t count, const emtb_options *options,
                                         emtb_error *error);
/* Free a pattern's matchers and streams first. */
EMTB_API void emtb_pattern_free(emtb_pattern *pattern);

typedef enum emtb_trait {
    EMTB_TRAIT_NON_ASCII, /* it names a character outside ASCII */
    EMTB_TRAIT_CR,        /* it names a carriage return */
    EMTB_TRAIT_LAZY,     /* it has a lazy quantifier outside Perl's dialect, so spans are refused */
    EMTB_TRAIT_ANCHORED, /* cutting a line in two may make a match where it had none */
    EMTB_TRAIT_BOM,      /* it names U+FEFF or, in byte mode, the bytes of a byte-order mark */
    EMTB_TRAIT_READS_NUL,  /* one of its sets holds NUL */
    EMTB_TRAIT_NEEDS_LF,   /* every match holds a line feed */
    EMTB_TRAIT_BACKTRACKS, /* a search may stop at EMTB_LIMIT_STEPS */
    EMTB_TRAIT_READS_LF    /* one of its sets holds LF */
} emtb_trait;

EMTB_API bool emtb_pattern_has(const emtb_pattern *pattern, emtb_trait trait);
/* How many capturing groups it has. They are numbered from 1, through all its patterns. */
EMTB_API size_t emtb_pattern_groups(const emtb_pattern *pattern);
/* The number of the first group of that name, or EMTB_UNSET. */
EMTB_API size_t emtb_pattern_group_number(const emtb_pattern *pattern, const char *name,
                                          size_t length);
/* Bytes of memory that the pattern holds. */
EMTB_API size_t emtb_pattern_size(const emtb_pattern *pattern);
/* Positions, with repeats unrolled; 0 under the trie kernel, which has none. */
EMTB_API size_t emtb_pattern_positions(const emtb_pattern *pattern);
EMTB_API emtb_isa emtb_pattern_isa(const emtb_pattern *pattern);
/* The kernel that searches long texts. */
EMTB_API emtb_kernel emtb_pattern_kernel(const emtb_pattern *pattern);
/* The filter that skips text ahead of the kernel, in words for people, or "none". The pattern
 * owns the string. */
EMTB_API const char *emtb_pattern_filter(const emtb_pattern *pattern);

/* ---- Matchers ---- */

/* The scratch memory for searching with one pattern, in one thread at a time. */
typedef struct emtb_matcher emtb_matcher;

/* NULL if memory ran out. */
EMTB_API emtb_matcher *emtb_matcher_new(const emtb_pattern *pattern);
EMTB_API void emtb_matcher_free(emtb_matcher *matcher);
/* A count of the work done so far, which depends on no clock. Its unit may change. */
EMTB_API uint64_t emtb_matcher_work(const emtb_matcher *matcher);
/* EMTB_OK, or the error that cut the last search short; *offset, unless that is NULL, is then the
 * start of the line that could not be decided. A search that returns no status counts that line
 * and those after it as not selected. Lookaround may need memory, and backtracking has a limit. */
EMTB_API emtb_status emtb_matcher_status(const emtb_matcher *matcher, uint64_t *offset);

/* ---- Subjects ----
 * A subject is one line without its ending: LF, CR and NUL in it are ordinary characters. */

/* Byte offsets; end is one past the last byte. */
typedef struct emtb_span {
    size_t start;
    size_t end;
} emtb_span;

/* Whether the subject holds a match. */
EMTB_API bool emtb_test(emtb_matcher *matcher, const char *subject, size_t length);
/* Whether the whole subject is a match. */
EMTB_API bool emtb_test_whole(emtb_matcher *matcher, const char *subject, size_t length);
/* Sets matched[i] to whether the subject holds a match of pattern i of emtb_compile_many. Returns
 * EMTB_OK if any does, EMTB_NO_MATCH or an error. */
EMTB_API emtb_status emtb_test_each(emtb_matcher *matcher, const char *subject, size_t length,
                                    bool *matched);

/* Finds the leftmost match that starts at or after from, which must lie between characters;
 * assertions still see what precedes it. It is the longest there, or in Perl's dialect the first
 * in Perl's order. Returns EMTB_OK, EMTB_NO_MATCH or an error. */
EMTB_API emtb_status emtb_find(emtb_matcher *matcher, const char *subject, size_t length,
                               size_t from, emtb_span *span);
/* Finds the next match in the subject of the matcher's last emtb_find, which must still be there.
 * Matches do not overlap, and an empty one never touches the match before it. Finding all of a
 * subject's matches this way takes linear time, which calling emtb_find for each does not. */
EMTB_API emtb_status emtb_find_next(emtb_matcher *matcher, emtb_span *span);

/* These two are about the match last found, whose subject must still be there. Without one they
 * return EMTB_ERROR_ARGUMENT. */

/* Fills in count spans: the match, then its groups. One that took no part has EMTB_UNSET at both
 * ends. */
EMTB_API emtb_status emtb_groups(emtb_matcher *matcher, emtb_span *groups, size_t count);
/* The first of emtb_compile_many's patterns that gives the match, from 0. */
EMTB_API emtb_status emtb_which_pattern(emtb_matcher *matcher, size_t *index);

/* ---- Lines ----
 * A buffer is a sequence of lines, of which the last need not have an ending. */

typedef enum emtb_line_flag {
    EMTB_LINES_INVERTED = 1 << 0, /* select the lines that hold no match */
    EMTB_LINES_NUMBERED = 1 << 1  /* fill in emtb_line.number */
} emtb_line_flag;

/* Valid until the visitor returns. */
typedef struct emtb_line {
    const char *text;
    size_t length;   /* without the ending */
    size_t ending;   /* bytes of line ending that follow: 0, 1, or 2 for CR LF */
    uint64_t offset; /* from the start of the buffer or stream */
    uint64_t number; /* from 1; 0 without EMTB_LINES_NUMBERED */
} emtb_line;

/* Returns false to stop the search. It may search with the same matcher. */
typedef bool emtb_line_visitor(void *context, const emtb_line *line);

/* The number of selected lines. flags is an OR of emtb_line_flag values; only
 * EMTB_LINES_INVERTED matters here. */
EMTB_API size_t emtb_count_lines(emtb_matcher *matcher, const char *buffer, size_t length,
                                 unsigned flags);
/* Visits the selected lines in order. Returns EMTB_OK if there was one, EMTB_NO_MATCH if there was
 * none, EMTB_STOPPED or an error. */
EMTB_API emtb_status emtb_visit_lines(emtb_matcher *matcher, const char *buffer, size_t length,
                                      unsigned flags, emtb_line_visitor *visitor, void *context);
/* As emtb_find from 0, but no match leaves its line. emtb_find_next goes on through the buffer. */
EMTB_API emtb_status emtb_find_in_lines(emtb_matcher *matcher, const char *buffer, size_t length,
                                        emtb_span *span);
/* The number of line endings in the buffer, counted with the pattern's instruction set. */
EMTB_API size_t emtb_count_endings(const emtb_pattern *pattern, const char *buffer, size_t length);

/* ---- Streams ---- */

/* Visits the selected lines of a text that arrives in chunks, cut anywhere. It holds only the
 * unfinished line. */
typedef struct emtb_stream emtb_stream;

/* The stream borrows the matcher. NULL if memory ran out or a flag is unknown. */
EMTB_API emtb_stream *emtb_stream_new(emtb_matcher *matcher, unsigned flags,
                                      emtb_line_visitor *visitor, void *context);
EMTB_API void emtb_stream_free(emtb_stream *stream);
/* Visits the lines that the chunk completes. Returns EMTB_OK, EMTB_STOPPED or an error; after
 * either of the last two, further chunks are ignored and get the same status. */
EMTB_API emtb_status emtb_stream_feed(emtb_stream *stream, const char *chunk, size_t length);
/* Visits a last line that has no ending, and readies the stream for a new text. Returns what
 * emtb_visit_lines would for the whole text, or the status that ended feeding. */
EMTB_API emtb_status emtb_stream_finish(emtb_stream *stream);

/* ---- Expansion ---- */

typedef enum emtb_syntax {
    EMTB_SYNTAX_ERE,
    EMTB_SYNTAX_PCRE
} emtb_syntax;

/* Returns a plain regular expression of the same language as one NUL-ended line, which the caller
 * releases with free(); or NULL with the cause in *error, if error is not NULL. */
EMTB_API char *emtb_expand(const char *text, size_t length, const emtb_options *options,
                           emtb_syntax syntax, emtb_error *error);

#ifdef __cplusplus
}
#endif

#endif
