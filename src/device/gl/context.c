#include "device/gl/context.h"

#include "base/memory.h"

#include <dlfcn.h>
#include <epoxy/egl.h>
#include <string.h>

struct headless_context {
    EGLDisplay display;
    EGLContext context;
};

static bool has_word(const char *words, const char *word) { return words && epoxy_extension_in_string(words, word); }

bool opengl_present(void) { return dlopen("libOpenGL.so.0", RTLD_LAZY) || dlopen("libGL.so.1", RTLD_LAZY); }

// Nothing is drawn to a surface, but a context may go without a configuration only by an extension.
static EGLConfig choose_config(EGLDisplay display) {
    static const EGLint wanted[] = {EGL_SURFACE_TYPE, 0, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE};
    EGLConfig config = EGL_NO_CONFIG_KHR;
    EGLint count = 0;
    if (!epoxy_has_egl_extension(display, "EGL_KHR_no_config_context"))
        eglChooseConfig(display, wanted, &config, 1, &count);
    return config;
}

static bool try_platform(EGLenum platform, void *native, headless_context *made) {
    static const EGLint wanted[] = {
        EGL_CONTEXT_MAJOR_VERSION,           3,       EGL_CONTEXT_MINOR_VERSION, 3, EGL_CONTEXT_OPENGL_PROFILE_MASK,
        EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT, EGL_NONE};
    made->display = eglGetPlatformDisplayEXT(platform, native, NULL);
    if (!made->display || !eglInitialize(made->display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API)) return false;
    made->context = eglCreateContext(made->display, choose_config(made->display), EGL_NO_CONTEXT, wanted);
    if (!made->context) return false;
    if (eglMakeCurrent(made->display, EGL_NO_SURFACE, EGL_NO_SURFACE, made->context)) return true;
    eglDestroyContext(made->display, made->context);
    return false;
}

static bool try_devices(const char *extensions, bool software, headless_context *made) {
    bool can_list =
        has_word(extensions, "EGL_EXT_device_base") ||
        (has_word(extensions, "EGL_EXT_device_enumeration") && has_word(extensions, "EGL_EXT_device_query"));
    if (!can_list || !has_word(extensions, "EGL_EXT_platform_device")) return false;
    EGLDeviceEXT devices[16];
    EGLint count = 0;
    if (!eglQueryDevicesEXT(COUNT_OF(devices), devices, &count)) return false;
    for (int i = 0; i < count; i++) {
        bool is_software = has_word(eglQueryDeviceStringEXT(devices[i], EGL_EXTENSIONS), "EGL_MESA_device_software");
        if (is_software == software && try_platform(EGL_PLATFORM_DEVICE_EXT, devices[i], made)) return true;
    }
    return false;
}

static bool try_drivers(headless_context *made) {
    const char *extensions = eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS);
    if (!has_word(extensions, "EGL_EXT_platform_base")) return false;
    const char *software = getenv("LIBGL_ALWAYS_SOFTWARE");
    if ((!software || strcmp(software, "0") == 0) && try_devices(extensions, false, made)) return true;
    if (has_word(extensions, "EGL_MESA_platform_surfaceless") &&
        try_platform(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, made))
        return true;
    return try_devices(extensions, true, made);
}

headless_context *headless_create(report *report) {
    headless_context made;
    if (epoxy_has_egl() && opengl_present() && try_drivers(&made)) return copy_bytes(&made, sizeof made);
    report_error(report,
                 "no usable OpenGL 3.3 driver. Mesa's needs no GPU: on Debian or Ubuntu install the packages "
                 "libegl1, libegl-mesa0, libgl1-mesa-dri and libopengl0; on Fedora, mesa-libEGL, mesa-dri-drivers "
                 "and libglvnd-opengl");
    return NULL;
}

void headless_destroy(headless_context *context) {
    // The display is never terminated: EGL shares it with every other context in the process.
    headless_release(context);
    eglDestroyContext(context->display, context->context);
    free(context);
}

void headless_make_current(headless_context *context) {
    eglBindAPI(EGL_OPENGL_API);
    eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, context->context);
}

void headless_release(headless_context *context) {
    eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
}
