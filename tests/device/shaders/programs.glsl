// This file is both GLSL and C: translator.c compiles it as the reference. Whoever includes it supplies the casts.

// x, y and z lie between -4 and 4.
float scalar_function(int chosen, float x, float y, float z) {
    float r = NO_SUCH_CASE;
    int i = to_int(x * 1000.0f), j = to_int(y * 5.0f), n = 0;
    if (chosen == n++) r = -x + y * z - x / y;
    if (chosen == n++) r = abs(x) + sign(y) + sign(floor(z));
    if (chosen == n++) r = floor(x) + 10.0f * ceil(y) + fract(z);
    if (chosen == n++) r = round(x) + 10.0f * roundEven(floor(y) + 0.5f);
    if (chosen == n++) r = mod(x, y);
    if (chosen == n++) r = min(x, y) + 10.0f * max(y, z);
    if (chosen == n++) r = clamp(x, -abs(y), abs(z));
    if (chosen == n++) r = mix(x, y, z) + step(x, y);
    if (chosen == n++) r = smoothstep(x, x + abs(y), z);
    if (chosen == n++) r = sqrt(abs(x)) + inversesqrt(abs(y));
    if (chosen == n++) r = exp(x * 5.0f);
    if (chosen == n++) r = exp2(x * 30.0f);
    if (chosen == n++) r = log(abs(x));
    if (chosen == n++) r = log2(abs(x * y) * 1e20f);
    if (chosen == n++) r = pow(abs(x), y);
    if (chosen == n++) r = pow(max(x, 0.0f), abs(y) * 0.05f);
    if (chosen == n++) r = sin(x * 10.0f);
    if (chosen == n++) r = cos(x * 10.0f);
    if (chosen == n++) r = tan(x * 0.3f);
    if (chosen == n++) r = asin(x * 0.25f);
    if (chosen == n++) r = acos(x * 0.25f);
    if (chosen == n++) r = atan(x * y);
    if (chosen == n++) r = angle_of(y, x);
    if (chosen == n++) r = (isnan(sqrt(x)) ? 1.0f : 0.0f) + (isinf(1.0f / floor(y)) ? 2.0f : 0.0f);
    if (chosen == n++) r = min(x, 1e30f * 1e30f);
    if (chosen == n++) r = (x < y) != (y >= z) || !(floor(x) != floor(z)) ? x : y;
    if (chosen == n++) r = (x <= y) == (y > z) && floor(x) == floor(y) ? x : y;
    if (chosen == n++) r = to_float(i * j - (-i) + abs(j) + min(i, j) + max(i, j) + clamp(j, -3, 5));
    if (chosen == n++) r = to_float(i / (abs(j) + 1) + 10000 * (abs(i) % (abs(j) + 1)));
    if (chosen == n++) r = to_float(((i & j) ^ (~i | 5)) + (abs(i) << (j & 7)) + (i >> (j & 3)));
    if (chosen == n++) r = from_unsigned((to_unsigned(abs(x) * 1e9f) >> (j & 7)) & 0xffffu);
    if (chosen == n++) r = from_unsigned(to_unsigned(abs(x) * 1e9f) >> 8);
    if (chosen == n++) r = from_unsigned(to_unsigned(abs(x) * 1e6f) * 2654435761u);
    if (chosen == n++) r = uintBitsToFloat(floatBitsToUint(x) ^ 0x80400000u);
    return r;
}

int early_returns(int x, int y) {
    if (x > 12) return 1;
    if (y > 3) {
        if (x < y) return 2 + x;
        x += 20;
    } else if (x == y) {
        return 3;
    }
    return x * y;
}

int first_factor(int x) {
    int found = 0;
    for (int i = 2; i < x; i++)
        if (x % i == 0) {
            found = i;
            break;
        }
    return found;
}

// x and y run from 0 to 15.
int control_flow(int chosen, int x, int y) {
    int r = 0, n = 0;
    if (chosen == n++) r = x > y ? (x > 9 ? x : -y) : early_returns(x, y);
    if (chosen == n++)
        for (int i = 0; i < 5; i++) r += i < x ? i * y : 1;
    if (chosen == n++)
        for (int i = 0; i < x; i++) {
            if (i == y) continue;
            r += i;
            if (r > 30 + y) break;
            r += early_returns(i, y);
        }
    if (chosen == n++)
        for (int i = 0; i < x; i++) {
            for (int j = i; j < 40; j++) {
                if (j > y) break;
                if (((i + j) & 1) == 0) continue;
                r += j;
            }
            if (r > 60) {
                if (y > 12) continue;
                r = -r;
                break;
            }
            r += first_factor(i + y);
        }
    if (chosen == n++) {
        int a = x, b = y + 1;
        while (b != 0) {
            int rest = a % b;
            a = b;
            b = rest;
        }
        r = a;
    }
    if (chosen == n++) {
        do {
            r += 3;
            if (r % 5 == y) continue;
            r += y;
        } while (r < x * 4);
    }
    if (chosen == n++ && x > 3) {
        int i = 0;
        for (; i < 30; i++) {
            if (i > 2) {
                if (i * y > 40) break;
                for (int j = 0; j < 3; j++) r += j + i;
            } else if (x == i + 7) {
                break;
            }
            r++;
        }
        r = r * 100 + i;
    }
    if (chosen == n++) r = x > 2 && first_factor(x + y) > 2 ? first_factor(x * y) : -1;
    if (chosen == n++)
        for (int i = 0; i < y; i++) r += x > i ? table_at(i & 7) : table_at(3);
    if (chosen == n++)
        for (int turn = 0; turn < 20; turn++) {
            int least = group_min(x);
            if (least == x) {
                r = table_at(least & 7) + y;
                break;
            }
        }
    return chosen < n ? r : to_int(NO_SUCH_CASE);
}

float smooth_function(int chosen, float x, float y) {
    float r = NO_SUCH_CASE;
    int n = 0;
    if (chosen == n++) r = x * x * y - x / (y + 1.0f) + (-y);
    if (chosen == n++) r = sin(x * y) + cos(x + 2.0f * y) + angle_of(y, x + 0.5f);
    if (chosen == n++) r = sqrt(x + y + 0.3f) + exp(x - y) + log(x + 0.5f) + pow(x + 0.5f, y);
    if (chosen == n++) r = abs(x - y) + min(x, y * y) + max(x * y, 0.4f) + fract(x) + smoothstep(0.2f, 1.5f, y);
    if (chosen == n++) {
        r = x * y;
        if (x > y) r = sin(r) * exp(x);
        for (int i = 0; i < 3; i++) r += r * 0.1f * y;
    }
    return r;
}
