/* From texts to a pattern, and what a pattern says about itself. */
#include "base/cpu.h"
#include "engine/rules/machines.h"

struct compilation {
    const char *const *texts;
    const size_t *lengths;
    size_t count;
    emtb_options options;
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

static void set_traits(struct compilation *c, trait_set traits)
{
    c->pattern->traits = traits;
    c->pattern->crlf = (c->options.flags & EMTB_CRLF) && c->pattern->terminator == '\n' &&
                       !has_trait(traits, EMTB_TRAIT_CR);
}

static void keep_groups(struct compilation *c, const struct tree *tree)
{
    struct group_name *names = KEEP(&c->kept, tree->group_names);
    for (size_t i = 0; i < tree->group_names.count; i++)
        names[i].text = emtb_arena_copy(&c->kept, names[i].text, names[i].length, 1);
    c->pattern->group_names = names;
    c->pattern->group_name_count = tree->group_names.count;
    c->pattern->group_count = tree->group_count;
}

static void compile(void *context)
{
    struct compilation *c = context;
    emtb_options *options = &c->options;
    emtb_pattern *pattern = c->pattern = NEW(&c->kept, emtb_pattern, 1);
    pattern->isa = options->isa = options->isa == EMTB_ISA_AUTO ? emtb_cpu_best() : options->isa;
    pattern->kernels = kernels_for(pattern->isa);
    pattern->asked_kernel = options->kernel;
    pattern->line_limit = options->line_limit;
    pattern->step_limit = options->step_limit;
    pattern->memory_limit = options->memory_limit;
    pattern->terminator = options->flags & EMTB_NUL_LINES ? '\0' : '\n';
    pattern->first_wins = options->dialect == EMTB_DIALECT_PERL;
    pattern->text_count = c->count;

    const struct pattern_text *texts = gather_texts(c);
    if (emtb_ignores_case(&c->brief, texts, c->count, options))
        options->flags |= EMTB_IGNORE_CASE;
    options->flags &= ~(unsigned)EMTB_SMART_CASE;

    const struct workshop shop = {pattern, options, &c->kept, &c->work, &c->brief};
    struct strings *strings = emtb_strings_of_texts(&c->work, texts, c->count, options);
    if (strings) {
        set_traits(c, emtb_traits_of_strings(strings, !(options->flags & EMTB_BYTES)));
        c->failure.error.whole_list = true;
        if (emtb_build_for_strings(&shop, strings))
            return;
        c->failure.error.whole_list = false;
    }
    struct tree *tree = emtb_parse_full(&c->work, texts, c->count, options);
    c->failure.error.whole_list = true;
    set_traits(c, emtb_traits_of_tree(tree));
    keep_groups(c, tree);
    emtb_build_for_tree(&shop, tree);
}

emtb_pattern *emtb_compile_many(const char *const *texts, const size_t *lengths, size_t count,
                                const emtb_options *options, emtb_error *error)
{
    struct compilation c = {texts, lengths, count, .options = *emtb_options_or_defaults(options)};
    const size_t limit = c.options.memory_limit;
    const size_t default_limit = emtb_options_or_defaults(NULL)->memory_limit;
    c.kept = (struct arena){&c.failure, limit, .limit_name = "the memory of the compiled pattern"};
    c.work = c.brief = (struct arena){&c.failure, larger(limit, default_limit),
                                      .limit_name = "the memory for compiling the pattern"};

    const emtb_status status = emtb_attempt(&c.failure, compile, &c);
    emtb_arena_free(&c.work);
    emtb_arena_free(&c.brief);
    if (c.failure.error.whole_list || status == EMTB_OK)
        c.failure.error.index = 0;
    if (count <= 1 || status == EMTB_OK)
        c.failure.error.whole_list = false;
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
    if (pattern->trie_selects || pattern->keys)
        return EMTB_KERNEL_TRIE;
    return pattern->stream || pattern->starts ? EMTB_KERNEL_STREAM : EMTB_KERNEL_WORD;
}

const char *emtb_pattern_filter(const emtb_pattern *pattern)
{
    const struct trie *trie = pattern->trie_selects ? pattern->trie
                              : pattern->keys       ? pattern->keys->trie
                                                    : NULL;
    if (trie && trie->filter)
        return trie->filter->description;
    return pattern->filter ? pattern->filter->description : "none";
}
