// Assimp reads only the plainest form of each format right, so it is given a tidied copy.
#pragma once

#include "base/file.h"
#include "formats/assimp/span.h"

/// `plain` borrows from `file` or from `storage`, whose bytes are to be freed even after a failure.
bool to_plain_form(const char *path, const file_data *file, span_writer *storage, file_data *plain);
