/* Every engine against the naive matcher, on seeded random patterns and texts. */
#include "library/fixture.h"
#include "support/scenarios.h"

static void expect_agreement(enum scenario scenario)
{
    const struct engines engines = all_engines();
    cr_expect(play(scenario, &engines), "an engine differs, as printed above");
}

Test(random, short_lines)
{
    expect_agreement(SHORT_LINES);
}

Test(random, across_edges)
{
    expect_agreement(ACROSS_EDGES);
}

Test(random, many_positions)
{
    expect_agreement(MANY_POSITIONS);
}

Test(random, long_counts)
{
    expect_agreement(LONG_COUNTS);
}

Test(random, long_cycles)
{
    expect_agreement(LONG_CYCLES);
}

Test(random, string_lists)
{
    expect_agreement(STRING_LISTS);
}

Test(random, large_buffers)
{
    expect_agreement(LARGE_BUFFERS);
}

Test(random, block_carries)
{
    expect_agreement(BLOCK_CARRIES);
}

Test(random, many_characters)
{
    expect_agreement(MANY_CHARACTERS);
}

Test(random, full_trees)
{
    expect_agreement(FULL_TREES);
}

Test(random, full_trees_across_edges)
{
    expect_agreement(FULL_TREES_ACROSS_EDGES);
}

Test(random, long_lookaround)
{
    expect_agreement(LONG_LOOKAROUND);
}

Test(random, mixed_lists)
{
    expect_agreement(MIXED_LISTS);
}

Test(random, rule_lists)
{
    expect_agreement(RULE_LISTS);
}

Test(random, many_subjects)
{
    expect_agreement(MANY_SUBJECTS);
}

Test(random, dense_matches)
{
    expect_agreement(DENSE_MATCHES);
}
