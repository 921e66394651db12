/* /proc/self/cgroup has a line "number:controllers:group" for each hierarchy. That of version 2
 * names no controllers. A group is bound by its own quota and by those of the groups above it. */
#include "system/cpu_quota.h"

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "system/bsd.h"

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static FILE *open_under(const char *directory, const char *name)
{
    char *path;
    if (asprintf(&path, "%s/%s", directory, name) < 0)
        return NULL;
    FILE *file = fopen(path, "r");
    free(path);
    return file;
}

/* Reads the file's first words. One that is missing or no positive number, as "max" and "-1" are
 * not, gives 0. */
static void read_numbers(const char *directory, const char *name, long long *numbers, size_t count)
{
    FILE *file = open_under(directory, name);
    for (size_t i = 0; i < count; i++) {
        char word[32];
        const char *complaint;
        bool has_word = file && fscanf(file, "%31s", word) == 1;
        numbers[i] = has_word ? strtonum(word, 1, LLONG_MAX, &complaint) : 0;
    }
    if (file)
        (void)fclose(file);
}

static size_t quota_of_group(const char *directory, bool is_version_2)
{
    long long times[2] = {0}; /* the quota, and the period that it is for */
    if (is_version_2) {
        read_numbers(directory, "cpu.max", times, 2);
    } else {
        read_numbers(directory, "cpu.cfs_quota_us", &times[0], 1);
        if (times[0] > 0)
            read_numbers(directory, "cpu.cfs_period_us", &times[1], 1);
    }
    if (times[0] == 0 || times[1] == 0)
        return SIZE_MAX;
    long long cores = (times[0] - 1) / times[1] + 1;
    return cores < INT_MAX ? (size_t)cores : SIZE_MAX;
}

/* A container may be told its group's full name and yet have that group mounted as the top, where
 * going up finds it too. */
static size_t least_quota_from(const char *root, const char *group, bool is_version_2)
{
    char *directory;
    int length =
        asprintf(&directory, "%s/sys/fs/cgroup%s%s", root, is_version_2 ? "" : "/cpu", group);
    if (length < 0)
        return SIZE_MAX;
    char *below_top = directory + length - strlen(group);
    size_t least = quota_of_group(directory, is_version_2);
    for (char *slash; (slash = strrchr(below_top, '/'));) {
        *slash = '\0';
        least = smaller(least, quota_of_group(directory, is_version_2));
    }
    free(directory);
    return least;
}

static bool names_cpu(char *controllers)
{
    char *rest;
    for (const char *name = strtok_r(controllers, ",", &rest); name;
         name = strtok_r(NULL, ",", &rest))
        if (strcmp(name, "cpu") == 0)
            return true;
    return false;
}

static size_t quota_of_line(const char *root, char *line)
{
    line[strcspn(line, "\n")] = '\0';
    char *controllers = strchr(line, ':');
    char *group = controllers ? strchr(++controllers, ':') : NULL;
    if (!group)
        return SIZE_MAX;
    *group++ = '\0';
    bool is_version_2 = !*controllers;
    bool is_out_of_sight = strncmp(group, "/..", 3) == 0;
    if (is_out_of_sight || !(is_version_2 || names_cpu(controllers)))
        return SIZE_MAX;
    return least_quota_from(root, strcmp(group, "/") == 0 ? "" : group, is_version_2);
}

size_t cpu_quota(const char *root)
{
    FILE *file = open_under(root, "proc/self/cgroup");
    if (!file)
        return SIZE_MAX;
    size_t least = SIZE_MAX;
    char *line = NULL;
    for (size_t capacity = 0; getline(&line, &capacity, file) > 0;)
        least = smaller(least, quota_of_line(root, line));
    free(line);
    (void)fclose(file);
    return least;
}
