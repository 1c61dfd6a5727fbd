#include "api/api.h"

#include "scene/objects/hierarchy.h"
#include "scene/query/indexing.h"
#include "scene/query/query.h"

#include <string.h>

typedef struct filter {
    const dio_query *given;
    const object *within, *ignore;
} filter;

static bool filter_accepts(const object *owner, uint64_t handle, const void *user) {
    const filter *rules = user;
    return object_is_within(owner, rules->within) && !(rules->ignore && object_is_within(owner, rules->ignore)) &&
           (owner->values.collide || !rules->given->solid_only) &&
           (!rules->given->filter || rules->given->filter(handle, rules->given->user));
}

static float3 vector_of(const float numbers[3]) { return f3(numbers[0], numbers[1], numbers[2]); }

static bool prepare_query(const dio_scene *scene, const dio_query *given, filter *rules, scene_query *query,
                          report *report) {
    *query = (scene_query){{vector_of(given->origin), vector_of(given->half_axis), given->radius},
                           normalize3(vector_of(given->direction)),
                           given->length > 0 ? given->length : INFINITY,
                           filter_accepts,
                           rules};
    const capsule shape = query->shape;
    if (!isfinite(length3(shape.center) + length3(shape.half_axis) + length3(query->direction) + shape.radius))
        return FAIL(report, "the query holds a number that is not finite");
    if (!(shape.radius >= 0 && given->length >= 0)) return FAIL(report, "the query's radius or length is negative");
    if (shape.radius == 0 && length3(shape.half_axis) > 0) return FAIL(report, "a capsule needs a radius");
    if (!index_update(scene->contents, report)) return false;
    *rules = (filter){given, given->within ? api_object(scene, given->within, report) : NULL,
                      given->ignore ? api_object(scene, given->ignore, report) : NULL};
    return (rules->within || !given->within) && (rules->ignore || !given->ignore);
}

static dio_contact contact_of(query_hit hit) {
    dio_contact contact = {.object = hit.owner, .copy = hit.copy, .distance = hit.distance};
    memcpy(contact.position, &hit.point, sizeof contact.position);
    memcpy(contact.normal, &hit.normal, sizeof contact.normal);
    return contact;
}

bool dio_scene_cast(dio_scene *scene, const dio_query *query, dio_contact *contact, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(query) || !GIVEN(contact)) return false;
    report report = scene->usual_report;
    filter rules;
    scene_query cast;
    query_hit hit = {0};
    const bool ok = prepare_query(scene, query, &rules, &cast, &report) &&
                    (length3(cast.direction) > 0 || FAIL(&report, "a cast needs a direction")) &&
                    scene_cast(scene->contents, &cast, &hit, &report);
    *contact = contact_of(hit);
    return api_outcome(ok, &report, error);
}

bool dio_scene_overlap(dio_scene *scene, const dio_query *query, dio_contact *contacts, size_t capacity, size_t *count,
                       dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(query) || (capacity > 0 && !GIVEN(contacts)) || !GIVEN(count)) return false;
    report report = scene->usual_report;
    filter rules;
    scene_query overlap;
    hit_list hits = {0};
    const bool ok = prepare_query(scene, query, &rules, &overlap, &report) &&
                    (query->radius > 0 || FAIL(&report, "an overlap needs a radius")) &&
                    scene_overlap(scene->contents, &overlap, &hits, &report);
    *count = ok ? hits.count : 0;
    for (size_t i = 0; i < *count && i < capacity; i++) contacts[i] = contact_of(hits.items[i]);
    free(hits.items);
    return api_outcome(ok, &report, error);
}

// The scene is const to the caller, who cannot tell that its index is brought up to date.
bool dio_scene_raycast(const dio_scene *scene, const float origin[3], const float direction[3], dio_hit *hit) {
    if (!scene || !origin || !direction || !hit) return false;
    dio_query ray = {0};
    memcpy(ray.origin, origin, sizeof ray.origin);
    memcpy(ray.direction, direction, sizeof ray.direction);
    dio_contact contact;
    if (!dio_scene_cast((dio_scene *)scene, &ray, &contact, NULL) || !contact.object) return false;
    *hit = (dio_hit){.id = dio_object_id(scene, contact.object), .distance = contact.distance};
    memcpy(hit->position, contact.position, sizeof hit->position);
    memcpy(hit->normal, contact.normal, sizeof hit->normal);
    return true;
}
