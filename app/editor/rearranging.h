// A private copy of the document, in which objects are added, removed and moved before the scene gets it all at once.
#pragma once

#include "editor/workspace.h"

typedef struct rearranging {
    workspace *work;
    json_object *document;
    bool copies_parts;
    selection subjects;       ///< The objects that it is about.
    json_object *definitions; ///< Theirs, in the same order.
    json_object *lists;       ///< The list that holds each.
    json_object *to_select;   ///< Definitions. Their objects become the selection.
} rearranging;

/// Takes over `subjects`. The parts that they, or the object `other`, lie in are written out.
rearranging rearranging_start(workspace *work, selection subjects, unsigned other);
/// The list of an object's children, or of the top, which is made if there is none. Ask before changing any list.
json_object *rearranging_children(rearranging *copy, unsigned parent);
/// Takes the subjects out of their lists.
void rearranging_remove_subjects(rearranging *copy);
/// Retains `definition`, and selects it. It goes `offset` places after `neighbour`, or at the end if that is null.
void rearranging_insert(rearranging *copy, json_object *list, json_object *neighbour, size_t offset,
                        json_object *definition);
/// Frees it, whether the scene takes it or not.
bool rearranging_commit(rearranging *copy);
