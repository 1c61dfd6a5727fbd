#include "motion/lap_timer.h"

void lap_timer_advance(lap_timer *timer, const lap_gate *gates, size_t gate_count, float3 from, float3 to, double time,
                       double seconds) {
    for (size_t passed = 0; passed < gate_count; passed++) {
        const size_t index = timer->next_gate, after = (index + 1) % gate_count;
        const float3 center = gates[index].position;
        float3 arriving = normalize3(sub3(center, gates[(index + gate_count - 1) % gate_count].position));
        float3 facing = add3(arriving, normalize3(sub3(gates[after].position, center)));
        float behind = dot3(sub3(center, from), facing), beyond = dot3(sub3(to, center), facing);
        if (!(behind >= 0 && beyond > 0)) return;
        float fraction = behind / (behind + beyond);
        if (distance3(mix3(from, to, fraction), center) > gates[index].radius) return;

        timer->next_gate = after;
        if (index != 0) continue;
        double now = time + seconds * fraction;
        if (timer->lap > 0) {
            timer->last = now - timer->lap_start;
            if (timer->lap == 1 || timer->last < timer->best) timer->best = timer->last;
        }
        timer->lap++;
        timer->lap_start = now;
    }
}
