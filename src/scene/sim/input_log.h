// What the player does and when.
#pragma once

#include "base/json.h"
#include "scene/sim/keyboard.h"

typedef struct input_event {
    double time;
    json_object *action; ///< Owned; see actions.h. If it is null, `key` goes down or up.
    key_code key;
    bool down;
    size_t order; ///< In its file.
} input_event;

typedef struct input_log {
    ARRAY(input_event) events; ///< In order of time.
    size_t played;
} input_log;

void input_log_free(input_log *log);

/// Puts a live event after all that are no later, so that events of one time keep their order.
void input_log_insert(input_log *log, input_event event);
/// For a file's events, which are sorted afterwards: putting each in its place could take quadratic time.
void input_log_append(input_log *log, input_event event);
void input_log_sort(input_log *log);
