// A set of objects, by id.
#pragma once

#include <stdbool.h>
#include <stddef.h>

/// All zeros is empty.
typedef struct selection {
    unsigned *ids; ///< In rising order, which is that of the document.
    size_t count;
    unsigned active; ///< The one that was chosen last, or 0 if there are none.
} selection;

void selection_free(selection *set);
selection selection_copy(const selection *set);
bool selection_has(const selection *set, unsigned id);

// An id of 0 stands for no object.

void selection_add(selection *set, unsigned id);
void selection_remove(selection *set, unsigned id);
void selection_toggle(selection *set, unsigned id);
void selection_only(selection *set, unsigned id);
