#include "formats/fbx/curve.h"

#include <assert.h>
#include <string.h>

// The bits of KeyAttrFlags, as in the SDK's FbxAnimCurveDef. The meaning of 0x100 depends on the interpolation.
enum {
    KEY_CONSTANT = 0x2,
    KEY_CUBIC = 0x8,
    KEY_CONSTANT_NEXT = 0x100,
    KEY_TCB = 0x200,
    KEY_USER = 0x400,
    KEY_CLAMP = 0x1000,
    KEY_TIME_INDEPENDENT = 0x2000,
    KEY_CLAMP_PROGRESSIVE = 0x4000,
    KEY_WEIGHTED_OUT = 0x1000000,
    KEY_WEIGHTED_NEXT_IN = 0x2000000,
};

enum { FIRST_VERSION_WITH_FLOAT_BITS = 7200, BISECTION_STEPS = 24 };
static const float PLAIN_WEIGHT = 1 / 3.0f, WEIGHT_UNIT = 1 / 9999.0f;

/// What a run of keys shares.
typedef struct key_attributes {
    uint32_t flags;
    /// The slope out, the next key's slope in, and two 16-bit weights. Or tension, continuity and bias.
    union {
        float numbers[4];
        uint32_t bits[4];
    };
} key_attributes;

static uint32_t low_bits(double number) { return fabs(number) < 0x1p32 ? (uint32_t)(int64_t)number : 0; }

static key_attributes attributes_at(const fbx_file *file, fbx_numbers flags, fbx_numbers data, size_t run) {
    key_attributes attributes = {.flags = run < flags.count ? low_bits(flags.at[run]) : 0};
    for (size_t i = 0; i < 4 && 4 * run + i < data.count; i++) {
        double number = data.at[4 * run + i];
        // So that the weights survive, later ASCII files write each float's bits as an integer.
        if (!file->is_binary && file->version >= FIRST_VERSION_WITH_FLOAT_BITS && number == floor(number))
            attributes.bits[i] = low_bits(number);
        else
            attributes.numbers[i] = (float)number;
    }
    return attributes;
}

// From a key to the next.
static float chord_slope(const fbx_key *key) {
    double span = key[1].seconds - key->seconds;
    return span > 0 ? (float)((key[1].value - key->value) / span) : 0;
}

// Kochanek and Bartels 1984.
static void set_tcb_slopes(fbx_key *key, float before, float after, const float *tcb) {
    float slack = (1 - tcb[0]) / 2, continuity = tcb[1], bias = tcb[2];
    key->in.slope = slack * ((1 - continuity) * (1 + bias) * before + (1 + continuity) * (1 - bias) * after);
    key->out.slope = slack * ((1 + continuity) * (1 + bias) * before + (1 - continuity) * (1 - bias) * after);
}

// For a key between two others. The file does not store it.
static float automatic_slope(const fbx_key *key, uint32_t flags) {
    float before = chord_slope(key - 1), after = chord_slope(key);
    double span = key[1].seconds - key[-1].seconds;
    if (!(span > 0) || ((flags & KEY_CLAMP) && (before == 0 || after == 0))) return 0;
    float fraction = (float)((key->seconds - key[-1].seconds) / span), slope = mixf(after, before, fraction);
    if (!(flags & KEY_TIME_INDEPENDENT)) slope = (before + after) / 2;
    if (!(flags & KEY_CLAMP_PROGRESSIVE)) return slope;
    // Neither handle may pass the neighbouring key's value, so the curve does not overshoot.
    if (before * after <= 0) return 0;
    return copysignf(minf(fabsf(slope), minf(fabsf(before) / key->in.weight, fabsf(after) / key->out.weight)), slope);
}

static void shape_key(fbx_curve *curve, size_t index, const key_attributes *attributes) {
    fbx_key *key = &curve->keys[index];
    uint32_t flags = attributes->flags, weights = attributes->bits[2];
    bool is_first = index == 0, is_last = index + 1 == curve->key_count;
    float after = is_last ? 0 : chord_slope(key), before = is_first ? after : chord_slope(key - 1);
    if (is_last) after = before;
    key->segment = flags & KEY_CONSTANT ? (flags & KEY_CONSTANT_NEXT ? FBX_HOLD_NEXT : FBX_HOLD)
                   : flags & KEY_CUBIC  ? FBX_CUBIC
                                        : FBX_LINEAR;
    if (key->segment != FBX_CUBIC) {
        key->out.slope = key->segment == FBX_LINEAR ? after : 0;
        if (!is_last) key[1].in.slope = key->out.slope;
        return;
    }
    if (flags & KEY_TCB) {
        // At either end, the one chord counts for both.
        set_tcb_slopes(key,
                       is_first  ? 0
                       : is_last ? 2 * before
                                 : before,
                       is_last    ? 0
                       : is_first ? 2 * after
                                  : after,
                       attributes->numbers);
        return;
    }
    if (flags & KEY_WEIGHTED_OUT) key->out.weight = clampf((weights & 0xffff) * WEIGHT_UNIT, WEIGHT_UNIT, 1);
    if (!is_last && (flags & KEY_WEIGHTED_NEXT_IN))
        key[1].in.weight = clampf((weights >> 16) * WEIGHT_UNIT, WEIGHT_UNIT, 1);
    if (!is_last) key[1].in.slope = attributes->numbers[1];
    if (flags & KEY_USER)
        key->out.slope = attributes->numbers[0];
    else if (is_first || is_last)
        key->in.slope = key->out.slope = flags & KEY_CLAMP_PROGRESSIVE ? 0 : after;
    else
        key->in.slope = key->out.slope = automatic_slope(key, flags);
}

