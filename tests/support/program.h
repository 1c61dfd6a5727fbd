// Runs the diorama program as a user would, with no shell in between.
#pragma once

#include "support/support.h"

/// The texts live until the program's tests end.
typedef struct outcome {
    int status;
    const char *output, *errors;
} outcome;

/// `arguments` ends with null. `variable` is "NAME=VALUE" to add to the environment, or null. A crash fails the test.
outcome run_program(const char *variable, const char *const *arguments);

/// The same with standard input read from a file. The whole of standard output is in the scratch file "streams/output".
outcome run_program_on(const char *input, const char *const *arguments);

#define DIORAMA_ON(input, ...) run_program_on(input, (const char *const[]){__VA_ARGS__, NULL})
#define DIORAMA(...) run_program(NULL, (const char *const[]){__VA_ARGS__, NULL})

#define ASSERT_STATUS(run, expected)                                                                               \
    do {                                                                                                           \
        outcome ended = (run);                                                                                     \
        REQUIRE(ended.status == (expected), "the status is %d, not %d: %s", ended.status, expected, ended.errors); \
    } while (0)
