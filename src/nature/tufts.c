#include "nature/tufts.h"

#include "base/memory.h"
#include "base/random.h"

enum { SIZE = 256, TEXELS = SIZE * SIZE, TUFTS = 520, BLADES_PER_TUFT = 8 };

// A blade rises and narrows toward its tip.
static void paint_blade(float *heights, float2 root, float2 heading, float length, float top) {
    const float half_width = 1.3f;
    for (int step = 0; step < (int)(2 * length); step++) {
        const float along = (float)step / (2 * length), radius = half_width * (1 - 0.55f * along * along);
        const float2 at = add2(root, scale2(heading, along * length));
        for (int i = 0; i < 9; i++) {
            const int x = (int)at.x + i % 3 - 1, y = (int)at.y + i / 3 - 1;
            const float inside = saturate(radius + 0.3f - length2(sub2(f2((float)x + 0.5f, (float)y + 0.5f), at)));
            float *height = &heights[(y & (SIZE - 1)) * SIZE + (x & (SIZE - 1))];
            *height = maxf(*height, inside * top * mixf(0.4f, 1, along));
        }
    }
}

image *tufts_create(report *report) {
    const float blade_length = 0.7f * SIZE / TUFTS_SIDE;
    image *picture = image_create(SIZE, SIZE, IMAGE_RGBA8, report);
    if (!picture) return NULL;
    float *heights = allocate(TEXELS, sizeof *heights);
    random_stream random = random_start(0, 0);
    for (int tuft = 0; tuft < TUFTS; tuft++) {
        float2 root;
        for (int axis = 0; axis < 2; axis++) root.at[axis] = random_range(&random, SIZE, 2 * SIZE);
        const float top = random_range(&random, 0.55f, 1), lie = random_range(&random, 0, 2 * PI);
        for (int blade = 0; blade < BLADES_PER_TUFT; blade++) {
            const float angle = lie + random_range(&random, -2.2f, 2.2f);
            const float2 heading = f2(cosf(angle), sinf(angle)), aside = f2(heading.y, -heading.x);
            const float2 start = add2(root, scale2(aside, random_range(&random, -3, 3)));
            paint_blade(heights, start, heading, blade_length * random_range(&random, 0.5f, 1.2f), top);
        }
    }
    float mean = 0;
    for (int i = 0; i < TEXELS; i++) mean += heights[i] / TEXELS;
    for (int i = 0; i < TEXELS; i++) picture->bytes[4 * i] = (uint8_t)(255 * saturate(0.5f + heights[i] - mean) + 0.5f);
    free(heights);
    return picture;
}
