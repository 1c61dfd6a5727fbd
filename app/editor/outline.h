// The tree of a scene's objects, those in parts included, and where each is written in a document.
#pragma once

#include "editor/selection.h"
#include "editor/values.h"

#include <diorama/diorama.h>

typedef struct outline_node {
    unsigned parent;
    unsigned end; ///< The id after its last descendant: that of its next sibling, if it has one.
    unsigned later_siblings;
    unsigned namesakes; ///< How many earlier siblings have the same label.
    bool visible, in_part;
    bool includes_part;
    char type[24];
    char label[80]; ///< Its name, or else that of its file, its material or its type.
} outline_node;

typedef struct outline {
    outline_node *nodes; ///< By id. Node 0 is the top, which holds all the others.
    unsigned count;      ///< With that one.
} outline;

outline outline_of(dio_scene *scene);
/// The top, if there is no such id.
const outline_node *outline_at(const outline *tree, unsigned id);
bool outline_is_within(const outline *tree, unsigned id, unsigned ancestor);
/// The object itself, or if it is in a part, the one in the scene's own file that brings it in.
unsigned outline_includer(const outline *tree, unsigned id);
/// Those of the set that lie within no other of it. Free the result.
selection outline_outermost(const outline *tree, const selection *set);
/// Whether each word of `search` is in its label or its type, in any case.
bool outline_matches(const outline_node *node, const char *search);

/// Its place in its parent's list, or one past any list's end if it is in a part that the document does not write out.
size_t outline_index_in(const outline *tree, unsigned id, json_object *list);
/// The definition that the document has for it, or null. For the top that is the document.
json_object *outline_definition_in(const outline *tree, unsigned id, json_object *document);
static inline const char *list_key_of(unsigned parent) { return parent ? "children" : "objects"; }
