// The keys that scenes and replays can name, and which of them are down.
#pragma once

#include "base/report.h"

/// The rest have no constant: see key_find.
typedef enum key_code {
    KEY_UP,
    KEY_DOWN,
    KEY_LEFT,
    KEY_RIGHT,
    KEY_SPACE,
    KEY_SHIFT,
    KEY_CTRL,
    KEY_A, ///< The other letters follow.
    KEY_COUNT = 77
} key_code;

#define KEY_LETTER(lower_case) ((key_code)(KEY_A + (lower_case) - 'a'))

typedef struct keyboard {
    bool down[KEY_COUNT];
    bool pressed[KEY_COUNT]; ///< It went down since the last step.
} keyboard;

/// The name may be in any case. The error suggests the nearest.
bool key_find(const char *name, key_code *key, report *report);
const char *key_name(key_code key);

/// A tap that is over before the next step still counts for that step.
static inline bool key_held(const keyboard *keys, key_code key) { return keys->down[key] || keys->pressed[key]; }
/// -1, 0 or 1.
static inline float key_axis(const keyboard *keys, key_code less, key_code more) {
    return (float)(key_held(keys, more) - key_held(keys, less));
}
