#include "emtbgrep/printer.h"

#include "cli/exit.h"

/* Patterns that have no spans never get here, which leaves only memory to fail. */
static bool found(emtb_status status)
{
    if (status < 0)
        cli_fail_memory();
    return status == EMTB_OK;
}

bool first_match(const struct printer *printer, const struct line *line, emtb_span *match)
{
    const struct config *config = printer->config;
    return line_matches(config, line) &&
           found(emtb_find(printer->matcher, line->text, line_length(config, line), 0, match));
}

bool next_match(const struct printer *printer, emtb_span *match)
{
    return found(emtb_find_next(printer->matcher, match));
}
