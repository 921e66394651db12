/* Threads change nothing but the time. */
#include "support/random.h"
#include "support/shell.h"

SHELL_SUITE(threads);

Test(threads, only_large_inputs_start_them)
{
    PREPARE("mkdir few many; seq 999 >few/a; cp few/a few/b; seq 999999 >large\n"
            "cd many; seq 400 | xargs touch");
    EXPECT("export FAULT=threads; emtbgrep-faulty -j3 -r x few few/a", .status = 1, .once = true);
    EXPECT("export FAULT=threads; emtbgrep-faulty -j1 -r x large many", .status = 1, .once = true);
    EXPECT("export FAULT=threads; emtbgrep-faulty -j3 x large", .err = "thread\nthread\n",
           .status = 1, .once = true);
    EXPECT("export FAULT=threads; emtbgrep-faulty -j3 -r x many", .err = "thread\nthread\n",
           .status = 1, .once = true);
    EXPECT("FAULT=threadless emtbgrep-faulty -j3 -rc 99999 large many | grep -v :0", "large:19\n",
           .once = true);
}

static void write_random_file(struct random *random, const char *path, size_t lines)
{
    static const char *const words[] = {"a", "b", "ab", "word", " ", "é", "\r", "rare"};
    size_t nul_line = random_one_in(random, 4) ? random_below(random, lines + 1) : lines;
    struct text text = {0};
    for (size_t line = 0; line < lines; line++) {
        for (size_t count = random_below(random, 6); count > 0; count--)
            text_add(&text, words[random_below(random, COUNT_OF(words) - (line % 97 != 0))]);
        if (random_one_in(random, 3000))
            text_add_repeated(&text, "long ", random_one_in(random, 4) ? 60000 : 900);
        if (line == nul_line)
            text_add_bytes(&text, "", 1);
        text_add(&text, line + 1 < lines || random_one_in(random, 2) ? "\n" : "");
    }
    write_file(path, &text);
    text_free(&text);
}

static void compare_random_searches(struct random *random, const char *operands)
{
    static const char *const options[] = {"-n",
                                          "-n",
                                          "-b",
                                          "-v",
                                          "-c",
                                          "-o",
                                          "-l",
                                          "-L",
                                          "-a",
                                          "-I",
                                          "-A2",
                                          "-B3",
                                          "-B500",
                                          "-C0",
                                          "-m1",
                                          "-m9",
                                          "-m99",
                                          "-m5000",
                                          "--json",
                                          "--excerpt=1",
                                          "--color=always",
                                          "-z",
                                          "-w",
                                          "--line-buffered",
                                          "--line-limit=4000"};
    static const char *const patterns[] = {"rare", "rare", "'^$'", "ab", "'b$|é'", "absent"};
    for (size_t round = 0; round < 12; round++) {
        struct text command = {0};
        text_add(&command, "emtbgrep -r");
        for (size_t count = random_below(random, 5); count > 0; count--)
            text_add_format(&command, " %s", RANDOM_ITEM(random, options));
        text_add_format(&command, " %s %s 2>&1", RANDOM_ITEM(random, patterns), operands);
        struct tuning tuning = {random_between(random, 1, random_one_in(random, 2) ? 200 : 9000),
                                random_between(random, 2, 5)};
        expect_same(tuning, command.bytes, command.bytes);
        text_free(&command);
    }
}

Test(threads, a_split_file_prints_as_a_whole_one)
{
    struct random random = random_seeded(2);
    for (size_t round = scaled_rounds(6); round > 0; round--) {
        write_random_file(&random, "f", 25000);
        compare_random_searches(&random, round % 2 ? "f" : "<f -");
    }
}

Test(threads, a_tree_prints_in_order)
{
    struct random random = random_seeded(3);
    PREPARE("mkdir -p t/0/0 t/0/1 t/1/0 t/1/1");
    for (size_t round = scaled_rounds(4); round > 0; round--) {
        for (size_t i = 0; i < 90; i++) {
            char path[32];
            (void)snprintf(path, sizeof path, "t/%zu/%zu/%zu", i % 2, i / 2 % 2, i);
            write_random_file(&random, path, random_below(&random, i % 30 ? 100 : 9000));
        }
        compare_random_searches(&random, "t/0 missing t/1/1/3 - t/1 <t/0/0/0");
    }
}

Test(threads, the_recipe_for_gnu_parallel)
{
    require("parallel --version | grep GNU");
    PREPARE("seq 200000 >access.log");
    /* The commands are taken from the page itself. */
    expect_same(
        USUAL_TUNING,
        "grep '^parallel.*--pipepart' \"$SOURCE_DIR/docs/recipes.md\" | grep -v -- --ssh |\n"
        "sed 's/--block [^ ]*/--block 100k --will-cite/; s/timeout|refused/777|^12$/' | sh",
        "emtbgrep '777|^12$' access.log; emtbgrep -c '777|^12$' access.log");
}
