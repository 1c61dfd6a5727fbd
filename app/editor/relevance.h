// Which keys have any effect, as the others now stand, and which belong together.
#pragma once

#include "editor/setting.h"

/// A key that is written always applies, so that it can be taken away.
bool key_applies(const setting *section, const char *key);

/// In `scopes`, the `keys` apply only if one of the `conditions` holds. Spaces keep the words of each apart.
typedef struct key_rule {
    const char *scopes; ///< A type or "object", with any section after a dot; "material"; or a section of the scene.
    const char *keys;
    /// "KEY" holds if that is given and is not zero or false, "KEY=TEXT" if it is that text, and "!" turns either
    /// round. A capital names a fact about the object: see relevance.c.
    const char *conditions;
} key_rule;

typedef struct key_group {
    const char *title, *keys;
} key_group;

// Each of these ends with nulls.

extern const key_rule key_rules[];
extern const key_group material_groups[], object_groups[];
