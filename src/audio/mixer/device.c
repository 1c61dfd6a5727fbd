#include "audio/mixer/device.h"

#include "audio/mixer/openal.h"
#include "base/memory.h"

#include <dlfcn.h>
#include <stdarg.h>

struct audio_device {
    ALCdevice *device;
    ALCcontext *context, *outer_context;
};

static audio_device *with_context(ALCdevice *device, const ALCint *attributes) {
    audio_device made = {.device = device, .context = device ? alcCreateContext(device, attributes) : NULL};
    if (made.context) return copy_bytes(&made, sizeof made);
    if (device) alcCloseDevice(device);
    return NULL;
}

typedef void alsa_handler(const char *file, int line, const char *function, int code, const char *format,
                          va_list arguments);

static void say_nothing(const char *file, int line, const char *function, int code, const char *format,
                        va_list arguments) {
    (void)file, (void)line, (void)function, (void)code, (void)format, (void)arguments;
}

// Without a sound card, ALSA prints a page of errors unless the calling thread has a handler for them.
static ALCdevice *open_quietly(void) {
    void *alsa = dlopen("libasound.so.2", RTLD_LAZY | RTLD_NODELETE);
    alsa_handler *(*set_handler)(alsa_handler *) = alsa ? dlsym(alsa, "snd_lib_error_set_local") : NULL;
    alsa_handler *outer = set_handler ? set_handler(say_nothing) : NULL;
    ALCdevice *device = alcOpenDevice(NULL);
    if (set_handler) set_handler(outer);
    if (alsa) dlclose(alsa);
    return device;
}

audio_device *audio_device_open_speakers(report *report) {
    static const ALCint attributes[] = {ALC_OUTPUT_LIMITER_SOFT, ALC_TRUE, 0};
    audio_device *opened = with_context(open_quietly(), attributes);
    if (!opened) report_error(report, "there is no sound device, so nothing will be heard");
    return opened;
}

audio_device *audio_device_open_loopback(report *report) {
    // Floats are not dithered, so silence stays silent.
    static const ALCint attributes[][2] = {{ALC_FORMAT_CHANNELS_SOFT, ALC_STEREO_SOFT},
                                           {ALC_FORMAT_TYPE_SOFT, ALC_FLOAT_SOFT},
                                           {ALC_FREQUENCY, AUDIO_RATE},
                                           {ALC_HRTF_SOFT, ALC_FALSE},
                                           {ALC_OUTPUT_LIMITER_SOFT, ALC_TRUE},
                                           {0, 0}};
    audio_device *opened = with_context(alcLoopbackOpenDeviceSOFT(NULL), (const ALCint *)attributes);
    if (!opened) report_error(report, "OpenAL Soft's loopback device did not open");
    return opened;
}

void audio_device_close(audio_device *device) {
    alcDestroyContext(device->context);
    alcCloseDevice(device->device);
    free(device);
}

void audio_device_read(audio_device *device, float *stereo, size_t frames) {
    alcRenderSamplesSOFT(device->device, stereo, (ALCsizei)frames);
}

void audio_device_enter(audio_device *device) {
    device->outer_context = alcGetThreadContext();
    alcSetThreadContext(device->context);
}

void audio_device_leave(audio_device *device) { alcSetThreadContext(device->outer_context); }
