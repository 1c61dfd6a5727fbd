#include "formats/write/number.h"

#include <math.h>
#include <string.h>

char *put_integer(char *to, uint64_t number) {
    char backward[NUMBER_MAX_LENGTH];
    int count = 0;
    do backward[count++] = (char)('0' + number % 10);
    while ((number /= 10) > 0);
    while (count > 0) *to++ = backward[--count];
    return to;
}

// Finds `digits` and `exponent` such that `size` is digits x 10^exponent. Nine digits always suffice for a float.
static uint64_t shortest_digits(float size, int *exponent) {
    *exponent = (int)floor(log10((double)size)) - 5;
    double unit = pow(10, *exponent), digits = rint(size / unit);
    for (int more = 0; more < 3 && (float)(digits * unit) != size; more++) {
        unit /= 10;
        --*exponent;
        digits = rint(size / unit);
    }
    uint64_t whole = (uint64_t)digits;
    for (; whole % 10 == 0; whole /= 10) ++*exponent;
    return whole;
}

char *put_float(char *to, float number) {
    enum { MAX_ZEROS = 6 };
    if (number == 0 || !isfinite(number)) return put_integer(to, 0);
    if (number < 0) *to++ = '-';
    char digits[NUMBER_MAX_LENGTH];
    int exponent = 0, count = (int)(put_integer(digits, shortest_digits(fabsf(number), &exponent)) - digits);
    int point = count + exponent; // How many digits stand before it.
    if (exponent > MAX_ZEROS || point < -MAX_ZEROS) {
        to = (char *)memcpy(to, digits, (size_t)count) + count;
        *to++ = 'e';
        if (exponent < 0) *to++ = '-';
        return put_integer(to, (uint64_t)abs(exponent));
    }
    for (int i = point > 0 ? 0 : point - 1; i < count || i < point; i++) {
        if (i == point) *to++ = '.';
        *to++ = i >= 0 && i < count ? digits[i] : '0';
    }
    return to;
}

void append_floats(text_builder *text, const float *numbers, int count, const char *separator) {
    for (int i = 0; i < count; i++) {
        char digits[NUMBER_MAX_LENGTH];
        *put_float(digits, numbers[i]) = '\0';
        text_append(text, "%s%s", i ? separator : "", digits);
    }
}
