#include "device/gl/context.h"

#include "base/maths.h"
#include "base/memory.h"
#include "device/gl/host_context.h"

#include <dlfcn.h>
#include <epoxy/egl.h>
#include <glob.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

enum { MAX_EGL_DEVICES = 64 };

struct headless_context {
    EGLDisplay display;
    EGLContext context;
    host_context host; ///< What was current before this one.
};

static bool has_word(const char *words, const char *word) { return words && epoxy_extension_in_string(words, word); }

bool opengl_present(void) { return dlopen("libOpenGL.so.0", RTLD_LAZY) || dlopen("libGL.so.1", RTLD_LAZY); }

bool opengl_claim(report *report) {
    static _Atomic pid_t first_user;
    pid_t found = 0;
    if (atomic_compare_exchange_strong(&first_user, &found, getpid()) || found == getpid()) return true;
    return FAIL(report, "OpenGL cannot be used after fork(), since the parent process has used it. Fork before making "
                        "the first renderer, start a new program, or use the device \"cpu\"");
}

bool opengl_is_software(void) {
    const char *name = (const char *)glGetString(GL_RENDERER);
    return strstr(name, "llvmpipe") || strstr(name, "softpipe");
}

// Asks the kernel and not EGL, because merely listing EGL's devices can load Mesa with all of LLVM.
static bool may_have_card(void) {
    glob_t nodes;
    const bool has_render_node = glob("/dev/dri/renderD*", GLOB_NOSORT, NULL, &nodes) == 0;
    globfree(&nodes);
    return has_render_node || access("/dev/nvidiactl", F_OK) == 0;
}

static bool software_is_forced(void) {
    const char *value = getenv("LIBGL_ALWAYS_SOFTWARE");
    return value && strcmp(value, "0") != 0;
}

// Nothing is drawn to a surface, but a context may go without a configuration only by an extension.
static EGLConfig choose_config(EGLDisplay display) {
    static const EGLint wanted[] = {EGL_SURFACE_TYPE, 0, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE};
    EGLConfig config = EGL_NO_CONFIG_KHR;
    EGLint count = 0;
    if (!epoxy_has_egl_extension(display, "EGL_KHR_no_config_context"))
        eglChooseConfig(display, wanted, &config, 1, &count);
    return config;
}

static bool bind_context(const headless_context *context) {
    return eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, context->context);
}

static void unbind_context(const headless_context *context) {
    eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
}

static bool try_platform(EGLenum platform, void *native, headless_context *made) {
    static const EGLint wanted[] = {
        EGL_CONTEXT_MAJOR_VERSION,           3,       EGL_CONTEXT_MINOR_VERSION, 3, EGL_CONTEXT_OPENGL_PROFILE_MASK,
        EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT, EGL_NONE};
    made->display = eglGetPlatformDisplayEXT(platform, native, NULL);
    if (!made->display || !eglInitialize(made->display, NULL, NULL)) return false;
    made->context = eglCreateContext(made->display, choose_config(made->display), EGL_NO_CONTEXT, wanted);
    if (!made->context) return false;
    if (bind_context(made)) return true;
    eglDestroyContext(made->display, made->context);
    return false;
}

static bool has_platform(const char *extension) {
    const char *extensions = eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS);
    return has_word(extensions, "EGL_EXT_platform_base") && has_word(extensions, extension);
}

// Either the software devices or the others. Returns how many.
static int list_devices(bool software, EGLDeviceEXT devices[MAX_EGL_DEVICES]) {
    const bool can_list = has_platform("EGL_EXT_device_base") ||
                          (has_platform("EGL_EXT_device_enumeration") && has_platform("EGL_EXT_device_query"));
    EGLint count = 0;
    if (!can_list || !has_platform("EGL_EXT_platform_device") || !eglQueryDevicesEXT(MAX_EGL_DEVICES, devices, &count))
        return 0;
    int kept = 0;
    for (int i = 0; i < count; i++)
        if (has_word(eglQueryDeviceStringEXT(devices[i], EGL_EXTENSIONS), "EGL_MESA_device_software") == software)
            devices[kept++] = devices[i];
    return kept;
}

// Only a device that works counts as a card: Mesa also lists those that it has no driver for, and draws for them in
// software. `skipped` counts the cards before the wanted one.
static bool try_card(int wanted, headless_context *made, int *skipped) {
    EGLDeviceEXT devices[MAX_EGL_DEVICES];
    const int count = list_devices(false, devices);
    for (int i = 0; i < count; i++) {
        if (!try_platform(EGL_PLATFORM_DEVICE_EXT, devices[i], made)) continue;
        const bool is_card = !opengl_is_software();
        if (is_card && *skipped == wanted) return true;
        *skipped += is_card;
        unbind_context(made);
        eglDestroyContext(made->display, made->context);
    }
    return false;
}

static bool try_any_driver(headless_context *made) {
    if (has_platform("EGL_MESA_platform_surfaceless") &&
        try_platform(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, made))
        return true;
    EGLDeviceEXT devices[MAX_EGL_DEVICES];
    return list_devices(true, devices) > 0 && try_platform(EGL_PLATFORM_DEVICE_EXT, devices[0], made);
}

static headless_context *report_absence(int card, int card_count, report *report) {
    if (card == GL_BEST_DRIVER)
        report_error(report,
                     "no usable OpenGL 3.3 driver. Mesa's needs no GPU: on Debian or Ubuntu install the packages "
                     "libegl1, libegl-mesa0, libgl1-mesa-dri and libopengl0; on Fedora, mesa-libEGL, mesa-dri-drivers "
                     "and libglvnd-opengl");
    else if (card_count > 0)
        report_error(report, "there is no graphics card %d: the cards with OpenGL 3.3 are numbered 0 to %d", card,
                     card_count - 1);
    else
        report_error(report, "there is no graphics card with an OpenGL 3.3 driver for EGL");
    return NULL;
}

headless_context *headless_create(int card, report *report) {
    const bool tries_cards = card >= 0 || !software_is_forced();
    if (card != GL_BEST_DRIVER && !(tries_cards && may_have_card())) return report_absence(card, 0, report);
    if (!epoxy_has_egl() || !opengl_present()) return report_absence(card, 0, report);
    if (!opengl_claim(report)) return NULL;
    headless_context made = {.host = host_context_suspend()};
    int card_count = 0;
    if ((tries_cards && try_card(maxi(card, 0), &made, &card_count)) ||
        (card == GL_BEST_DRIVER && try_any_driver(&made)))
        return copy_bytes(&made, sizeof made);
    host_context_resume(&made.host);
    return report_absence(card, card_count, report);
}

void headless_destroy(headless_context *context) {
    // The display is never terminated: EGL shares it with every other context in the process.
    eglDestroyContext(context->display, context->context);
    free(context);
}

bool headless_make_current(headless_context *context, report *report) {
    const host_context host = host_context_suspend();
    if (bind_context(context)) {
        context->host = host;
        return true;
    }
    const EGLint error = eglGetError();
    host_context_resume(&host);
    return FAIL(report, "the renderer's OpenGL context cannot be made current: EGL error 0x%04x", (unsigned)error);
}

void headless_release(headless_context *context) {
    unbind_context(context);
    host_context_resume(&context->host);
}
