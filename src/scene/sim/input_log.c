#include "scene/sim/input_log.h"

#include <assert.h>
#include <string.h>

void input_log_free(input_log *log) {
    EACH(event, log->events) json_object_put(event->action);
    free(log->events.items);
    *log = (input_log){0};
}

void input_log_insert(input_log *log, input_event event) {
    assert(log->played <= log->events.count);
    PUSH(log->events, event);
    input_event *events = log->events.items;
    size_t at = log->events.count - 1;
    while (at > log->played && events[at - 1].time > event.time) at--;
    memmove(events + at + 1, events + at, (log->events.count - 1 - at) * sizeof event);
    events[at] = event;
}

void input_log_append(input_log *log, input_event event) {
    event.order = log->events.count;
    PUSH(log->events, event);
}

static int earlier_first(const void *left, const void *right) {
    const input_event *a = left, *b = right;
    if (a->time != b->time) return a->time < b->time ? -1 : 1;
    return (a->order > b->order) - (a->order < b->order);
}

void input_log_sort(input_log *log) {
    if (log->events.count > 1) qsort(log->events.items, log->events.count, sizeof(input_event), earlier_first);
}
