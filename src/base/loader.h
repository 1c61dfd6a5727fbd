// The context of a file reader: where errors go, the thread pool, and which files it may open.
#pragma once

#include "base/file_access.h"
#include "base/workers.h"

typedef struct loader {
    report *report;
    workers *workers;         ///< May be null.
    const file_access *files; ///< Null allows only built-in files.
} loader;
