#include "scene/load/document.h"

#include "scene/objects/hierarchy.h"

json_object *document_copy(json_object *document) {
    if (json_object_is_type(document, json_type_array)) {
        json_object *list = json_object_new_array_ext(maxi((int)json_count(document), 1));
        for (size_t i = 0; i < json_count(document); i++)
            json_object_array_add(list, document_copy(json_object_array_get_idx(document, i)));
        return list;
    }
    if (!json_object_is_type(document, json_type_object)) return json_object_get(document);
    json_object *copy = json_object_new_object();
    json_object_object_foreach(document, key, member) json_object_object_add(copy, key, document_copy(member));
    return copy;
}

json_object **definition_of(const scene *scene, const object *self) {
    if (!self) return (json_object **)&scene->sections;
    object *owner = (object *)self;
    if (owner->unwritten) placing_write(&owner->values.placing, owner->unwritten, owner->definition);
    owner->unwritten = 0;
    return &owner->definition;
}

bool has_own_list(const scene *scene, const object *self) {
    return json_member(self ? self->definition : scene->sections, list_key(self)) == scene->own_objects;
}

void mark_own_list(const scene *scene, const object *self, json_object *definition) {
    json_object_object_add(definition, list_key(self), json_object_get(scene->own_objects));
}

json_object *document_write_list(const scene *scene, const object *parent, const list_edit *edit) {
    const child_list *children = scene_children(scene, parent);
    json_object *list = json_object_new_array();
    EACH_CHILD(child, *children) {
        if ((*child)->slot >= children->included && !(edit && edit->removed == *child))
            json_object_array_add(list, document_write(scene, *child, edit));
    }
    if (edit && edit->added && edit->parent == parent) json_object_array_add(list, document_copy(edit->added));
    return list;
}

json_object *document_write(const scene *scene, const object *self, const list_edit *edit) {
    json_object *written = document_copy(*definition_of(scene, self));
    if (has_own_list(scene, self) || (edit && edit->added && edit->parent == self))
        json_object_object_add(written, list_key(self), document_write_list(scene, self, edit));
    return written;
}
