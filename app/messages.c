#include "messages.h"

#include "progress.h"

#include <stdarg.h>
#include <stdio.h>

void complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    flockfile(stderr);
    progress_hide();
    fputs("diorama: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    funlockfile(stderr);
    va_end(arguments);
}

bool set_error(dio_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return false;
}

void print_warning(const char *message, void *user) {
    (void)user;
    complain("warning: %s", message);
}

int fail_with(const dio_error *error) {
    complain("%s", error->message);
    return EXIT_FAILED;
}

int finish_inputs(long failures, long inputs) {
    if (failures && inputs > 1) complain("%ld of %ld inputs failed", failures, inputs);
    return failures ? EXIT_FAILED : EXIT_DONE;
}
