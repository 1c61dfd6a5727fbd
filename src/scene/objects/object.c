#include "scene/objects/object.h"

#include "scene/objects/mesh_ground.h"
#include "scene/objects/repeat.h"
#include <assert.h>

#define PLACING(key, ...) KEY(#key, object_values, placing.key, __VA_ARGS__)

static const property object_rows[] = {
    TEXT(object_values, type, .absent = "`group`", .help = "One of the types below"),
    TEXT(object_values, name, .help = "What `-D` and other objects call it"),
    TEXT(object_values, class, .help = "What labels call its kind. Children inherit it"),
    PLACING(position, .kind = PROPERTY_NUMBERS, .width = 3, SIGNED, .unit = "m",
            .help = "Where it is, in its parent's space"),
    PLACING(rotation, .kind = PROPERTY_NUMBERS, .width = 3, SIGNED, .unit = "degrees",
            .help = "Turns it about X, then Y, then Z"),
    PLACING(scale, .kind = PROPERTY_NUMBERS, .width = 3, .initial = {1, 1, 1}, SIGNED, .broadcast = true,
            .help = "Scales it along its own axes"),
    PLACING(quaternion, .kind = PROPERTY_CUSTOM, .read = read_quaternion, .form = "4 numbers",
            .help = "[x, y, z, w], in place of `rotation`"),
    PLACING(matrix, .kind = PROPERTY_CUSTOM, .read = read_matrix, .form = "4 rows of 4 numbers",
            .help = "4 x 4, by rows, in place of `position`, `rotation` and `scale`"),
    TEXT(object_values, on,
         .help = "An object's name. Its height is then measured from that one's top; on an ocean it floats"),
    BOOL(object_values, rest,
         .help = "With `on`, or on a scatter or its child: its lowest point touches the surface, not its origin"),
    TEXT(object_values, attach, .fixed = true,
         .help = "The name of a node or joint of its parent's model, whose position and rotation it follows"),
    LIST(object_values, repeat, .table = &repeat_table, .max = 8,
         .help = "Instances it and its children. A list of repeats makes a grid"),
    BOOL(object_values, visible, .initial = {true}, .help = "False hides it and its children"),
    BOOL(object_values, cast_shadow, .initial = {true}, .help = "False lets light pass through it and its children"),
    BOOL(object_values, dynamic, .fixed = true,
         .help = "For what a program moves: it is left out of bounced light and probes, which then need no new bake"),
    BOOL(object_values, collide, .initial = {true}, .help = "Whether it and its children are solid, even while hidden"),
    JSON(object_values, material, .form = "name or [material](#material)", .absent = "its parent's",
         .help = "What its surface is made of"),
    JSON(object_values, overrides, .form = "keys by object name",
         .help = "For a part: changes to its objects' keys, by their names. Null takes a key away"),
    JSON(object_values, children, .form = "list of [objects](#object)", .help = "Objects that move with it"),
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

void object_destroy(object *self, assets *cache) {
    EACH(child, self->children.slots)
        if (*child) object_destroy(*child, cache);
    free(self->children.slots.items);
    object_drop_state(self);
    if (self->type->destroy) self->type->destroy(self);
    mesh_ground_destroy(self->moved_ground);
    assets_let_go(cache, &self->assets);
    store_free(&self->store);
    json_object_put(self->definition);
    json_object_put(self->unplayed);
    json_object_put(self->original);
    free(self->place);
    free(self->instances.items);
    free(self->data);
    free(self);
}
