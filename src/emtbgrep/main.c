/* emtbgrep. The walk lists files, and for each one a reader cuts it into blocks, a scanner finds a
 * block's selected lines, and the search hands those and their context to a printer. Threads come
 * in twice, both times through a pipeline: for files side by side (jobs.c), and for the blocks of
 * one large file (split.c), which is also where a file may be mapped. */
#include "cli/exit.h"
#include "emtbgrep/options/parse.h"
#include "emtbgrep/options/patterns.h"
#include "emtbgrep/search/all_files.h"

static int run(struct config *config)
{
    if (!compile_patterns(config))
        return CLI_EXIT_TROUBLE;
    if (config->max_count == 0 && config->report != REPORT_FILES_WITHOUT)
        return CLI_EXIT_NO;
    return search_all(config);
}

int main(int argc, char **argv)
{
    struct config config;
    parse_options(&config, argc, argv);
    int status = run(&config);
    free_config(&config);
    return cli_close_stdout(status);
}
