// File confinement: which files may be read, and the log of those that were.
//
// Every function that opens or looks for a file takes a `file_access`, so none can forget the confinement. A null one
// allows only built-in files, so a struct whose pointer was left out fails closed.
#pragma once

#include "base/file_log.h"

/// Bytes that stand for a file.
typedef struct given_file {
    char *path; ///< Null for none.
    uint8_t *bytes;
    size_t size;
} given_file;

typedef struct file_access {
    char *root;       ///< The real path of the only folder that may be read from. Null allows any.
    file_log *log;    ///< Notes each file that is asked for. May be null.
    given_file given; ///< Can be read whatever the confinement.
} file_access;

/// No confinement and no log: for paths that the user gave, never for those that a file gave.
extern const file_access any_file;

/// Sets `root`, which is to be freed. Fails if `folder` is not a folder.
bool file_access_confine(file_access *files, const char *folder, report *report);

/// Whether a file or folder may be read, once every link is followed.
bool file_access_allows(const file_access *files, const char *path);
/// The path to open in place of `path`, to be freed. Null if it is not allowed or, under confinement, missing.
char *file_access_resolve(const file_access *files, const char *path);
