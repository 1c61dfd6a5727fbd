// Stands in for the folder `gl` in a build without OpenGL.
#include "device/gl/gl.h"

#include <stdlib.h>

device *gl_device_borrow(report *report) {
    report_error(report, "this build of Diorama has no OpenGL; use the device cpu, or build with DIORAMA_GL on");
    return NULL;
}

device *gl_device_create(int card, report *report) {
    (void)card;
    return gl_device_borrow(report);
}

void gl_begin_screen_pass(device *device, int width, int height) {
    (void)device;
    (void)width;
    (void)height;
    abort(); // There is no device to call it with.
}

void gl_write_screen_depth(device *device, const texture *reversed, float scale) {
    (void)device;
    (void)reversed;
    (void)scale;
    abort();
}
