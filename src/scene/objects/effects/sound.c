#include "scene/objects/effects/sound.h"

#include "base/hash.h"

static const char *const synth_names[] = {"auto", "chirp", "fire", "surf", "wind", "engine", "music", NULL};

static const property sound_rows[] = {
    CHOICE(sound_values, synth, .choices = synth_names, .fixed = true,
           .help = "A built-in sound. `auto` is the one that suits the object, or `chirp`"),
    PATH(sound_values, file, .help = "A WAV, Ogg, FLAC or MP3 file, which plays in the synth's place"),
    INT(sound_values, seed, SIGNED, .help = "Varies the synth"),
    FLOAT(sound_values, volume, .initial = {1}, .max = 100, .help = "Multiplies the samples"),
    FLOAT(sound_values, pitch, .initial = {1}, .min = 0.1f, .max = 10, .help = "2 is twice as fast, an octave higher"),
    FLOAT(sound_values, reach, .initial = {1}, .positive = true, .unit = "m",
          .help = "It is at full volume within this distance, and halves with each doubling beyond"),
    FLOAT(sound_values, start_time, .min = -1e6f, .max = 1e6f, .fixed = true, .unit = "s",
          .help = "When it begins. A negative time starts it part of the way through"),
    BOOL(sound_values, loop, .initial = {true}, .help = "False plays it once"),
    BOOL(sound_values, spatial, .initial = {true}, .help = "False plays it as it is, wherever the camera goes"),
};
const property_table sound_table = {ROWS(sound_values, sound_rows), .shorthand = true};

static bool build_clip(builder *build, sound_values *values, synth fallback) {
    assets *cache = &build->scene->assets;
    uint64_t seed = hash_mix(hash_mix(0, (uint64_t)build->scene->values.seed), (uint64_t)values->seed);
    sound_clip clip = sound_clip_of_synth(values->synth ? (synth)(values->synth - 1) : fallback, seed);
    uint64_t key = values->file ? asset_file_key("sound", values->file) : hash_text(clip.key, "synth");
    values->clip = assets_find(cache, key);
    if (values->clip) return true;
    if (values->file && !sound_clip_of_file(build->in.load->files, values->file, &clip, build_report(build))) {
        reader_enter_key(&build->in, "file");
        return reader_locate(&build->in);
    }
    values->clip = assets_add(cache, key, sound_clip_copy(&clip), free);
    return true;
}

bool sound_build(builder *build, const char *key, sound_values *values, synth fallback) {
    if (!values->given) return true;
    size_t mark = reader_enter_key(&build->in, key);
    if (!build_clip(build, values, fallback)) return false;
    reader_leave(&build->in, mark);
    return true;
}

frame_voice sound_voice(const sound_values *values, const object *self, uint64_t index, float3 position) {
    return (frame_voice){.id = hash_mix(hash_mix(0, self->id), index),
                         .clip = values->clip,
                         .position = position,
                         .volume = values->volume,
                         .pitch = values->pitch,
                         .radius = values->reach,
                         .start_time = values->start_time,
                         .loop = values->loop,
                         .spatial = values->spatial};
}

static bool build_sound(builder *build, object *self) { return build_clip(build, self->data, SYNTH_CHIRP); }

static void emit_sound(const object *self, const matrix *transform, frame *frame) {
    uint64_t copy = (uint64_t)(transform - self->instances.items);
    PUSH(frame->voices, sound_voice(self->data, self, copy, transform->column[3].xyz));
}

const object_type sound_type = {"sound", "A sound file or a built-in sound, heard from where it stands", &sound_table,
                                .build = build_sound, .emit = emit_sound};
