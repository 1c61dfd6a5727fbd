#include "formats/fbx/bake.h"

#include <string.h>

enum { MAX_HALVINGS = 12 };
static const double STEP_SECONDS = 2e-5;      // What a stepped key's jump takes.
static const double MIN_SECONDS = 1 / 1000.0; // No shorter stretch is divided.
static const double FRAME_SECONDS = 1 / 19.5; // Keys this close were sampled from frames.
static const float TOLERANCE = 3e-4f;         // Of the range of values, or of a unit quaternion.
static const float ROUNDING = 1e-6f;          // Of the largest value.
static const float EULER_FLIP_ERROR = 0.1f;   // About 11 degrees.

typedef struct baker {
    fbx_file *file;
    const fbx_signal *signal;
    double start;
    ARRAY(double) key_times; ///< Within the clip.
    ARRAY(float) times, values;
    float *ends; ///< Room for a value at each depth of halving, and one more for `probe`.
    float *probe;
    float tolerance;
} baker;

static bool sample(baker *state, double seconds, float *value) {
    const fbx_signal *signal = state->signal;
    fbx_moment moment = {.seconds = state->start + seconds, .steps = signal->width};
    signal->sample(signal, &moment, value);
    for (size_t i = 0; i < signal->width; i++)
        if (!isfinite(value[i])) return fbx_fail(state->file, NULL, "an animation's value is not a finite number");
    return fbx_pay_for(state->file, &moment);
}

