#include "editor/selection.h"

#include "editor/values.h"

void selection_free(selection *set) {
    free(set->ids);
    *set = (selection){0};
}

selection selection_copy(const selection *set) {
    selection copy = {resized(NULL, set->count, sizeof *set->ids), set->count, set->active};
    for (size_t i = 0; i < set->count; i++) copy.ids[i] = set->ids[i];
    return copy;
}

// Where the id is, or would go.
static size_t place_of(const selection *set, unsigned id) {
    size_t low = 0;
    for (size_t high = set->count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (set->ids[middle] < id)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool selection_has(const selection *set, unsigned id) {
    const size_t at = place_of(set, id);
    return at < set->count && set->ids[at] == id;
}

void selection_add(selection *set, unsigned id) {
    if (id) set->active = id;
    if (!id || selection_has(set, id)) return;
    const size_t at = place_of(set, id);
    set->ids = resized(set->ids, set->count + 1, sizeof *set->ids);
    memmove(set->ids + at + 1, set->ids + at, (set->count++ - at) * sizeof *set->ids);
    set->ids[at] = id;
}

void selection_remove(selection *set, unsigned id) {
    if (!selection_has(set, id)) return;
    const size_t at = place_of(set, id);
    memmove(set->ids + at, set->ids + at + 1, (--set->count - at) * sizeof *set->ids);
    if (set->active == id) set->active = set->count ? set->ids[set->count - 1] : 0;
}

void selection_toggle(selection *set, unsigned id) {
    (selection_has(set, id) ? selection_remove : selection_add)(set, id);
}

void selection_only(selection *set, unsigned id) {
    selection_free(set);
    selection_add(set, id);
}
