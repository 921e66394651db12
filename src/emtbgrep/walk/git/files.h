/* Reading git's files. One that is missing is no trouble; any other that cannot be read is
 * complained of, since the search would otherwise take in files that the user meant to leave out.
 */
#ifndef EMTBGREP_WALK_GIT_FILES_H
#define EMTBGREP_WALK_GIT_FILES_H

#include "emtbgrep/base/array.h"
#include "emtbgrep/walk/directory.h"

struct complaint {
    char *path;
    int error;
    const char *warning; /* if there is no error */
};

typedef ARRAY(struct complaint) complaint_array;

/* Where relative paths start, and where complaints go. */
struct git_files {
    const struct directory *directory;
    complaint_array *complaints;
};

enum git_file_owner {
    OF_WORK_TREE, /* git follows no link to it */
    OF_REPOSITORY,
    OF_USER /* HOME may be someone else's, so being refused is only a warning */
};

/* The file's bytes after any mark of UTF-8, then LF, and a NUL that is not counted. No bytes at all
 * if it cannot be read. */
byte_array git_file_read(const struct git_files *files, const char *path,
                         enum git_file_owner owner);
/* The same complaint is made only once. */
void git_complain(const struct git_files *files, const char *path, int error, const char *warning);

/* These return memory from malloc. */
char *concatenate(const char *first, const char *second);
/* The path itself if it is absolute, or else with the prefix before it. */
char *resolve_path(const char *prefix, const char *path);

#endif
