#include "scene/objects/object.h"

#include "scene/objects/mesh_ground.h"
#include "scene/objects/placement.h"
#include "scene/objects/types.h"

const object_type *const object_types[] = {
    &group_type,   &model_type,     &cube_type,        &plane_type,      &sphere_type,    &cylinder_type,
    &cone_type,    &prism_type,     &frustum_type,     &lathe_type,      &extrusion_type, &loft_type,
    &mesh_type,    &sun_type,       &point_light_type, &spot_light_type, &terrain_type,   &grass_type,
    &scatter_type, &tree_type,      &ocean_type,       &water_type,      &mirror_type,    &probe_type,
    &sound_type,   &particles_type, &swarm_type,       &character_type,  &vehicle_type,   &laps_type,
    NULL,
};

static const property object_rows[] = {
    TEXT(object_values, type, .help = "One of the types below; `group` if absent"),
    TEXT(object_values, name, .help = "What `-D` and other objects call it"),
    VEC3(object_values, position, SIGNED, .unit = "m", .help = "In the parent's space"),
    VEC3(object_values, rotation, SIGNED, .unit = "degrees", .help = "About X, then Y, then Z"),
    VEC3(object_values, scale, .initial = {1, 1, 1}, SIGNED, .spreads = true, .help = "Along its own axes"),
    TEXT(object_values, on,
         .help = "An object's name. Its height is then measured from that one's top; on an ocean it floats"),
    LIST(object_values, repeat, .table = &repeat_table, .max = 8,
         .help = "Copies it and its children. A list of repeats makes a grid"),
    BOOL(object_values, visible, .initial = {true}, .help = "False hides it and its children"),
    BOOL(object_values, cast_shadow, .initial = {true}, .help = "False lets light pass through it and its children"),
    BOOL(object_values, collide, .initial = {true}, .help = "Whether it and its children are solid, even while hidden"),
    JSON(object_values, material, .help = "A name or a material. Shapes without one take their parent's"),
    JSON(object_values, children, .help = "A list of objects that move with it"),
};
const property_table object_table = {ROWS(object_values, object_rows)};

void object_emit_mesh(const object *self, mesh *geometry, const matrix *world, frame *contents) {
    frame_add_item(contents, (frame_item){.mesh = geometry,
                                          .material = self->material,
                                          .transform = *world,
                                          .id = self->id,
                                          .moves = self->moves,
                                          .casts_shadow = self->values.cast_shadow});
}

void object_drop_state(object *self) {
    if (self->state) self->type->free_state(self->state);
    self->state = NULL;
}

void object_destroy(object *self) {
    object_drop_state(self);
    if (self->type->destroy) self->type->destroy(self);
    mesh_ground_destroy(self->moved_ground);
    free(self->place);
    free(self->worlds.items);
    free(self->data);
    free(self);
}
