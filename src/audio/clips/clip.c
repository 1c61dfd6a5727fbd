#include "audio/clips/clip.h"

#include "audio/clips/decode.h"
#include "base/file.h"
#include "base/hash.h"

enum { CHECKED_FRAMES = 4096 };

sound_clip sound_clip_of_synth(synth kind, uint64_t seed) {
    return (sound_clip){
        .key = hash_mix(hash_mix(0, kind), seed), .seconds = synth_seconds(kind), .synth = kind, .seed = seed};
}

bool sound_clip_of_file(const file_access *files, const char *path, sound_clip *clip, report *report) {
    file_data file;
    if (!file_open(files, path, &file, report)) return false;
    *clip = (sound_clip){.key = hash_bytes(file.size, file.bytes, file.size), .path = path, .files = files};
    sound_samples start = {0};
    bool ok = sound_decode(&file, CHECKED_FRAMES, &start, &clip->seconds, report) || FAIL_WITHIN(report, "%s", path);
    free(start.values);
    file_close(&file);
    return ok;
}

sound_clip *sound_clip_copy(const sound_clip *clip) {
    size_t path_size = clip->path ? strlen(clip->path) + 1 : 0;
    sound_clip *copy = allocate(1, sizeof *copy + path_size);
    *copy = *clip;
    if (clip->path) copy->path = memcpy(copy + 1, clip->path, path_size);
    return copy;
}

bool sound_clip_samples(const sound_clip *clip, sound_samples *samples, report *report) {
    if (!clip->path) {
        *samples = synthesise(clip->synth, clip->seed);
        return true;
    }
    file_data file;
    if (!file_open(clip->files, clip->path, &file, report)) return false;
    double seconds = 0;
    bool ok = sound_decode(&file, SIZE_MAX, samples, &seconds, report) || FAIL_WITHIN(report, "%s", clip->path);
    file_close(&file);
    return ok;
}
