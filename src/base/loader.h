// What everything that reads a file is given.
#pragma once

#include "base/file_access.h"
#include "base/workers.h"

typedef struct loader {
    report *report;
    workers *workers;         ///< May be null.
    const file_access *files; ///< Null allows only built-in files.
} loader;
