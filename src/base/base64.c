#include "base/base64.h"

#include <stdint.h>
#include <string.h>

static int base64_value(char digit) {
    if (digit >= 'A' && digit <= 'Z') return digit - 'A';
    if (digit >= 'a' && digit <= 'z') return digit - 'a' + 26;
    if (digit >= '0' && digit <= '9') return digit - '0' + 52;
    if (digit == '+' || digit == '-') return 62;
    return digit == '/' || digit == '_' ? 63 : -1;
}

bool base64_decode_in_place(char *text, size_t *size) {
    int8_t values[256];
    for (int i = 0; i < 256; i++) values[i] = (int8_t)base64_value((char)i);
    size_t length = *size;
    uint32_t bits = 0, bit_count = 0;
    *size = 0;
    for (size_t i = 0; i < length; i++) {
        if (values[(uint8_t)text[i]] < 0) {
            if (!strchr("= \t\r\n", text[i])) return false;
            continue;
        }
        bits = bits << 6 | (uint32_t)values[(uint8_t)text[i]];
        bit_count += 6;
        if (bit_count < 8) continue;
        bit_count -= 8;
        text[(*size)++] = (char)(bits >> bit_count);
    }
    return true;
}
