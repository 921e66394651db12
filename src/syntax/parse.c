#include "syntax/parse.h"

#include "syntax/grammar/derived.h"
#include "syntax/grammar/descent.h"

/* The length of the longest prefix that is made of characters. */
static size_t valid_length(struct pattern_text pattern, bool utf8)
{
    size_t at = utf8 ? 0 : pattern.length;
    while (at < pattern.length) {
        const struct character next =
            utf8_decode((const uint8_t *)pattern.text + at, pattern.length - at);
        if (next.code == INVALID_BYTE)
            break;
        at += next.length;
    }
    return at;
}

static unsigned first_modes(const emtb_options *options)
{
    const unsigned modes = options->flags & EMTB_IGNORE_CASE ? MODE_CASELESS : 0;
    if (options->flags & EMTB_MULTILINE)
        return modes | MODE_MULTILINE;
    return options->dialect == EMTB_DIALECT_PERL ? modes : modes | MODE_DOT_ALL;
}

static const struct node *parse_text(struct parser *parser, struct pattern_text pattern)
{
    struct cursor *cursor = &parser->cursor;
    *cursor = (struct cursor){
        .text = pattern.length ? pattern.text : "",
        .length = pattern.length,
        .dialect = parser->options->dialect,
        .utf8 = parser->tree->utf8,
        .modes = first_modes(parser->options),
        .failure = parser->arena->failure,
    };
    const size_t valid = valid_length(pattern, cursor->utf8);
    if (valid < pattern.length)
        MALFORMED(cursor, valid,
                  "the pattern is not valid UTF-8 (byte 0x%02X); to match bytes, use byte mode, "
                  "as in the C locale",
                  (unsigned)peek(cursor, valid));
    parser->sets.last_bytes = 0;
    return emtb_parse_pattern(parser);
}

/* Puts round the node what the flags ask for. */
static const struct node *bounded(struct parser *parser, const struct node *node)
{
    const struct node *factors[] = {NULL, node, NULL};
    if (has_flag(parser, EMTB_WHOLE_LINES)) {
        const bool lines = has_flag(parser, EMTB_MULTILINE);
        factors[0] = lines ? emtb_line_start(parser) : assertion(parser, AT_LINE_START);
        factors[2] = lines ? emtb_line_end(parser) : assertion(parser, AT_LINE_END);
    } else if (has_flag(parser, EMTB_WHOLE_WORDS)) {
        factors[0] = assertion(parser, ALWAYS & ~AFTER_WORD);
        factors[2] = assertion(parser, ALWAYS & ~BEFORE_WORD);
    } else {
        return node;
    }
    return emtb_product_node(parser->arena, parser->tree, factors, COUNT_OF(factors), NULL, 0);
}

struct charset emtb_dialect_words(const emtb_options *options)
{
    const bool utf8 = !(options->flags & EMTB_BYTES);
    return utf8 && word_class(options->dialect) == CLASS_UNICODE_WORD
               ? emtb_unicode_word_characters()
               : emtb_word_characters(utf8);
}

static void start_parser(struct parser *parser, struct arena *arena, const emtb_options *options,
                         bool full)
{
    struct tree *tree = NEW(arena, struct tree, 1);
    tree->utf8 = !(options->flags & EMTB_BYTES);
    tree->words = emtb_dialect_words(options);
    *parser = (struct parser){
        .arena = arena,
        .tree = tree,
        .options = options,
        .full = full,
        .sets = emtb_set_maker(arena, tree, options->flags & EMTB_VALID_ONLY),
    };
}

static struct tree *parse_list(struct arena *arena, const struct pattern_text *patterns,
                               size_t count, const emtb_options *options, bool full)
{
    struct parser parser;
    start_parser(&parser, arena, options, full);
    struct tree *tree = parser.tree;
    const struct node **nodes = NEW(arena, const struct node *, count);
    for (size_t i = 0; i < count; i++) {
        arena->failure->error.index = i;
        nodes[i] = parse_text(&parser, patterns[i]);
    }
    arena->failure->error.index = 0;
    if (full) {
        tree->patterns = nodes;
        tree->pattern_count = count;
    }
    tree->root = bounded(&parser, count == 0   ? assertion(&parser, NEVER)
                                  : count == 1 ? nodes[0]
                                               : emtb_union_node(arena, tree, nodes, count));
    return tree;
}

/* Some flags take effect only if the patterns allow. */
static struct tree *parse(struct arena *arena, const struct pattern_text *patterns, size_t count,
                          const emtb_options *given, bool full)
{
    emtb_options options = *emtb_options_or_defaults(given);
    if (emtb_ignores_case(arena, patterns, count, &options))
        options.flags |= EMTB_IGNORE_CASE;
    struct tree *tree = parse_list(arena, patterns, count, &options, full);
    if (!tree->names_cr || !subjects_hold_crlf(&options))
        return tree;
    options.flags &= ~(unsigned)EMTB_CRLF;
    return parse_list(arena, patterns, count, &options, full);
}

struct tree *emtb_parse(struct arena *arena, const struct pattern_text *patterns, size_t count,
                        const emtb_options *options)
{
    return parse(arena, patterns, count, options, false);
}

struct tree *emtb_parse_full(struct arena *arena, const struct pattern_text *patterns, size_t count,
                             const emtb_options *options)
{
    return parse(arena, patterns, count, options, true);
}

static bool may_be_special(char byte, emtb_dialect dialect)
{
    switch (byte) {
    case '\\':
    case '[':
    case '.':
    case '*':
    case '^':
    case '$':
        return true;
    case '(':
    case '|':
    case '+':
    case '?':
    case '{':
        return dialect != EMTB_DIALECT_BASIC;
    case ')':
        return dialect == EMTB_DIALECT_PERL;
    default:
        return false;
    }
}

bool emtb_is_plain_string(struct pattern_text pattern, const emtb_options *options)
{
    options = emtb_options_or_defaults(options);
    for (size_t i = 0; options->dialect != EMTB_DIALECT_FIXED && i < pattern.length; i++)
        if (may_be_special(pattern.text[i], options->dialect))
            return false;
    if (subjects_hold_crlf(options) && pattern.length > 0 &&
        memchr(pattern.text, '\n', pattern.length))
        return false;
    return valid_length(pattern, !(options->flags & EMTB_BYTES)) == pattern.length;
}

static bool holds_capital(struct pattern_text string, bool utf8)
{
    struct cursor cursor = {.text = string.text, .length = string.length, .utf8 = utf8};
    while (!at_end(&cursor)) {
        const uint32_t code = read_character(&cursor);
        if ((utf8 || code <= MAX_ASCII) && emtb_is_capital(code))
            return true;
    }
    return false;
}

bool emtb_ignores_case(struct arena *arena, const struct pattern_text *patterns, size_t count,
                       const emtb_options *options)
{
    options = emtb_options_or_defaults(options);
    if ((options->flags & EMTB_IGNORE_CASE) || !(options->flags & EMTB_SMART_CASE))
        return options->flags & EMTB_IGNORE_CASE;
    struct parser parser;
    start_parser(&parser, arena, options, true);
    struct set_maker *seen = &parser.sets;
    for (size_t i = 0; i < count && !seen->names_capital; i++) {
        arena->failure->error.index = i;
        if (emtb_is_plain_string(patterns[i], options)) {
            seen->names_any |= patterns[i].length > 0;
            seen->names_capital = holds_capital(patterns[i], parser.tree->utf8);
        } else {
            (void)parse_text(&parser, patterns[i]);
        }
    }
    arena->failure->error.index = 0;
    return seen->names_any && !seen->names_capital;
}