static void shape_keys(fbx_file *file, const fbx_record *record, fbx_curve *curve) {
    fbx_numbers flags = fbx_array(file, record, "KeyAttrFlags"), data = fbx_array(file, record, "KeyAttrDataFloat");
    fbx_numbers run_lengths = fbx_array(file, record, "KeyAttrRefCount");
    for (size_t i = 0, run = 0, run_start = 0; i < curve->key_count; i++) {
        for (; run + 1 < run_lengths.count && (double)(i - run_start) >= run_lengths.at[run]; run++) run_start = i;
        key_attributes attributes = attributes_at(file, flags, data, run);
        shape_key(curve, i, &attributes);
    }
}

static fbx_extrapolation read_extrapolation(const fbx_record *record) {
    const fbx_record *type = fbx_child(record, "Type");
    fbx_text letter = fbx_string(type, 0);
    double repeats = fbx_number(fbx_child(record, "Repetition"), 0, -1);
    char mode = (char)(letter.size == 1 ? letter.start[0] : fbx_integer(type, 0));
    return (fbx_extrapolation){mode && strchr("KRAM", mode) ? mode : (char)'C', repeats >= 0 ? repeats : INFINITY};
}

bool fbx_curve_read(fbx_file *file, const fbx_object *object, double ticks_per_second, fbx_curve *curve) {
    const fbx_record *record = object->record;
    size_t mark = file->scratch.count;
    fbx_numbers times = fbx_array(file, record, "KeyTime"), values = fbx_array(file, record, "KeyValueFloat");
    if (times.count != values.count)
        return fbx_fail(file, fbx_place(object), "a curve has %zu times and %zu values", times.count, values.count);
    *curve = (fbx_curve){.keys = fbx_allocate(file, times.count, sizeof(fbx_key)),
                         .before = read_extrapolation(fbx_child(record, "Pre-Extrapolation")),
                         .after = read_extrapolation(fbx_child(record, "Post-Extrapolation"))};
    if (!curve->keys) return false;
    for (size_t i = 0; i < times.count; i++) {
        fbx_key key = {times.at[i] / ticks_per_second, (float)values.at[i], .in.weight = PLAIN_WEIGHT,
                       .out.weight = PLAIN_WEIGHT};
        if (!(fabs(times.at[i]) <= 0x1p63) || !isfinite(key.value))
            fbx_fail(file, fbx_place(object), "key %zu is not a finite number", i);
        if (i > 0) key.seconds = fmax(key.seconds, curve->keys[i - 1].seconds);
        curve->keys[curve->key_count++] = key;
    }
    shape_keys(file, record, curve);
    for (const fbx_key *key = curve->keys; key < curve->keys + curve->key_count; key++)
        curve->varies |= key->value != curve->keys->value || key->in.slope != 0 || key->out.slope != 0;
    fbx_free_scratch(file, mark);
    PUSH(file->scratch, curve->keys);
    return !file->failed;
}

static double bezier(double a, double b, double c, double d, double t) {
    double s = 1 - t;
    return s * s * (s * a + 3 * t * b) + t * t * (3 * s * c + t * d);
}

static double sample_cubic(const fbx_key *from, const fbx_key *to, double fraction) {
    double span = to->seconds - from->seconds, t = fraction;
    // Weighted handles make time a cubic too, which only rises.
    if (from->out.weight != PLAIN_WEIGHT || to->in.weight != PLAIN_WEIGHT) {
        t = 0;
        for (int i = 1; i <= BISECTION_STEPS; i++)
            if (bezier(0, from->out.weight, 1 - to->in.weight, 1, t + ldexp(1, -i)) <= fraction) t += ldexp(1, -i);
    }
    return bezier(from->value, from->value + span * from->out.weight * from->out.slope,
                  to->value - span * to->in.weight * to->in.slope, to->value, t);
}

static double sample_between_keys(const fbx_curve *curve, double seconds) {
    size_t low = 0, high = curve->key_count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(curve->keys[middle].seconds <= seconds ? &low : &high) = middle;
    }
    const fbx_key *from = &curve->keys[low], *to = from + 1;
    if (low + 1 == curve->key_count || seconds <= from->seconds || from->segment == FBX_HOLD) return from->value;
    if (from->segment == FBX_HOLD_NEXT) return to->value;
    double fraction = (seconds - from->seconds) / (to->seconds - from->seconds);
    return from->segment == FBX_CUBIC ? sample_cubic(from, to, fraction)
                                      : from->value + ((double)to->value - from->value) * fraction;
}

float fbx_curve_sample(const fbx_curve *curve, double seconds) {
    assert(curve->key_count > 0);
    const fbx_key *first = curve->keys, *last = first + curve->key_count - 1;
    bool is_early = seconds < first->seconds;
    fbx_extrapolation beyond = is_early ? curve->before : curve->after;
    double span = last->seconds - first->seconds;
    if ((!is_early && seconds <= last->seconds) || beyond.mode == 'C' || span == 0)
        return (float)sample_between_keys(curve, seconds);
    if (beyond.mode == 'K')
        return (float)(is_early ? first->value + first->out.slope * (seconds - first->seconds)
                                : last->value + last->in.slope * (seconds - last->seconds));
    double cycles = fmin(fmax((seconds - first->seconds) / span, -beyond.repeats), beyond.repeats + 1);
    double whole = fmin(floor(cycles), beyond.repeats), fraction = cycles - whole;
    if (beyond.mode == 'M' && fmod(whole, 2) != 0) fraction = 1 - fraction;
    double offset = beyond.mode == 'A' ? whole * ((double)last->value - first->value) : 0;
    return (float)(sample_between_keys(curve, first->seconds + fraction * span) + offset);
}
