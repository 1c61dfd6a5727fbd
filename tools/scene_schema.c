// Writes the JSON Schema of scene files, for installing. Usage: scene_schema OUTPUT
#include "base/file.h"

#include <diorama/diorama.h>
#include <stdio.h>
#include <string.h>

int main(int argument_count, char **arguments) {
    report report = {.error = "expected one file name"};
    char *schema = dio_schema();
    bool ok = argument_count == 2 && file_write(arguments[1], schema, strlen(schema), &report);
    if (!ok) fprintf(stderr, "scene_schema: %s\n", report.error);
    free(schema);
    return ok ? 0 : 1;
}
