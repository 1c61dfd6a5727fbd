#include "base/report.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

size_t format_into(char *text, size_t size, const char *format, va_list arguments) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0), hosts = uselocale(plain); // For this thread only.
    int length = vsnprintf(text, size, format, arguments);
    uselocale(hosts);
    if (plain) freelocale(plain);
    return length < 0 ? 0 : (size_t)length;
}

bool report_step(report *report, progress_span whole, float from, float to) {
    report->step = (progress_span){whole.start + from * whole.length, (to - from) * whole.length};
    if (report->on_progress && whole.length > 0) report->on_progress(report->step.start, report->user);
    return true;
}

// Messages quote names from files, which must not be able to drive the user's terminal.
static void replace_control_characters(char *message) {
    for (char *at = message; *at; at++)
        if ((unsigned char)*at < ' ' || *at == 0x7f) *at = '?';
}

static bool continues_letter(char byte) { return (byte & 0xc0) == 0x80; }

// A message that is too long loses its middle, since the file is at its start and the cause at its end.
__attribute__((format(printf, 2, 0))) static void format_message(char *message, const char *format, va_list arguments) {
    enum { KEPT = MESSAGE_SIZE / 2 - 4 };
    va_list again;
    va_copy(again, arguments);
    size_t length = format_into(message, MESSAGE_SIZE, format, arguments);
    char *whole = length < MESSAGE_SIZE ? NULL : malloc(length + 1);
    if (whole) {
        format_into(whole, length + 1, format, again);
        size_t head = KEPT, tail = length - KEPT;
        while (head > 0 && continues_letter(whole[head])) head--;
        while (continues_letter(whole[tail])) tail++;
        snprintf(message + head, MESSAGE_SIZE - head, "...%s", whole + tail);
    }
    free(whole);
    va_end(again);
    replace_control_characters(message);
}

#define FORMAT_MESSAGE(message, format)         \
    va_list arguments;                          \
    va_start(arguments, format);                \
    format_message(message, format, arguments); \
    va_end(arguments)

void report_error(report *report, const char *format, ...) {
    char message[MESSAGE_SIZE]; // The arguments may point into the old error.
    FORMAT_MESSAGE(message, format);
    memcpy(report->error, message, strlen(message) + 1);
}

void report_prefix(report *report, const char *format, ...) {
    char prefix[MESSAGE_SIZE];
    FORMAT_MESSAGE(prefix, format);
    report_error(report, "%s: %s", prefix, report->error);
}

bool report_warning(report *report, const char *format, ...) {
    char message[MESSAGE_SIZE];
    FORMAT_MESSAGE(message, format);
    if (report->strict) return FAIL(report, "%s", message);
    if (report->on_warning) report->on_warning(message, report->user);
    return true;
}
