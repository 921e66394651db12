/* emtbgrep. The walk lists files, and for each one a reader cuts it into blocks, a selector finds a
 * block's selected lines, and the search hands those and their context to a printer. Threads come
 * in twice, both times through a pipeline: for files side by side (search/all_files.c), and for the
 * blocks of one large file (search/large_file.c), which is also where a file may be mapped. */
#include "cli/exit.h"
#include "emtbgrep/options/parse.h"
#include "emtbgrep/options/query.h"
#include "emtbgrep/search/all_files.h"

static int run(const struct config *config)
{
    struct query query;
    if (!query_compile(&query, config))
        return CLI_EXIT_TROUBLE;
    bool futile =
        (query.selects_nothing || config->max_count == 0) && config->report != REPORT_FILES_WITHOUT;
    int status = futile ? CLI_EXIT_NO : search_all_files(&query);
    query_free(&query);
    return status;
}

int main(int argc, char **argv)
{
    struct config config;
    parse_options(&config, argc, argv);
    int status = run(&config);
    free_config(&config);
    return cli_close_stdout(status);
}
