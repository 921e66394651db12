#include "engine/pattern.h"

#include "automata/trim.h"
#include "base/cpu.h"

enum {
    /* Up to here the stream kernel and the needle filter select lines faster than the trie does. */
    MAX_STRINGS_FOR_AUTOMATON = MAX_NEEDLES,
    /* A walk in the trie takes a step for each byte of a string, the automaton one for many. */
    MAX_TRIE_STRING = 256
};

struct compilation {
    const char *const *texts;
    const size_t *lengths;
    size_t count;
    const emtb_options *options;
    struct failure failure;
    struct arena kept;
    struct arena work;
    struct arena brief; /* for making one program */
    emtb_pattern *pattern;
};

static const struct kernels *kernels_for(emtb_isa isa)
{
#if defined(__x86_64__)
    if (isa == EMTB_ISA_AVX512)
        return &emtb_avx512_kernels;
    if (isa == EMTB_ISA_AVX2)
        return &emtb_avx2_kernels;
#elif defined(__AARCH64EL__)
    if (isa == EMTB_ISA_NEON)
        return &emtb_neon_kernels;
#else
    (void)isa;
#endif
    return &emtb_portable_kernels;
}

enum trie_use {
    TRIE_UNUSED,
    TRIE_FOR_SPANS,
    TRIE_FOR_ALL
};

static enum trie_use use_of_trie(const struct strings *list, emtb_kernel asked)
{
    if (!list || asked != EMTB_KERNEL_AUTO)
        return list && asked == EMTB_KERNEL_TRIE ? TRIE_FOR_ALL : TRIE_UNUSED;
    size_t total = 0;
    size_t longest = 0;
    for (size_t s = 0; s < list->count; s++) {
        total += list->strings[s].length;
        longest = larger(longest, list->strings[s].length);
    }
    if (total > MAX_POSITIONS)
        return TRIE_FOR_ALL;
    if (longest > MAX_TRIE_STRING)
        return TRIE_UNUSED;
    /* The trie reads bytes, where the stream kernel would have to decode. */
    const bool spares_decoding = list->non_ascii && !list->caseless;
    if (list->count > (spares_decoding ? BUCKET_COUNT : MAX_STRINGS_FOR_AUTOMATON))
        return TRIE_FOR_ALL;
    return total > 64 ? TRIE_FOR_SPANS : TRIE_UNUSED;
}

static bool tells_words(const struct graph *graph)
{
    bool tells = tells_apart(graph->null, SIDE_WORD, SIDE_OTHER) ||
                 tells_apart(graph->last.when, SIDE_WORD, SIDE_OTHER);
    for (size_t v = 0; v < graph->vertices.count; v++)
        for (size_t i = 0; i < 2; i++)
            tells |= tells_apart(graph->vertices.items[v].in[i].when, SIDE_WORD, SIDE_OTHER);
    return tells;
}

static void measure_reach(emtb_pattern *pattern, const struct graph *graph, const struct tree *tree)
{
    pattern->longest_match = graph->position_count * (tree->utf8 ? MAX_UTF8_LENGTH : 1);
    for (size_t v = 0; v < graph->vertices.count; v++)
        if (graph->vertices.items[v].max == UNBOUNDED || closes_loop(graph, v))
            pattern->longest_match = SIZE_MAX / 4;

    struct byte_set read = {{0, 0, tree->utf8 ? UINT64_MAX : 0, tree->utf8 ? UINT64_MAX : 0}};
    for (size_t s = 0; s < tree->sets.count; s++)
        for (size_t w = 0; w < (tree->utf8 ? ASCII_COUNT : BYTE_COUNT) / 64U; w++)
            read.bits[w] |= symbols_of_set(&pattern->forward->symbols->alphabet, s)[w];
    for (size_t w = 0; w < COUNT_OF(read.bits); w++)
        pattern->unread.bits[w] = ~read.bits[w];
}

static void choose_filter(struct compilation *c, const struct tree *tree)
{
    emtb_pattern *pattern = c->pattern;
    pattern->filter = emtb_needle_filter(&c->kept, &c->work, tree, c->options, pattern->terminator,
                                         pattern->crlf);
    struct strings *list =
        pattern->filter ? NULL : emtb_strings_within_tree(&c->work, tree, c->options);
    if (use_of_trie(list, EMTB_KERNEL_AUTO) != TRIE_FOR_ALL)
        return;
    const struct trie *screen =
        emtb_trie(&c->kept, &c->work, list, c->options, pattern->terminator);
    pattern->screen = screen->filter ? screen : NULL;
}

/* Takes back the memory that was used for the program before. */
static struct arena *brief(struct compilation *c)
{
    emtb_arena_free(&c->brief);
    return &c->brief;
}

static void compile_automaton(struct compilation *c, const struct tree *tree)
{
    emtb_pattern *pattern = c->pattern;
    struct arena *kept = &c->kept;
    struct arena *work = &c->work;
    const struct nulls nulls = emtb_nulls_of_tree(work, tree, c->options);
    const struct graph *graph = emtb_glushkov(work, tree, nulls, GRAPH_COUNTED);
    const struct graph *trimmed = emtb_trim(work, graph);
    const struct symbols *symbols = emtb_symbols(kept, tree, tells_words(graph));

    pattern->position_count = graph->position_count;
    pattern->forward = emtb_word_program(kept, brief(c), graph, symbols, NULL);
    pattern->backward = emtb_word_program(kept, brief(c), graph, symbols, pattern->forward);
    pattern->selecting = trimmed->position_count < graph->position_count
                             ? emtb_word_program(kept, brief(c), trimmed, symbols, NULL)
                             : pattern->forward;
    measure_reach(pattern, graph, tree);
    if (c->options->kernel != EMTB_KERNEL_WORD)
        pattern->stream = emtb_stream_program(kept, brief(c), trimmed, tree->sets.count, symbols,
                                              pattern->terminator, pattern->crlf);
    if (!(c->options->flags & EMTB_NO_FILTERS))
        choose_filter(c, tree);
}

