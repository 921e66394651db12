#include "emtbgrep/output/file_list.h"

#include <stdlib.h>
#include <string.h>

#include "cli/exit.h"
#include "emtbgrep/output/stdout_buffer.h"
#include "emtbgrep/walk/walk.h"
#include "system/bsd.h"

struct file_list {
    const struct config *config;
    struct stdout_buffer out;
    byte_array path;
    bool any;
    bool trouble;
};

static void put_escape(struct file_list *list, struct color color)
{
    const char *end = list->config->colors.erase ? "m\33[K" : "m";
    stdout_buffer_write(&list->out, "\33[", 2);
    stdout_buffer_write(&list->out, color.parameters, color.length);
    stdout_buffer_write(&list->out, end, strlen(end));
}

static void put_path(struct file_list *list)
{
    struct color color = list->config->colors.name;
    if (color.length > 0)
        put_escape(list, color);
    stdout_buffer_write(&list->out, list->path.items, list->path.count - 1);
    if (color.length > 0)
        put_escape(list, (struct color){"", 0});
    stdout_buffer_write(&list->out, list->config->nul_after_names ? "" : "\n", 1);
}

static void list_entry(struct file_list *list, const struct directory *directory,
                       const struct entry *entry)
{
    const struct config *config = list->config;
    const char *name = entry->kind == ENTRY_STDIN ? name_of_stdin(config) : entry->name;
    const char *path = entry_path(directory, name, &list->path);

    if (entry->kind != ENTRY_ERROR && entry->kind != ENTRY_WARNING) {
        list->any = true;
        if (!config->exit_on_match)
            put_path(list);
        return;
    }
    list->trouble |= entry->kind == ENTRY_ERROR;
    stdout_buffer_flush(&list->out);
    if (config->no_messages)
        return;
    if (entry->kind == ENTRY_ERROR)
        warnc(entry->error, "%s", path);
    else
        warnx("%s: %s", path, entry->warning);
}

int list_files(const struct config *config)
{
    struct file_list list = {.config = config};
    struct walk walk = {.scope = &config->scope};
    struct batch batch = {0};
    bool settled = false;
    while (!settled && walk_next(&walk, &batch)) {
        for (size_t i = 0; i < batch.count; i++)
            list_entry(&list, batch.directory, &batch.entries[i]);
        batch_release(&batch);
        if (config->line_buffered)
            stdout_buffer_flush(&list.out);
        settled = config->exit_on_match && list.any;
    }
    walk_free(&walk);
    stdout_buffer_free(&list.out);
    free(list.path.items);
    if (list.trouble && !settled)
        return CLI_EXIT_TROUBLE;
    return list.any ? CLI_EXIT_YES : CLI_EXIT_NO;
}
