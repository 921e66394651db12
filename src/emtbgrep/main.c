/* emtbgrep. The walk lists files, and for each one a reader cuts it into blocks, a selector finds a
 * block's selected lines, and the search hands those and their context to a printer. Threads come
 * in twice, both times through a pipeline: for files side by side (search/all_files.c), and for the
 * blocks of one large file (search/large_file.c), which is also where a file may be mapped. */
#include "cli/exit.h"
#include "emtbgrep/options/parse.h"
#include "emtbgrep/options/query.h"
#include "emtbgrep/output/file_list.h"
#include "emtbgrep/search/all_files.h"

static bool is_futile(const struct query *query)
{
    const struct config *config = query->config;
    return (query->selects_nothing || config->max_count == 0) &&
           config->report != REPORT_FILES_WITHOUT;
}

static int compile_and_search(const struct config *config)
{
    struct query query;
    int status = !query_compile(&query, config) ? CLI_EXIT_TROUBLE
                 : is_futile(&query)            ? CLI_EXIT_NO
                                                : search_all_files(&query);
    query_free(&query);
    return status;
}

int main(int argc, char **argv)
{
    struct config config;
    parse_options(&config, argc, argv);
    int status = config.lists_files ? list_files(&config) : compile_and_search(&config);
    free_config(&config);
    return cli_close_stdout(status);
}