static const struct pattern_text *gather_texts(struct compilation *c)
{
    struct pattern_text *patterns = NEW(&c->work, struct pattern_text, c->count);
    for (size_t p = 0; p < c->count; p++) {
        const char *text = c->texts ? c->texts[p] : NULL;
        if (!text && (!c->texts || !c->lengths || c->lengths[p] > 0)) {
            c->failure.error.index = p;
            emtb_fail(&c->failure, EMTB_ERROR_ARGUMENT, 0, "the pattern's text is NULL");
        }
        patterns[p] =
            (struct pattern_text){text ? text : "", c->lengths ? c->lengths[p] : strlen(text)};
    }
    return patterns;
}

static void compile(void *context)
{
    struct compilation *c = context;
    const emtb_options *options = c->options;
    emtb_pattern *pattern = c->pattern = NEW(&c->kept, emtb_pattern, 1);
    pattern->isa = options->isa == EMTB_ISA_AUTO ? emtb_cpu_best() : options->isa;
    pattern->kernels = kernels_for(pattern->isa);
    pattern->asked_kernel = options->kernel;
    pattern->line_limit = options->line_limit;
    pattern->terminator = options->flags & EMTB_NUL_LINES ? '\0' : '\n';

    const struct pattern_text *texts = gather_texts(c);
    struct strings *list = emtb_strings_of_texts(&c->work, texts, c->count, options);
    const struct tree *tree = NULL;
    if (use_of_trie(list, options->kernel) != TRIE_FOR_ALL) {
        tree = emtb_parse(&c->work, texts, c->count, options);
        c->failure.error.index = 0;
        list = emtb_strings_of_tree(&c->work, tree, options);
    }
    pattern->traits = tree ? emtb_traits_of_tree(tree)
                           : emtb_traits_of_strings(list, !(options->flags & EMTB_BYTES));
    pattern->crlf = (options->flags & EMTB_CRLF) && pattern->terminator == '\n' &&
                    !has_trait(pattern->traits, EMTB_TRAIT_CR);

    const enum trie_use use = tree ? use_of_trie(list, options->kernel) : TRIE_FOR_ALL;
    if (use == TRIE_UNUSED && options->kernel == EMTB_KERNEL_TRIE)
        emtb_fail(&c->failure, EMTB_ERROR_UNSUPPORTED, 0,
                  "the trie kernel runs only lists of plain strings");
    if (use != TRIE_UNUSED)
        pattern->trie = emtb_trie(&c->kept, &c->work, list, options, pattern->terminator);
    if (use != TRIE_FOR_ALL)
        compile_automaton(c, tree);
}

emtb_pattern *emtb_compile_many(const char *const *texts, const size_t *lengths, size_t count,
                                const emtb_options *options, emtb_error *error)
{
    struct compilation c = {texts, lengths, count, .options = emtb_options_or_defaults(options)};
    const size_t limit = c.options->memory_limit;
    const size_t default_limit = emtb_options_or_defaults(NULL)->memory_limit;
    c.kept = (struct arena){&c.failure, limit, .limit_name = "the memory of the compiled pattern"};
    c.work = c.brief = (struct arena){&c.failure, larger(limit, default_limit),
                                      .limit_name = "the memory for compiling the pattern"};

    const emtb_status status = emtb_attempt(&c.failure, compile, &c);
    emtb_arena_free(&c.work);
    emtb_arena_free(&c.brief);
    if (error)
        *error = c.failure.error;
    if (status != EMTB_OK) {
        emtb_arena_free(&c.kept);
        return NULL;
    }
    c.pattern->arena = c.kept;
    c.pattern->arena.failure = NULL;
    return c.pattern;
}

emtb_pattern *emtb_compile(const char *text, size_t length, const emtb_options *options,
                           emtb_error *error)
{
    return emtb_compile_many(&text, &length, 1, options, error);
}

void emtb_pattern_free(emtb_pattern *pattern)
{
    if (!pattern)
        return;
    struct arena arena = pattern->arena;
    emtb_arena_free(&arena);
}

bool emtb_pattern_has(const emtb_pattern *pattern, emtb_trait trait)
{
    return has_trait(pattern->traits, trait);
}

size_t emtb_pattern_size(const emtb_pattern *pattern)
{
    return pattern->arena.used;
}

size_t emtb_pattern_positions(const emtb_pattern *pattern)
{
    return pattern->position_count;
}

emtb_isa emtb_pattern_isa(const emtb_pattern *pattern)
{
    return pattern->isa;
}

emtb_kernel emtb_pattern_kernel(const emtb_pattern *pattern)
{
    if (!pattern->selecting)
        return EMTB_KERNEL_TRIE;
    return pattern->stream ? EMTB_KERNEL_STREAM : EMTB_KERNEL_WORD;
}

const char *emtb_pattern_filter(const emtb_pattern *pattern)
{
    const struct trie *trie = selecting_trie(pattern);
    if (trie && trie->filter)
        return trie->filter->description;
    return pattern->filter ? pattern->filter->description : "none";
}
