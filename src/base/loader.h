// What everything that reads a file is given.
#pragma once

#include "base/report.h"
#include "base/workers.h"

typedef struct loader {
    report *report;
    workers *workers; ///< May be null.
} loader;
