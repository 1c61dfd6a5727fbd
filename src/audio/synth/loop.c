#include "audio/synth/loop.h"

/// After this many time constants a tone has fallen by 70 dB.
static const float DECAYS_HEARD = 8;

void loop_add_tone(sound_samples *loop, tone note) {
    // A point that turns and shrinks a little at each frame traces a dying sine.
    double angle = 2 * M_PI * note.frequency / LOOP_RATE, shrink = exp(-1.0 / (note.decay * LOOP_RATE));
    double turn_x = shrink * cos(angle), turn_y = shrink * sin(angle), x = note.level, y = 0;
    double rise = 1 - exp(-1.0 / (note.attack * LOOP_RATE)), swell = 0;
    const float gains[2] = {sqrtf(1 - note.pan), sqrtf(1 + note.pan)};
    size_t frame = (size_t)(note.start * LOOP_RATE) % loop->frames;
    for (int left = (int)(DECAYS_HEARD * note.decay * LOOP_RATE); left > 0; left--) {
        float value = (float)(y * swell * swell), *to = loop->values + frame * loop->channels;
        to[0] += value * gains[0];
        if (loop->channels == 2) to[1] += value * gains[1];
        double next_x = x * turn_x - y * turn_y;
        y = x * turn_y + y * turn_x;
        x = next_x;
        swell += (1 - swell) * rise;
        if (++frame == loop->frames) frame = 0;
    }
}

float loop_wander(float phase, uint32_t turns, uint32_t seed) {
    float place = phase * (float)turns;
    uint32_t knot = (uint32_t)place;
    return mixf(white_noise(knot % turns, seed), white_noise((knot + 1) % turns, seed),
                smoothstep(0, 1, place - (float)knot));
}
