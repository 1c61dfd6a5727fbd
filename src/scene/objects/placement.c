#include "scene/objects/placement.h"

#include "base/hash.h"

#include "scene/objects/attachment.h"
#include "scene/objects/hierarchy.h"
#include "scene/objects/mesh_ground.h"
#include "scene/objects/repeat.h"
#include "scene/objects/rest.h"
#include "scene/objects/transform.h"
#include "scene/scene.h"

static bool count_instances(scene *scene, object *self, report *report) {
    const double copies =
        repeat_count(self->values.repeat) * (double)(self->parent ? self->parent->instances.count : 1);
    scene->instance_count += self->counted_instances = copies;
    return scene->instance_count <= 2.0 * OBJECT_MAX_INSTANCES ||
           FAIL(report, "%s: its %.0f copies take the scene past the limit of %d", self->place, copies,
                2 * OBJECT_MAX_INSTANCES);
}

// What is dropped on something, maybe on this very object, is no part of the ground.
bool object_is_ground_of(const object *part, const object *whole) {
    while (part && part != whole && !part->values.on) part = part->parent;
    return part == whole;
}

static bool gather_meshes(scene *scene, object *part, frame *gathered, report *report) {
    if (!object_prepare(scene, part, report)) return false;
    if (part->type->emit)
        EACH(transform, part->instances) part->type->emit(part, transform, gathered);
    EACH_CHILD(child, part->children) {
        if (!(*child)->values.on && !gather_meshes(scene, *child, gathered, report)) return false;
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
    if (self->ground.sample && !(self->has_mesh_ground && self->ground_stale)) return true;
    self->ground_stale = false;
    self->ground_made = scene->preparation;
    asset_list *outer = assets_hold_in(&scene->assets, &self->assets);
    const bool ok = build_ground(scene, self, report);
    assets_hold_in(&scene->assets, outer);
    return ok;
}

static bool needs_placing(const object *self) {
    if (self->type->covers_ground) return false;
    return self->moves || self->displaced || (self->parent && self->parent->placed > self->placed) ||
           (self->on && self->on->ground_made > self->placed);
}

static bool resolve(scene *scene, object *self, report *report) {
    asset_list *outer = assets_hold_in(&scene->assets, &self->assets);
    const bool ok = self->type->resolve(scene, self, report) || FAIL_WITHIN(report, "%s", self->place);
    assets_hold_in(&scene->assets, outer);
    return ok;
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
    const bool first = !self->placed;
    if (first && !(count_instances(scene, self, report) && attachment_link(self, report))) return false;
    if (first || needs_placing(self)) {
        object_place(self, scene->values.seed);
        object_rest(scene, self);
        self->placed = scene->preparation;
        self->displaced = false;
        self->ground_stale = true;
    }
    if (first && self->type->resolve && !resolve(scene, self, report)) return false;
    if (self->type->update) self->type->update(self, scene);
    return true;
}

enum { MAX_CHAIN = 1000 };

static bool depends_on(const object *self, const object *other, int *budget) {
    return self && (self == other || --*budget < 0 || depends_on(self->parent, other, budget) ||
                    depends_on(self->on, other, budget));
}

static uint64_t name_within(const object *scope, const char *name) { return hash_text(hash_mix(0, scope->id), name); }

// For each name that something is `on`, the first object within each object that has it.
static map index_supports(const scene *scene) {
    map wanted = {0}, firsts = {0};
    EACH(each, scene->objects) {
        const char *name = (*each)->values.on;
        if (name && !map_get(&wanted, hash_text(0, name))) map_add(&wanted, hash_text(0, name), *each);
    }
    EACH(each, scene->objects) {
        const char *name = (*each)->values.name;
        if (!name || !map_get(&wanted, hash_text(0, name))) continue;
        for (const object *scope = *each; scope && !map_get(&firsts, name_within(scope, name)); scope = scope->parent)
            map_add(&firsts, name_within(scope, name), *each);
    }
    map_free(&wanted, NULL);
    return firsts;
}

// Of several with one name, as when a part is used twice, `on` means the nearest relative.
static bool link_support(const scene *scene, const map *firsts, object *self, report *report) {
    const char *name = self->values.on;
    object *first = scene_require(scene, name, report);
    if (!first) return FAIL_WITHIN(report, "%s.on", self->place);
    for (const object *scope = self->parent; scope && !self->on; scope = scope->parent)
        self->on = map_get(firsts, name_within(scope, name));
    if (!self->on) self->on = first;
    return true;
}

bool type_takes_root(const object_type *type) { return type->resolve || type->locate || type->has_waves; }

static void take_root(object *self) {
    if (!self || self->rooted) return;
    self->rooted = true;
    take_root(self->parent);
    take_root(self->on);
}

// Objects are placed by recursion along the chain.
static bool check_chain(const object *self, report *report) {
    int budget = MAX_CHAIN;
    if (!depends_on(self->on, self, &budget)) return true;
    return FAIL(report, "%s.on: \"%s\" itself stands on this object, or on too long a chain of others", self->place,
                self->values.on);
}

bool placement_link_one(object *self, object *support, report *report) {
    self->on = support;
    if (!check_chain(self, report)) return false;
    support->supports = true;
    for (object *each = support; each; each = each->parent) each->bears = true;
    return true;
}

bool placement_link(const scene *scene, report *report) {
    map firsts = index_supports(scene);
    bool ok = true;
    EACH(each, scene->objects) ok = ok && (!(*each)->values.on || link_support(scene, &firsts, *each, report));
    map_free(&firsts, NULL);
    // Only now is each chain whole.
    EACH(each, scene->objects) ok = ok && (!(*each)->on || placement_link_one(*each, (*each)->on, report));
    EACH(each, scene->objects)
        if (ok && type_takes_root((*each)->type)) take_root(*each);
    return ok;
}
