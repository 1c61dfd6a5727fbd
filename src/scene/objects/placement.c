#include "scene/objects/placement.h"

#include "base/hash.h"

#include "scene/objects/mesh_ground.h"
#include "scene/objects/repeat.h"
#include "scene/objects/transform.h"
#include "scene/scene.h"

static bool count_instances(scene *scene, const object *self, report *report) {
    const double copies =
        repeat_count(self->values.repeat) * (double)(self->parent ? self->parent->instances.count : 1);
    scene->instance_count += copies;
    return scene->instance_count <= 2.0 * OBJECT_MAX_INSTANCES ||
           FAIL(report, "%s: its %.0f copies take the scene past the limit of %d", self->place, copies,
                2 * OBJECT_MAX_INSTANCES);
}

// What is dropped on something, maybe on this very object, is no part of the ground.
static bool is_part_of(const object *part, const object *whole) {
    while (part && part != whole && !part->on) part = part->parent;
    return part == whole;
}

static bool gather_meshes(scene *scene, object *self, frame *gathered, report *report) {
    for (size_t i = self->id - 1; i < scene->objects.count; i++) {
        object *part = scene->objects.items[i];
        if (!is_part_of(part, self)) continue;
        if (!object_prepare(scene, part, report)) return false;
        if (part->type->emit)
            EACH(transform, part->instances) part->type->emit(part, transform, gathered);
    }
    return true;
}

static void destroy_asset(void *surface) { mesh_ground_destroy(surface); }

static bool use_meshes(assets *cache, object *self, const frame *gathered, report *report) {
    const uint64_t key = mesh_ground_key(gathered);
    if (self->has_mesh_ground && key == self->ground_key) return true;
    mesh_ground *surface = self->has_mesh_ground ? mesh_ground_create(gathered, report) : assets_find(cache, key);
    if (!surface && !self->has_mesh_ground)
        surface = assets_add_internal(cache, key, mesh_ground_create(gathered, report), destroy_asset);
    if (!surface) return FAIL_WITHIN(report, "%s", self->place);
    if (self->has_mesh_ground) {
        mesh_ground_destroy(self->moved_ground);
        self->moved_ground = surface;
    }
    self->has_mesh_ground = true;
    self->ground_key = key;
    self->ground = mesh_ground_as_ground(surface);
    return true;
}

// Fills in `self->ground` from its meshes and its children's. A later call follows them to where they have moved.
static bool build_ground(scene *scene, object *self, report *report) {
    frame gathered = {.bounds = box_empty()};
    bool ok = gather_meshes(scene, self, &gathered, report) && use_meshes(&scene->assets, self, &gathered, report);
    frame_free(&gathered);
    return ok;
}

static bool ensure_ground(scene *scene, object *self, report *report) {
    return self->ground.sample || build_ground(scene, self, report);
}

bool object_prepare(scene *scene, object *self, report *report) {
    if (self->prepared == scene->preparation) return true;
    self->prepared = scene->preparation;
    if (self->parent && !object_prepare(scene, self->parent, report)) return false;
    if (self->on && !(object_prepare(scene, self->on, report) && ensure_ground(scene, self->on, report))) return false;
    self->visible_in_tree =
        self->values.visible && !self->switched_off && (!self->parent || self->parent->visible_in_tree);
    self->moves |=
        (self->parent && self->parent->moves) || (self->on && (self->on->type->has_waves || self->on->moves));
    bool first = !self->prepared_before;
    if (first && !count_instances(scene, self, report)) return false;
    if (first || (self->moves && !self->type->covers_ground)) object_place(self, scene->values.seed);
    self->prepared_before = true;
    if (first && self->type->resolve && !self->type->resolve(scene, self, report))
        return FAIL_WITHIN(report, "%s", self->place);
    if (self->type->update) self->type->update(self, scene);
    return first || !self->moves || !self->has_mesh_ground || build_ground(scene, self, report);
}

enum { MAX_CHAIN = 1000 };

static bool depends_on(const object *self, const object *other, int *budget) {
    return self && (self == other || --*budget < 0 || depends_on(self->parent, other, budget) ||
                    depends_on(self->on, other, budget));
}

static uint64_t name_within(const object *scope, const char *name) {
    return hash_text(hash_mix(0, scope ? scope->id : 0), name);
}

// For each name that something is `on`, the first object that has it: within each object, and in the whole scene.
static map index_supports(const scene *scene) {
    map wanted = {0}, firsts = {0};
    EACH(each, scene->objects) {
        const char *name = (*each)->values.on;
        if (name && !map_get(&wanted, hash_text(0, name))) map_add(&wanted, hash_text(0, name), *each);
    }
    EACH(each, scene->objects) {
        const char *name = (*each)->values.name;
        if (!name || !map_get(&wanted, hash_text(0, name))) continue;
        for (const object *scope = *each; !map_get(&firsts, name_within(scope, name)); scope = scope->parent) {
            map_add(&firsts, name_within(scope, name), *each);
            if (!scope) break;
        }
    }
    map_free(&wanted, NULL);
    return firsts;
}

// Of several with one name, as when a part is used twice, `on` means the nearest relative.
static bool link_support(const scene *scene, const map *firsts, object *self, report *report) {
    const char *name = self->values.on;
    for (const object *scope = self->parent; scope && !self->on; scope = scope->parent)
        self->on = map_get(firsts, name_within(scope, name));
    if (!self->on) self->on = map_get(firsts, name_within(NULL, name));
    if (!self->on) self->on = scene_require(scene, name, report);
    return self->on || FAIL_WITHIN(report, "%s.on", self->place);
}

bool placement_link(const scene *scene, report *report) {
    map firsts = index_supports(scene);
    bool ok = true;
    EACH(each, scene->objects) ok = ok && (!(*each)->values.on || link_support(scene, &firsts, *each, report));
    map_free(&firsts, NULL);
    // Only now is each chain whole. Objects are placed by recursion along it.
    EACH(each, scene->objects) {
        int budget = MAX_CHAIN;
        if (ok && depends_on((*each)->on, *each, &budget))
            return FAIL(report, "%s.on: \"%s\" itself stands on this object, or on too long a chain of others",
                        (*each)->place, (*each)->values.on);
    }
    return ok;
}
