// How failures and warnings reach the caller. The library itself never prints.
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/// vsnprintf, with a decimal point whatever the host program's locale.
size_t format_into(char *text, size_t size, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));

enum { MESSAGE_SIZE = 1024 };

/// A stretch of the whole work, which runs from 0 to 1.
typedef struct progress_span {
    float start, length;
} progress_span;

/// Collects the outcome of one operation, on one thread. All zeros is a valid report that ignores warnings.
/// Messages read "file: place: cause", with no full stop.
typedef struct report {
    char error[MESSAGE_SIZE];
    bool strict; ///< A warning fails like an error.
    void (*on_warning)(const char *message, void *user);
    void *user;
    void (*on_progress)(float fraction, void *user);
    progress_span step; ///< What the work in hand stands for.
} report;

void report_error(report *report, const char *format, ...) PRINTF_LIKE(2);

/// Puts "TEXT: " before the recorded error, so that a caller can add the file or the place.
void report_prefix(report *report, const char *format, ...) PRINTF_LIKE(2);

/// Passes a warning on. Returns whether to carry on: a strict report records it as the error instead.
bool report_warning(report *report, const char *format, ...) PRINTF_LIKE(2) __attribute__((warn_unused_result));

/// Starts the step that runs from `from` to `to` within `whole`, which was the report's `step`. It may have steps of
/// its own. Returns true, for a place in a chain of steps.
bool report_step(report *report, progress_span whole, float from, float to);

static inline bool report_failed(void) { return false; }

/// FAIL and FAIL_WITHIN are false, for `return FAIL(...)`.
#define FAIL(...) (report_error(__VA_ARGS__), report_failed())
#define FAIL_WITHIN(...) (report_prefix(__VA_ARGS__), report_failed())
