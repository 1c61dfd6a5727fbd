// What the camera hears.
#ifndef DIORAMA_SOUND_H
#define DIORAMA_SOUND_H

#include "scene.h"

/// Writes what the camera hears from `start` for `seconds` (up to 3,600) as a WAV file of 16-bit stereo at 48 kHz,
/// whole or not at all. Needs no sound device and no OpenGL. This changes the scene's time.
DIO_API bool dio_scene_record_sound(dio_scene *scene, double start, double seconds, const char *path, dio_error *error);

typedef struct dio_speakers dio_speakers;

/// Opens the system's sound device. If there is none, it says so through `on_warning`, which may be null, and returns
/// null. The two calls below accept that, and do nothing.
DIO_API dio_speakers *dio_speakers_open(void (*on_warning)(const char *message, void *user), void *user);
/// Plays what the camera hears at the scene's current time, until the next call. Call it once a frame.
/// It fails if a sound file cannot be decoded.
DIO_API bool dio_speakers_play(dio_speakers *speakers, const dio_scene *scene, dio_error *error);
/// Stops the sound and frees the device.
DIO_API void dio_speakers_close(dio_speakers *speakers);

#endif
