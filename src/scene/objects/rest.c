#include "scene/objects/rest.h"

#include "scene/objects/hierarchy.h"
#include "scene/objects/repeat.h"
#include "scene/objects/transform.h"
#include "scene/scene.h"

enum { PROBES_ACROSS = 8 };

static void gather_copies(scene *scene, object *child, const matrix *outer, frame *shape, int *budget);

static void gather(scene *scene, object *self, const matrix *transform, frame *shape, int *budget) {
    const object_type *type = self->type;
    if (type->step || type->resolve || type->covers_ground || type->has_waves) return;
    if (type->update) type->update(self, scene);
    if (type->emit) type->emit(self, transform, shape);
    EACH_CHILD(child, self->children) gather_copies(scene, *child, transform, shape, budget);
}

// Repeats within repeats multiply, and the limit on instances is checked only later, so `budget` bounds the work.
static void gather_copies(scene *scene, object *child, const matrix *outer, frame *shape, int *budget) {
    if (child->values.on || !child->values.visible) return;
    random_stream random = random_start((uint64_t)scene->values.seed, child->id);
    const double copies = fmin(repeat_count(child->values.repeat), OBJECT_MAX_INSTANCES);
    for (size_t copy = 0; copy<(size_t)copies && * budget> 0; copy++) {
        const matrix local = repeat_transform(child->values.repeat, object_own_transform(child), copy, &random);
        const matrix placed = matrix_multiply(outer, &local);
        --*budget;
        gather(scene, child, &placed, shape, budget);
    }
}

void object_gather_shape(scene *scene, object *child, frame *shape) {
    int budget = OBJECT_MAX_INSTANCES;
    const matrix unmoved = matrix_identity();
    gather_copies(scene, child, &unmoved, shape, &budget);
}

static bool sample(const ground *ground, float3 at, ground_point *point) {
    return ground && ground->sample(ground->context, f2(at.x, at.z), point);
}

static int cell_of(float at, float low, float high) {
    return (int)clampf((at - low) / (high - low) * PROBES_ACROSS, 0, PROBES_ACROSS - 1);
}

// The ground is probed under the lowest vertex in each cell of a grid. Lowest means along the ground's normal, which
// makes the result exact on any plane.
float lift_to_rest(const frame *shape, const matrix *placement, const ground *ground) {
    const float3 origin = placement->column[3].xyz;
    ground_point under;
    if (!sample(ground, origin, &under)) under = (ground_point){origin, f3(0, 1, 0)};
    const float3 up = scale3(under.normal, under.normal.y < 0 ? -1 : 1);
    const box3 around = box_transform(shape->bounds, placement);
    struct {
        float3 point;
        bool is_taken;
    } lowest[PROBES_ACROSS * PROBES_ACROSS] = {0};
    EACH(item, shape->items) {
        const matrix placed = matrix_multiply(placement, &item->transform);
        for (size_t i = 0; i < item->mesh->vertex_count; i++) {
            const float3 point = transform_point(&placed, item->mesh->positions[i]);
            const int cell = cell_of(point.x, around.min.x, around.max.x) +
                             PROBES_ACROSS * cell_of(point.z, around.min.z, around.max.z);
            if (lowest[cell].is_taken && dot3(sub3(point, lowest[cell].point), up) >= 0) continue;
            lowest[cell].point = point;
            lowest[cell].is_taken = true;
        }
    }
    float lift = -INFINITY;
    for (size_t i = 0; i < COUNT_OF(lowest); i++) {
        ground_point point;
        if (!lowest[i].is_taken) continue;
        // What hangs over an edge still rests at the height of the ground under its origin.
        const float height = sample(ground, lowest[i].point, &point) ? point.position.y : under.position.y;
        lift = maxf(lift, height - lowest[i].point.y);
    }
    return isfinite(lift) ? lift : 0;
}

// A scatter rests its children together, by itself.
void object_rest(scene *scene, object *self) {
    const bool is_scattered = !self->on && self->parent && self->parent->type->covers_ground;
    if (!self->values.rest || self->type->covers_ground || (!self->on && !is_scattered)) return;
    const object *support = is_scattered ? self->parent->on : self->on;
    const ground *ground = support ? &support->ground : NULL;
    const matrix unmoved = matrix_identity();
    frame shape = {.bounds = box_empty()};
    int budget = OBJECT_MAX_INSTANCES;
    gather(scene, self, &unmoved, &shape, &budget);
    // A shape that changes is rested again in every frame.
    EACH(item, shape.items) self->moves |= item->moves;
    EACH(placed, self->instances) {
        // Its height above the ground is kept, and is now that of its lowest point.
        ground_point under;
        float clearance = 0;
        if (sample(ground, placed->column[3].xyz, &under))
            clearance = is_scattered ? object_own_transform(self).column[3].y : placed->column[3].y - under.position.y;
        placed->column[3].y += lift_to_rest(&shape, placed, ground) + clearance;
    }
    frame_free(&shape);
}
