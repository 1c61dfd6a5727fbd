#include "editor/rearranging.h"

rearranging rearranging_start(workspace *work, selection subjects, unsigned other) {
    const outline *tree = workspace_outline(work);
    selection reached = selection_copy(&subjects);
    selection_add(&reached, other);
    rearranging copy = {.work = work,
                        .document =
                            parse_document(dio_scene_unpacked_document(work->scene, reached.ids, reached.count)),
                        .subjects = subjects,
                        .definitions = json_object_new_array(),
                        .lists = json_object_new_array(),
                        .to_select = json_object_new_array()};
    for (size_t i = 0; i < reached.count; i++) copy.copies_parts |= outline_at(tree, reached.ids[i])->in_part;
    selection_free(&reached);
    for (size_t i = 0; i < subjects.count; i++) {
        const unsigned id = subjects.ids[i];
        json_object_array_add(copy.definitions, json_object_get(outline_definition_in(tree, id, copy.document)));
        json_object_array_add(copy.lists, json_object_get(rearranging_children(&copy, outline_at(tree, id)->parent)));
    }
    return copy;
}

json_object *rearranging_children(rearranging *copy, unsigned parent) {
    json_object *holder = outline_definition_in(workspace_outline(copy->work), parent, copy->document);
    if (is_section(holder) && !member_of(holder, list_key_of(parent)))
        json_object_object_add(holder, list_key_of(parent), json_object_new_array());
    return member_of(holder, list_key_of(parent));
}

// The list's length if it is not there.
static size_t index_of(json_object *list, const json_object *entry) {
    size_t index = 0;
    while (index < length_of(list) && entry_of(list, index) != entry) index++;
    return index;
}

void rearranging_remove_subjects(rearranging *copy) {
    for (size_t i = 0; i < length_of(copy->definitions); i++) {
        json_object *list = entry_of(copy->lists, i);
        json_object_array_del_idx(list, index_of(list, entry_of(copy->definitions, i)), 1);
    }
}

void rearranging_insert(rearranging *copy, json_object *list, json_object *neighbour, size_t offset,
                        json_object *definition) {
    if (!list) return;
    const size_t index = neighbour ? index_of(list, neighbour) + offset : length_of(list);
    for (size_t i = length_of(list); i > index; i--)
        json_object_array_put_idx(list, i, json_object_get(entry_of(list, i - 1)));
    json_object_array_put_idx(list, index, json_object_get(definition));
    json_object_array_add(copy->to_select, json_object_get(definition));
}

static void select_definitions(const rearranging *copy) {
    static char mark;
    workspace *work = copy->work;
    const outline *tree = workspace_outline(work);
    selection_free(&work->selected);
    for (size_t i = 0; i < length_of(copy->to_select); i++)
        if (is_section(entry_of(copy->to_select, i)))
            json_object_set_userdata(entry_of(copy->to_select, i), &mark, NULL);
    for (unsigned id = 1; id < tree->count; id++) {
        json_object *definition = outline_definition_in(tree, id, copy->document);
        if (definition && json_object_get_userdata(definition) == &mark) selection_add(&work->selected, id);
    }
}

bool rearranging_commit(rearranging *copy) {
    const bool ok = workspace_replace(copy->work, json_object_get(copy->document), copy->copies_parts);
    if (ok) select_definitions(copy);
    json_object_put(copy->document);
    json_object_put(copy->definitions);
    json_object_put(copy->lists);
    json_object_put(copy->to_select);
    selection_free(&copy->subjects);
    return ok;
}
