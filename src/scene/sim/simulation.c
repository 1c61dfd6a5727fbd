#include "scene/sim/simulation.h"

#include "base/hash.h"
#include "motion/step.h"
#include <assert.h>

static void apply_tracks(scene *scene) {
    scene->frame.time = (double)scene->simulation.steps / STEPS_PER_SECOND;
    scene_apply_tracks(scene, scene->frame.time);
}

void simulation_step_until(scene *scene, uint64_t boundary) {
    simulation *run = &scene->simulation;
    while (run->steps < boundary) {
        run->steps = scene->simulated.count > 0 ? run->steps + 1 : boundary;
        if (scene->simulated.count > 0) apply_tracks(scene);
        EACH(each, scene->simulated) (*each)->type->step(*each, scene);
        if (scene->camera.followed) follow_step(&run->rig.follow, &scene->camera, &scene->colliders.solids);
        memset(run->keys.pressed, 0, sizeof run->keys.pressed);
    }
}

void simulation_reset_stateless(scene *scene) {
    if (scene->simulated.count > 0) apply_tracks(scene);
    EACH(each, scene->simulated)
        if (!(*each)->state) (*each)->type->reset(*each, scene);
}

static uint64_t identity_of(int scene_seed, const object *self) {
    uint64_t hash = hash_text(hash_mix(0, (uint64_t)scene_seed), self->type->name);
    // Something that moves by itself starts again if it is put somewhere else.
    static const char *const start_keys[] = {"position", "rotation", "scale", "quaternion", "matrix", "on"};
    for (size_t i = 0; self->type->locate && i < COUNT_OF(start_keys); i++)
        hash = hash_text(hash, json_object_to_json_string(json_member(self->definition, start_keys[i])));
    return properties_hash(hash_text(hash, self->values.name ? self->values.name : ""), self->type->table, self->data);
}

void simulation_adopt(const scene *scene, const object_list *fresh, const object_list *old) {
    // Those of one identity pair off in order: each takes the next free key.
    map donors = {0};
    const bool at_start = scene->simulation.steps == 0 && scene->simulation.inputs.played == 0;
    EACH(each, *old) {
        if (!(*each)->state) continue;
        if (at_start && (*each)->type->locate) continue; // What it stands on may have moved.
        uint64_t key = (*each)->identity;
        while (map_get(&donors, key)) key++;
        map_add(&donors, key, *each);
    }
    EACH(each, *fresh) {
        const object_type *type = (*each)->type;
        if (!type->step) continue;
        assert(type->reset && type->hash && type->free_state);
        (*each)->identity = identity_of(scene->values.seed, *each);
        object *donor = NULL;
        for (uint64_t key = (*each)->identity; (donor = map_get(&donors, key)) && !donor->state;) key++;
        if (!donor) continue;
        (*each)->state = donor->state;
        donor->state = NULL;
    }
    map_free(&donors, NULL);
}

uint64_t simulation_hash(const scene *scene) {
    uint64_t hash = 0;
    EACH(each, scene->simulated) hash = (*each)->type->hash(hash, *each);
    return hash;
}

uint64_t simulation_seed(const scene *scene, const object *self) {
    uint64_t hash = hash_mix(0, (uint64_t)scene->values.seed);
    // A name keeps an object's randomness when others are added before it. Copies of a part differ by their parents.
    for (; self; self = self->parent)
        hash = self->values.name ? hash_text(hash, self->values.name) : hash_mix(hash, self->sibling_index);
    return hash;
}

const collision_world *simulation_colliders(scene *scene) {
    return colliders_at_step(&scene->colliders, scene->simulation.steps, scene->values.seed);
}
