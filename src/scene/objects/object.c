#include "scene/objects/object.h"

#include "scene/objects/mesh_ground.h"
#include "scene/objects/repeat.h"
#include <assert.h>

static const property object_rows[] = {
    TEXT(object_values, type, .help = "One of the types below; `group` if absent"),
    TEXT(object_values, name, .help = "What `-D` and other objects call it"),
    TEXT(object_values, class, .help = "What labels call its kind. Children inherit it"),
    VEC3(object_values, position, SIGNED, .unit = "m", .help = "In the parent's space"),
    VEC3(object_values, rotation, SIGNED, .unit = "degrees", .help = "About X, then Y, then Z"),
    VEC3(object_values, scale, .initial = {1, 1, 1}, SIGNED, .broadcast = true, .help = "Along its own axes"),
    TEXT(object_values, on,
         .help = "An object's name. Its height is then measured from that one's top; on an ocean it floats"),
    LIST(object_values, repeat, .table = &repeat_table, .max = 8,
         .help = "Instances it and its children. A list of repeats makes a grid"),
    BOOL(object_values, visible, .initial = {true}, .help = "False hides it and its children"),
    BOOL(object_values, cast_shadow, .initial = {true}, .help = "False lets light pass through it and its children"),
    BOOL(object_values, collide, .initial = {true}, .help = "Whether it and its children are solid, even while hidden"),
    JSON(object_values, material, .help = "A name or a material. Shapes without one take their parent's"),
    JSON(object_values, children, .help = "A list of objects that move with it"),
};
const property_table object_table = {ROWS(object_values, object_rows)};

void object_emit_mesh(const object *self, mesh *geometry, const matrix *transform, frame *frame) {
    assert(geometry && self->material);
    frame_add_item(frame, (frame_item){.mesh = geometry,
                                       .material = self->material,
                                       .transform = *transform,
                                       .id = self->id,
                                       .moves = self->moves,
                                       .casts_shadow = self->values.cast_shadow});
}

const char *object_class(const object *self) {
    while (self && !self->values.class) self = self->parent;
    return self ? self->values.class : NULL;
}

material object_unlit_material(const object *self, float3 color, float opacity) {
    material surface = material_default();
    surface.base_color = color;
    surface.unlit = true;
    if (self->values.material) surface = *self->material;
    surface.opacity *= opacity;
    if (opacity < 1) surface.alpha_mode = ALPHA_BLEND;
    return surface;
}

const struct pose *object_pose(const object *self) { return self->type->pose ? self->type->pose(self) : NULL; }

void object_drop_state(object *self) {
    if (self->state) self->type->free_state(self->state);
    self->state = NULL;
}

void object_destroy(object *self) {
    object_drop_state(self);
    if (self->type->destroy) self->type->destroy(self);
    mesh_ground_destroy(self->moved_ground);
    free(self->place);
    free(self->instances.items);
    free(self->data);
    free(self);
}
