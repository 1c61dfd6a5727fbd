// Says where a sound comes from. A clip holds no samples, so a scene that nobody hears costs next to nothing.
#pragma once

#include "audio/synth/synth.h"
#include "base/file_access.h"

typedef struct sound_clip {
    uint64_t key;             ///< Equal for clips that sound the same.
    double seconds;           ///< Its length.
    const char *path;         ///< Borrowed. Null for a synth.
    const file_access *files; ///< Borrowed: what `path` is read through.
    synth synth;
    uint64_t seed;
} sound_clip;

sound_clip sound_clip_of_synth(synth kind, uint64_t seed);
/// Checks the file's header and its first samples. Errors start with the path.
bool sound_clip_of_file(const file_access *files, const char *path, sound_clip *clip, report *report);

/// A copy that holds its own path, in one block to be freed.
sound_clip *sound_clip_copy(const sound_clip *clip);

/// Decodes or synthesises the whole clip.
bool sound_clip_samples(const sound_clip *clip, sound_samples *samples, report *report);
