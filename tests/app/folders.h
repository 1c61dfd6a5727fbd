// What the tests of the program ask about the files that it leaves.
#pragma once

#include "base/file.h"
#include "support/support.h"

#include <dirent.h>

/// Hidden ones too. The folder is made if it is not there.
static inline int files_in(const char *folder) {
    DIR *listing = opendir(scratch_path(text_of("%s/", folder)));
    REQUIRE(listing, "cannot list %s", folder);
    int count = -2;
    while (readdir(listing)) count++;
    closedir(listing);
    return count;
}

static inline bool same_files(const char *first, const char *second) {
    file_data a, b;
    report out = {0};
    REQUIRE(file_open(&any_file, scratch_path(first), &a, &out) && file_open(&any_file, scratch_path(second), &b, &out),
            "%s", out.error);
    bool same = a.size == b.size && memcmp(a.bytes, b.bytes, a.size) == 0;
    file_close(&a);
    file_close(&b);
    return same;
}

/// A .npy file's values.
static inline const void *npy_values(const char *name) { return strchr(file_text(scratch_path(name)) + 10, '\n') + 1; }