static int compare_times(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static bool list_key_times(baker *state, const fbx_curve_list *curves, double duration) {
    PUSH(state->key_times, 0);
    if (curves->count > 0) PUSH(state->key_times, duration);
    EACH(each, *curves) {
        const fbx_curve *curve = *each;
        if (!fbx_spend(state->file, curve->key_count, 2 * sizeof(double)) ||
            !TRY_RESERVE(state->key_times, 2 * curve->key_count, state->file->report))
            return false;
        for (const fbx_key *key = curve->keys, *last = key + curve->key_count - 1; key <= last; key++) {
            double times[2] = {key->seconds, -INFINITY};
            if (key < last && key->segment >= FBX_HOLD && key[1].value != key->value)
                times[1] = key->segment == FBX_HOLD ? key[1].seconds - STEP_SECONDS : key->seconds + STEP_SECONDS;
            for (int i = 0; i < 2; i++)
                if (times[i] > state->start && times[i] - state->start < duration)
                    PUSH(state->key_times, times[i] - state->start);
        }
    }
    double *times = state->key_times.items;
    qsort(times, state->key_times.count, sizeof *times, compare_times);
    size_t distinct = 1;
    for (size_t i = 1; i < state->key_times.count; i++)
        if (times[i] > times[distinct - 1]) times[distinct++] = times[i];
    state->key_times.count = distinct;
    return true;
}

// Keys alone can miss the range, as when a whole turn about a pivot ends where it began.
static bool choose_tolerance(baker *state) {
    enum { PROBES = 32 };
    const double golden_fraction = 0.6180339887, duration = state->key_times.items[state->key_times.count - 1];
    state->tolerance = TOLERANCE;
    if (state->signal->property == CLIP_ROTATION || duration == 0) return true;
    float range = 0, largest = 0;
    for (int probe = 0; probe < PROBES; probe++) {
        if (!sample(state, duration * fmod(probe * golden_fraction, 1), probe ? state->probe : state->ends))
            return false;
        for (size_t i = 0; probe && i < state->signal->width; i++) {
            range = maxf(range, fabsf(state->probe[i] - state->ends[i]));
            largest = maxf(largest, fabsf(state->probe[i]));
        }
    }
    state->tolerance = range > 0 ? maxf(TOLERANCE * range, ROUNDING * largest) : TOLERANCE * maxf(largest, 1);
    return true;
}

static bool add_keyframe(baker *state, double seconds, const float *value) {
    size_t width = state->signal->width, count = state->times.count;
    const size_t size = width * sizeof *value;
    // A value that stands still needs only the ends of its stay.
    if (count >= 2 && memcmp(state->values.items + (count - 1) * width, value, size) == 0 &&
        memcmp(state->values.items + (count - 2) * width, value, size) == 0) {
        state->times.items[count - 1] = (float)seconds;
        return true;
    }
    if (!fbx_spend(state->file, width + 1, sizeof(float)) || !TRY_RESERVE(state->times, 1, state->file->report) ||
        !TRY_RESERVE(state->values, width, state->file->report))
        return false;
    PUSH(state->times, (float)seconds);
    memcpy(state->values.items + state->values.count, value, size);
    state->values.count += width;
    return true;
}

// How far `state->probe` lies from what the channel would give there.
static float deviation(const baker *state, const float *from, const float *to, float fraction) {
    const float *actual = state->probe;
    float error = 0, opposite_error = 0;
    if (state->signal->property != CLIP_ROTATION) {
        for (size_t i = 0; i < state->signal->width; i++)
            error = maxf(error, fabsf(mixf(from[i], to[i], fraction) - actual[i]));
        return error;
    }
    float4 mixed = quaternion_slerp(f4(from[0], from[1], from[2], from[3]), f4(to[0], to[1], to[2], to[3]), fraction);
    for (int i = 0; i < 4; i++) {
        error = maxf(error, fabsf(mixed.at[i] - actual[i]));
        opposite_error = maxf(opposite_error, fabsf(mixed.at[i] + actual[i]));
    }
    return minf(error, opposite_error);
}

// Adds keyframes after the last, which is at `from`, up to and including one at `to`.
static bool follow(baker *state, double from, double to, int depth) {
    // Irrational, so that neither a symmetric curve nor a number of whole turns looks straight.
    static const float fractions[] = {0.2928932f, 0.7639320f};
    size_t width = state->signal->width;
    float *end = state->ends + depth * width, error = 0;
    if (!sample(state, to, end)) return false;
    for (size_t i = 0; depth < MAX_HALVINGS && to - from > MIN_SECONDS && i < COUNT_OF(fractions); i++) {
        if (!sample(state, from + (to - from) * fractions[i], state->probe)) return false;
        error = maxf(error, deviation(state, state->values.items + state->values.count - width, end, fractions[i]));
    }
    // From one frame to the next, exporters may switch to other angles for the same turn. The way between is no motion.
    bool is_flip =
        state->signal->property == CLIP_ROTATION && depth == 0 && to - from < FRAME_SECONDS && error > EULER_FLIP_ERROR;
    if (error <= state->tolerance || is_flip) return add_keyframe(state, to, end);
    return follow(state, from, (from + to) / 2, depth + 1) && follow(state, (from + to) / 2, to, depth + 1);
}

static bool add_keyframes(baker *state) {
    const double *times = state->key_times.items;
    bool ok = choose_tolerance(state) && sample(state, 0, state->probe) && add_keyframe(state, 0, state->probe);
    for (size_t i = 1; ok && i < state->key_times.count; i++) ok = follow(state, times[i - 1], times[i], 0);
    return ok;
}

bool fbx_bake(fbx_file *file, const fbx_signal *signal, double start, clip *target) {
    baker state = {file, signal, start, .ends = allocate(MAX_HALVINGS + 2, signal->width * sizeof(float))};
    state.probe = state.ends + (MAX_HALVINGS + 1) * signal->width;
    fbx_curve_list curves = {0};
    fbx_moment survey = {.seconds = start, .steps = signal->width, .used = &curves};
    signal->sample(signal, &survey, state.probe);
    bool ok = fbx_pay_for(file, &survey);
    if (ok && survey.tracked) {
        ok = list_key_times(&state, &curves, target->duration) && add_keyframes(&state);
        PUSH(target->channels,
             (clip_channel){.node = signal->node,
                            .property = signal->property,
                            .interpolation = signal->property == CLIP_VISIBILITY ? CLIP_STEP : CLIP_LINEAR,
                            .key_count = state.times.count,
                            .width = signal->width,
                            .times = state.times.items,
                            .values = state.values.items});
    }
    free(curves.items);
    free(state.key_times.items);
    free(state.ends);
    return ok;
}
