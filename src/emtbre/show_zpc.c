/* The Last forest stands on the left and the First forest on the right, as in the paper. */
#include "constructions/zpc.h"
#include "emtbre/commands.h"

#define FOLLOW_STYLE "color=red, style=dotted, penwidth=1.5"
#define TILDE_STYLE "color=forestgreen, fontcolor=forestgreen, style=dashed, penwidth=2"
#define BAR_STYLE "color=blue, fontcolor=blue, penwidth=2"

enum {
    STEPS_PER_DRAWN_NODE = 1024
};

/* The prefix of its nodes' names. */
enum forest {
    LAST_FOREST = 'L',
    FIRST_FOREST = 'F'
};

static const char *mark_text(struct display *display, condition when)
{
    return when == ALWAYS ? "ε" : when == NEVER ? "∅" : condition_text(display, when);
}

static void write_node_label(struct display *display, const struct zpc_node *here)
{
    struct writer *label = fresh_scratch(display);
    const struct node *node = here->node;
    if (!node)
        emtb_write(label, "ε");
    else if (node->kind == NODE_SET)
        write_position(display, label, here->position);
    else if (node->kind == NODE_ASSERTION)
        emtb_write(label, mark_text(display, node->when));
    else if (node->kind == NODE_REPEAT)
        emtb_write(label, emtb_spell_quantifier(fewest_left(node, here->passed),
                                                most_left(node, here->passed))
                              .text);
    else
        emtb_write(label, node->kind == NODE_UNION ? "|" : "•");
    write_dot_label(display);
}

/* The edge's mark is Null of the son's sibling, and only a comb has such edges. */
static void write_tree_edge(struct display *display, const struct zpc *zpc, enum forest forest,
                            uint32_t index)
{
    const struct zpc_node *here = &zpc->nodes.items[index];
    const struct zpc_node *parent = &zpc->nodes.items[here->parent];
    emtb_write_format(display->out, "        %c%u -> %c%u", forest, here->parent, forest, index);
    if (is_comb(parent->node) && (forest == LAST_FOREST ? here->sibling : parent->son != index)) {
        emtb_write_format(
            fresh_scratch(display), " %s",
            mark_text(display, forest == LAST_FOREST ? here->last_mark : here->first_mark));
        emtb_write(display->out, " [label=");
        write_dot_label(display);
        emtb_write(display->out, "]");
    }
    emtb_write(display->out, ";\n");
}

static void write_range_edge(struct display *display, enum forest forest, struct zpc_range edge)
{
    const bool tilde = edge.range.mark == EMTB_MARK_TILDE;
    emtb_write_format(
        display->out, "        %c%u -> %c%u [class=%s, %s, constraint=false, label=", forest,
        edge.from, forest, edge.to, tilde ? "tilde" : "bar", tilde ? TILDE_STYLE : BAR_STYLE);
    emtb_write_range(fresh_scratch(display), edge.range);
    emtb_write_format(&display->scratch, " %s", mark_text(display, edge.null));
    write_dot_label(display);
    emtb_write(display->out, "];\n");
}

static void write_forest(struct display *display, const struct zpc *zpc, enum forest forest)
{
    emtb_write_format(display->out, "    subgraph cluster_%c {\n        label=\"%s forest\";\n",
                      forest, forest == LAST_FOREST ? "Last" : "First");
    for (uint32_t index = 0; index < zpc->nodes.count; index++) {
        emtb_write_format(display->out, "        %c%u [label=", forest, index);
        write_node_label(display, &zpc->nodes.items[index]);
        emtb_write(display->out, "];\n");
    }
    /* Graphviz draws a node's sons in the order of their edges. */
    for (uint32_t index = 0; index < zpc->nodes.count; index++)
        for (uint32_t son = zpc->nodes.items[index].son; son; son = zpc->nodes.items[son].sibling)
            write_tree_edge(display, zpc, forest, son);
    for (size_t r = 0; r < zpc->ranges.count; r++)
        write_range_edge(display, forest, zpc->ranges.items[r]);
    emtb_write(display->out, "    }\n");
}

void show_zpc(struct display *display)
{
    const struct zpc zpc = emtb_zpc(display->pattern);
    emtb_spend(display->pattern->space, STEPS_PER_DRAWN_NODE * zpc.nodes.count);
    emtb_write(
        display->out,
        "digraph zpc {\n"
        "    graph [fontname=\"monospace\", color=gray, ranksep=0.3];\n"
        "    label=\"follow links: dotted red    tildes: dashed green    bars: blue\";\n"
        "    node [fontname=\"monospace\", shape=ellipse, width=0.4, height=0.4, margin=0.02];\n"
        "    edge [fontname=\"monospace\", arrowhead=none];\n");
    write_forest(display, &zpc, LAST_FOREST);
    write_forest(display, &zpc, FIRST_FOREST);
    for (uint32_t index = 0; index < zpc.nodes.count; index++)
        if (zpc.nodes.items[index].follow != NO_LINK)
            emtb_write_format(display->out,
                              "    L%u -> F%u [class=follow, " FOLLOW_STYLE
                              ", arrowhead=normal, constraint=false];\n",
                              index, zpc.nodes.items[index].follow);
    emtb_write(display->out, "}\n");
}
