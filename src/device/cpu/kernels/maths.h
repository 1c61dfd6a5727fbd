// The functions that processors have no exact instruction for. They are polynomials, good to five digits or more, so
// that they give the same bits everywhere.
#pragma once

#include "device/cpu/kernels/lanes.h"

/// Gives 0 below 2^-126.5, and for NaN.
INLINE vfloat v_exp2(vfloat x) {
    x = v_clamp(x, -127, 127);
    const vfloat whole = v_round(x), f = x - whole;
    const vfloat p =
        ((((1.3333558e-3f * f + 9.6181291e-3f) * f + 5.5504109e-2f) * f + 0.24022651f) * f + 0.69314718f) * f + 1;
    return p * (vfloat)((v_to_int(whole) + 127) << 23);
}

/// Gives -126 for anything less than 2^-126, and for NaN.
INLINE vfloat v_log2(vfloat x) {
    const vint bits = (vint)v_max(x, splat_float(0x1p-126f));
    const vint exponent = (bits - 0x3f3504f3) >> 23; // Leaves a mantissa between the roots of 1/2 and 2.
    const vfloat mantissa = (vfloat)(bits - exponent * (1 << 23)), s = (mantissa - 1) / (mantissa + 1), s2 = s * s;
    return s * ((0.59897f * s2 + 0.96147f) * s2 + 2.8853913f) + v_to_float(exponent);
}

INLINE vfloat sine_of_turns(vfloat turns) {
    const vfloat halves = v_round(turns * 2), x = (turns - halves * 0.5f) * 6.28318531f, x2 = x * x;
    const vfloat p = (((2.7557319e-6f * x2 - 1.9841270e-4f) * x2 + 8.3333333e-3f) * x2 - 0.16666667f) * x2 + 1;
    return (vfloat)((vuint)(p * x) ^ (vuint)v_to_int(halves) << 31);
}
INLINE vfloat v_sin(vfloat x) { return sine_of_turns(x * 0.15915494f); }
INLINE vfloat v_cos(vfloat x) { return sine_of_turns(x * 0.15915494f + 0.25f); }

INLINE vfloat v_atan2(vfloat y, vfloat x) {
    const vfloat across = v_abs(x), up = v_abs(y);
    const vfloat t = v_min(across, up) / v_max(v_max(across, up), splat_float(1e-37f)), t2 = t * t;
    vfloat angle =
        t * ((((((0.0068420019f * t2 - 0.033724095f) * t2 + 0.079809131f) * t2 - 0.13247412f) * t2 + 0.19813186f) * t2 -
              0.333183f) *
                 t2 +
             0.99999663f);
    angle = v_select(up > across, 1.57079633f - angle, angle);
    angle = v_select(x < 0, 3.14159265f - angle, angle);
    return v_select(y < 0, -angle, angle);
}

/// From 0..1.
INLINE vfloat v_srgb_to_linear(vfloat x) {
    const vfloat curve =
        1 -
        (1 - x) * (((((-0.066730188f * x + 0.19630447f) * x - 0.27940167f) * x + 0.4593748f) * x + 0.96540091f) * x +
                   0.99910278f);
    return v_select(x < 0.04045f, x * (1 / 12.92f), curve);
}

// GLSL leaves division by zero open, but it must not trap.

INLINE vint v_idiv(vint a, vint b) {
    for (int i = 0; i < LANES; i++) a[i] = b[i] ? (int32_t)((int64_t)a[i] / b[i]) : 0;
    return a;
}
INLINE vint v_imod(vint a, vint b) { return a - v_idiv(a, b) * b; }
