#include "device/selection.h"

#include "device/cpu/cpu.h"
#include "device/gl/gl.h"

#include <stdlib.h>
#include <string.h>

static device *create_cpu(workers *workers) {
    const char *isa = getenv("DIORAMA_ISA");
    return cpu_device_create(workers, isa && strcmp(isa, "portable") == 0 ? CPU_ISA_PORTABLE : CPU_ISA_BEST);
}

// -1 unless the name is gl:N.
static int card_number(const char *name) {
    enum { MAX_DIGITS = 4 };
    if (strncmp(name, "gl:", 3) != 0) return -1;
    const size_t digits = strspn(name + 3, "0123456789");
    return digits > 0 && digits <= MAX_DIGITS && !name[3 + digits] ? (int)strtol(name + 3, NULL, 10) : -1;
}

device *device_select(const char *name, device *borrowed, workers *workers, report *report) {
    const char *source = name ? "the device" : "DIORAMA_DEVICE";
    if (!name) name = getenv("DIORAMA_DEVICE");
    if (!name || !*name || strcmp(name, "auto") == 0) {
        if (borrowed) return device_describe(borrowed)->is_software ? create_cpu(workers) : borrowed;
        device *card = gl_device_create(GL_ANY_CARD, &(struct report){0});
        return card ? card : create_cpu(workers);
    }
    if (strcmp(name, "cpu") == 0) return create_cpu(workers);
    if (strcmp(name, "gl") == 0) return borrowed ? borrowed : gl_device_create(GL_BEST_DRIVER, report);
    if (card_number(name) < 0)
        report_error(report, "%s is \"%s\", but must be auto, cpu, gl or gl:N", source, name);
    else if (borrowed)
        report_error(report, "%s is \"%s\", but a window draws on the card that its context has", source, name);
    else
        return gl_device_create(card_number(name), report);
    return NULL;
}
