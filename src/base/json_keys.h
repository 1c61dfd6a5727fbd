// Finds a key that is given twice. The parser keeps the last without a word, which loses half of an edited file.
#pragma once

#include "base/report.h"

#include <stdint.h>

/// Warns of the first such key in valid JSON from the file `path`. Returns whether to carry on.
bool json_check_keys(const uint8_t *bytes, size_t size, const char *path, report *report);
