// What the readers of text formats share, whatever the locale.
#pragma once

#include "base/memory.h"

#include <math.h>

static inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
static inline bool is_space(char letter) { return (unsigned char)letter <= ' '; }

static inline double times_power_of_ten(double value, int64_t exponent) {
    static const double exact[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                   1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (exponent <= 0 && exponent > -(int64_t)COUNT_OF(exact)) return value / exact[-exponent];
    return value == 0 ? 0 : value * pow(10, (double)exponent);
}
