// The parts of a 3MF file's zip archive, as bytes or as XML. Nothing outside the archive is ever read.
#pragma once

#include "base/file.h"

typedef struct package {
    struct zip *archive;
    uint64_t bytes_left; ///< How much more may be unpacked.
    report *report;
} package;

bool package_open(package *opened, const file_data *file, report *report);
void package_close(package *opened);

/// The entry of a part, in any letter case and with or without escapes; -1 if there is none.
int64_t package_find(const package *from, const char *name);

bool package_read_bytes(package *from, int64_t entry, byte_array *bytes);

/// Element names come without their namespace's prefix. `attributes` alternates names and values, and ends with null.
typedef struct xml_handlers {
    bool (*start)(void *context, const char *name, const char **attributes);
    bool (*end)(void *context, const char *name); ///< May be null.
} xml_handlers;

/// Streams a part through the handlers, and puts its name and the line before an error.
bool package_read_xml(package *from, int64_t entry, xml_handlers handlers, void *context);

/// Ignores the attribute's prefix. Null if it is absent.
const char *xml_attribute(const char **attributes, const char *name);
