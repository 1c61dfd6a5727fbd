#include "commands.h"

#include <stdio.h>

int command_new(const options *chosen) {
    if (!chosen->output) {
        complain("new needs a folder, as in: diorama new %s my-world", chosen->input);
        return EXIT_USAGE;
    }
    dio_error error;
    if (!dio_world_copy(chosen->input, chosen->output, &error)) return fail_with(&error);
    fprintf(stderr, "Copied %s to %s. Start with its scene.json.\n", chosen->input, chosen->output);
    return EXIT_DONE;
}
