// Errors, warnings and exit statuses.
#pragma once

#include <diorama/diorama.h>

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2 };

/// Prints "diorama: MESSAGE" to standard error.
void complain(const char *format, ...) __attribute__((format(printf, 1, 2)));
/// Returns false.
bool set_error(dio_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));
/// Prints the error and returns EXIT_FAILED.
int fail_with(const dio_error *error);
/// The exit status after that many inputs. Of several, it prints how many failed.
int finish_inputs(long failures, long inputs);
/// A callback for dio_load_options.
void print_warning(const char *message, void *user);
