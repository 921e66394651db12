#include <string.h>

#include "emtbre/explanation.h"

static const char *truth(bool value)
{
    return value ? "true" : "false";
}

/* Starts an item of an array. */
static void separate(struct display *display)
{
    emtb_spend(display->pattern->space, STEPS_PER_ITEM);
    if (display->out->bytes[display->out->length - 1] != '[')
        emtb_write(display->out, ",");
}

static void write_string_member(struct display *display, const char *key, const char *text)
{
    emtb_write_format(display->out, ",\"%s\":", key);
    write_json_string(display, text, strlen(text));
}

/* The members of a run, without braces. */
static void write_run(struct display *display, struct range run)
{
    emtb_write_format(display->out, "\"first\":%u,\"last\":%u", run.first, run.last);
    if (run.mark != EMTB_MARK_NONE)
        write_string_member(display, "mark", run.mark == EMTB_MARK_TILDE ? "tilde" : "bar");
}

static void write_entry(const struct explanation *explanation, const struct product *product,
                        struct entry entry)
{
    static const char *const causes[] = {"bar", "tilde", "ends", "base", "split", "no-split"};
    struct display *display = explanation->display;
    separate(display);
    emtb_write(display->out, "{");
    write_run(display, entry.run);
    emtb_write_format(display->out, ",\"null\":%s", truth(entry.null != NEVER));
    write_json_condition(display, "when", entry.null);
    if (entry.skip != entry.null) {
        emtb_write(display->out, ",\"tiled\":true");
        write_json_condition(display, "tiled_when", entry.skip);
    }
    if (explanation->request->reasons) {
        const struct reason reason = reason_for(explanation, product, entry.run);
        write_string_member(display, "reason", causes[reason.cause]);
        for (size_t i = 0; i < reason.split_count; i++)
            emtb_write_format(display->out, "%s%zu", i > 0 ? "," : ",\"splits\":[",
                              reason.splits[i]);
        emtb_write(display->out, reason.split_count > 0 ? "]" : "");
    }
    emtb_write(display->out, "}");
}

static void write_product(const struct explanation *explanation, const struct product *product)
{
    struct display *display = explanation->display;
    const struct node *node = product->node;
    separate(display);
    emtb_write_format(display->out, "{\"offset\":%td,\"factors\":[",
                      node->source - explanation->request->patterns[0].text);
    for (size_t k = 0; k < node->child_count; k++) {
        separate(display);
        write_json_source(display, node->children[k]);
    }
    emtb_write(display->out, "],\"ranges\":[");
    for (size_t r = 0; r < node->range_count; r++) {
        separate(display);
        emtb_write(display->out, "{");
        write_run(display, node->ranges[r]);
        emtb_write(display->out, "}");
    }
    emtb_write(display->out, "]");
    if (product->table) {
        emtb_write(display->out, ",\"runs\":[");
        for (size_t first = 1; first <= node->child_count; first++) {
            for (size_t last = first; last <= node->child_count; last++) {
                const struct entry entry = entry_of(product, first, last);
                if (entry.skip != NEVER || explanation->request->reasons)
                    write_entry(explanation, product, entry);
            }
        }
        emtb_write(display->out, "]");
    }
    emtb_write(display->out, "}");
}

static void write_reference(struct display *display, size_t position, condition when)
{
    separate(display);
    emtb_write_format(display->out, "{\"position\":%zu", position);
    write_json_condition(display, "when", when);
    emtb_write(display->out, "}");
}

static void write_successors(struct display *display, const char *key, const struct state *state)
{
    emtb_write_format(display->out, ",\"%s\":[", key);
    for (size_t t = 0; t < state->transition_count; t++)
        write_reference(display, state->transitions[t].to, state->transitions[t].when);
    emtb_write(display->out, "]");
}

static void write_functions(struct display *display, const struct automaton *automaton)
{
    struct writer *out = display->out;
    emtb_write_format(out, ",\"null\":%s", truth(automaton->states[0].final != NEVER));
    write_json_condition(display, "null_when", automaton->states[0].final);
    write_successors(display, "first", &automaton->states[0]);
    emtb_write(out, ",\"last\":[");
    for (size_t p = 1; p < automaton->state_count; p++)
        if (automaton->states[p].final != NEVER)
            write_reference(display, p, automaton->states[p].final);
    emtb_write(out, "],\"positions\":[");
    for (size_t p = 1; p < automaton->state_count; p++) {
        separate(display);
        emtb_write_format(out, "{\"id\":%zu,\"on\":", p);
        write_json_source(display, node_of_position(display->pattern, p));
        write_successors(display, "follow", &automaton->states[p]);
        emtb_write(out, "}");
    }
    emtb_write(out, "]");
}

static void write_remarks(const struct explanation *explanation, const char *key,
                          enum remark_kind kind)
{
    struct display *display = explanation->display;
    emtb_write_format(display->out, ",\"%s\":[", key);
    for (size_t i = 0; i < explanation->remarks.count; i++) {
        const struct remark *remark = &explanation->remarks.items[i];
        if (remark->kind != kind)
            continue;
        separate(display);
        emtb_write_format(display->out, "{\"product\":%zu,", remark->product);
        write_run(display, remark->range);
        write_string_member(display, "message", remark->message);
        emtb_write(display->out, "}");
    }
    emtb_write(display->out, "]");
}

void write_explanation_json(const struct explanation *explanation)
{
    struct display *display = explanation->display;
    const struct request *request = explanation->request;
    emtb_write(display->out, "{\"pattern\":");
    write_json_string(display, request->patterns[0].text, request->patterns[0].length);
    write_string_member(display, "null_rule", emtb_null_rule_name(request->options.null_rule));
    emtb_write(display->out, ",\"products\":[");
    for (size_t i = 0; i < explanation->products.count; i++)
        write_product(explanation, &explanation->products.items[i]);
    emtb_write(display->out, "]");
    write_functions(display, &explanation->positions);
    emtb_write(display->out, ",\"matches\":[");
    for (size_t i = 0; i < explanation->matches.count; i++) {
        separate(display);
        write_json_string(display, explanation->matches.items[i].text,
                          explanation->matches.items[i].length);
    }
    emtb_write_format(display->out, "],\"more_matches\":%s", truth(explanation->more_matches));
    write_remarks(explanation, "warnings", IDLE_RANGE);
    write_remarks(explanation, "notes", BYPASSED_BAR);
    write_string_member(display, "kernel", explanation->kernel);
    write_string_member(display, "isa", explanation->isa);
    write_string_member(display, "filter", explanation->filter);
    emtb_write(display->out, "}\n");
}
