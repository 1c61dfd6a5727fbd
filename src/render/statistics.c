#include "render/statistics.h"

#include "base/clock.h"

#include <assert.h>
#include <string.h>

void pass_timer_lap(pass_timer *timer, const char *name) {
    if (!timer) return;
    device_finish(timer->device);
    render_statistics *statistics = timer->statistics;
    int index = 0;
    while (index < statistics->pass_count && strcmp(statistics->passes[index].name, name) != 0) index++;
    assert(index < MAX_TIMED_PASSES);
    statistics->pass_count = maxi(statistics->pass_count, index + 1);
    double now = clock_milliseconds();
    statistics->passes[index].name = name;
    statistics->passes[index].milliseconds += now - timer->start;
    timer->start = now;
}
