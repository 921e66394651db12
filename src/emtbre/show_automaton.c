#include <string.h>

#include "constructions/continuation.h"
#include "emtbre/commands.h"

enum {
    /* Writing a transition takes far longer than finding it. */
    STEPS_PER_TRANSITION = 48
};

struct view {
    struct display *display;
    struct automaton automaton;
    const struct continuations *continuations; /* NULL if states are named by their positions */
};

/* Leaves the label in the scratch writer. */
static const struct writer *label_of(const struct view *view, const struct state *state)
{
    struct writer *label = fresh_scratch(view->display);
    if (view->continuations) {
        emtb_write_continuation(view->continuations, label, state->members[0]);
    } else {
        for (size_t m = 0; m < state->member_count; m++) {
            emtb_write(label, m > 0 ? " " : "");
            write_position(view->display, label, state->members[m]);
        }
    }
    emtb_spend(view->automaton.pattern->space, 4 * label->length);
    return label;
}

static const struct node *node_read(const struct view *view, struct transition transition)
{
    return node_of_position(view->automaton.pattern, transition.position);
}

static size_t count_transitions(const struct automaton *automaton)
{
    size_t count = 0;
    for (size_t s = 0; s < automaton->state_count; s++)
        count += automaton->states[s].transition_count;
    return count;
}

static void write_text(const struct view *view, enum automaton_kind kind)
{
    struct writer *out = view->display->out;
    const size_t states = view->automaton.state_count;
    const size_t transitions = count_transitions(&view->automaton);
    emtb_write_format(out, "%s automaton: %zu state%s, %zu transition%s\n", kind_name(kind), states,
                      states == 1 ? "" : "s", transitions, transitions == 1 ? "" : "s");
    for (size_t s = 0; s < states; s++) {
        const struct state *state = &view->automaton.states[s];
        emtb_write_format(out, "state %zu%s", s, s == 0 ? ", initial" : "");
        if (state->final != NEVER) {
            emtb_write(out, ", final");
            write_proviso(view->display, out, state->final);
        }
        emtb_write(out, ": ");
        const struct writer *label = label_of(view, state);
        write_visible(view->display, out, label->bytes, label->length, SIZE_MAX);
        for (size_t t = 0; t < state->transition_count; t++) {
            emtb_write(out, "\n    ");
            write_source(view->display, out, node_read(view, state->transitions[t]), SIZE_MAX);
            emtb_write_format(out, " -> %u", state->transitions[t].to);
            write_proviso(view->display, out, state->transitions[t].when);
        }
        emtb_write(out, "\n");
    }
}

static void write_dot_state(const struct view *view, size_t s)
{
    struct display *display = view->display;
    const struct state *state = &view->automaton.states[s];
    emtb_write_format(display->out, "    %zu [label=", s);
    (void)label_of(view, state);
    write_dot_label(display);
    emtb_write(display->out, state->final == NEVER ? "" : ", peripheries=2");
    if (is_conditional(state->final)) {
        emtb_write_format(fresh_scratch(display), "final if %s",
                          condition_text(display, state->final));
        emtb_write(display->out, ", xlabel=");
        write_dot_label(display);
    }
    emtb_write(display->out, "];\n");
}

static void write_dot(const struct view *view, enum automaton_kind kind)
{
    struct display *display = view->display;
    emtb_write_format(display->out,
                      "digraph \"%s automaton\" {\n"
                      "    rankdir=LR;\n"
                      "    node [fontname=\"monospace\", %s];\n"
                      "    edge [fontname=\"monospace\"];\n"
                      "    start [shape=none, label=\"\", width=0, height=0];\n"
                      "    start -> 0;\n",
                      kind_name(kind),
                      kind == KIND_POSITION ? "shape=ellipse, width=0.5"
                                            : "shape=box, style=rounded");
    for (size_t s = 0; s < view->automaton.state_count; s++) {
        const struct state *state = &view->automaton.states[s];
        write_dot_state(view, s);
        for (size_t t = 0; t < state->transition_count; t++) {
            const struct transition transition = state->transitions[t];
            emtb_write_format(display->out, "    %zu -> %u [label=", s, transition.to);
            write_source(display, fresh_scratch(display), node_read(view, transition), SIZE_MAX);
            write_proviso(view->display, &display->scratch, transition.when);
            write_dot_label(display);
            emtb_write(display->out, transition.when == ALWAYS ? "];\n" : ", style=dashed];\n");
        }
    }
    emtb_write(display->out, "}\n");
}

static void write_json_state(const struct view *view, size_t s)
{
    struct display *display = view->display;
    const struct state *state = &view->automaton.states[s];
    emtb_write_format(display->out, "%s{\"id\":%zu,\"label\":", s > 0 ? "," : "", s);
    const struct writer *label = label_of(view, state);
    write_json_string(display, label->bytes, label->length);
    emtb_write_format(display->out, ",\"final\":%s", state->final == NEVER ? "false" : "true");
    write_json_condition(display, "when", state->final);
    for (size_t m = 0; m < state->member_count; m++)
        emtb_write_format(display->out, "%s%u", m > 0 ? "," : ",\"positions\":[",
                          state->members[m]);
    emtb_write(display->out, "]}");
}

static void write_json_transition(const struct view *view, size_t from,
                                  struct transition transition)
{
    struct display *display = view->display;
    const struct node *node = node_read(view, transition);
    emtb_write_format(display->out, "{\"from\":%zu,\"to\":%u,\"on\":", from, transition.to);
    write_json_source(display, node);
    const char *set = emtb_unparse_set(display->unparser, node);
    if (strlen(set) != node->source_length || memcmp(set, node->source, node->source_length) != 0) {
        emtb_write(display->out, ",\"set\":");
        write_json_string(display, set, strlen(set));
    }
    write_json_condition(display, "when", transition.when);
    emtb_write(display->out, "}");
}

static void write_json(const struct view *view)
{
    struct writer *out = view->display->out;
    emtb_write(out, "{\"initial\":0,\"states\":[");
    for (size_t s = 0; s < view->automaton.state_count; s++)
        write_json_state(view, s);
    emtb_write(out, "],\"transitions\":[");
    const char *separator = "";
    for (size_t s = 0; s < view->automaton.state_count; s++) {
        const struct state *state = &view->automaton.states[s];
        for (size_t t = 0; t < state->transition_count; t++, separator = ",") {
            emtb_write(out, separator);
            write_json_transition(view, s, state->transitions[t]);
        }
    }
    emtb_write(out, "]}\n");
}

void show_automaton(struct display *display, const struct request *request)
{
    const struct automaton positions = emtb_position_automaton(display->pattern);
    struct view view = {display, positions, NULL};
    if (request->kind == KIND_CONTINUATION || request->kind == KIND_EQUATION) {
        const struct zpc zpc = emtb_zpc(display->pattern);
        view.continuations = emtb_continuations(&zpc, display->unparser);
    }
    if (request->kind == KIND_EQUATION)
        view.automaton = emtb_equation_automaton(&positions, view.continuations);
    else if (request->kind == KIND_FOLLOW)
        view.automaton = emtb_follow_automaton(&positions);

    const size_t transitions = count_transitions(&view.automaton);
    emtb_writer_expect(display->out, transitions * strlen("    a -> 1\n"));
    emtb_spend(display->pattern->space, transitions * STEPS_PER_TRANSITION);
    if (request->format == FORMAT_TEXT)
        write_text(&view, request->kind);
    else if (request->format == FORMAT_DOT)
        write_dot(&view, request->kind);
    else
        write_json(&view);
}
