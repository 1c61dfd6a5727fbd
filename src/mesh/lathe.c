#include "mesh/lathe.h"

#include "mesh/curve.h"
#include "mesh/revolve.h"

static revolve_ring ring_at(const curve_station *station, float4 direction, float length) {
    // A spline may swing past the axis.
    revolve_ring ring = {f2(maxf(station->at.x, 0), station->at.y), f2(-direction.y, direction.x),
                         station->distance / length};
    bool dome = ring.at.x == 0 && fabsf(ring.normal.y) > cosf(radians(20));
    if (dome) ring.normal = f2(0, copysignf(1, ring.normal.y));
    return ring;
}

static mesh *turn_profile(curve profile, revolution turn, report *report) {
    ARRAY(revolve_ring) rings = {0};
    float length = profile.items[profile.count - 1].distance;
    EACH(station, profile) {
        if (station->corner) PUSH(rings, ring_at(station, station->in, length));
        PUSH(rings, ring_at(station, station->out, length));
    }
    size_t vertex_count = rings.count * (size_t)(turn.faceted ? 2 * turn.sides : turn.sides + 1);
    mesh *result = NULL;
    if (vertex_count > LATHE_MAX_VERTICES) {
        report_error(report, "a lathe of %zu vertices is past the limit of %d", vertex_count, LATHE_MAX_VERTICES);
    } else {
        mesh_builder builder = {0};
        revolve(&builder, rings.items, (int)rings.count, turn);
        result = builder_finish(&builder, report);
    }
    free(rings.items);
    return result;
}

mesh *shape_lathe(lathe_shape shape, report *report) {
    if (!revolve_check_sides(shape.sides, report)) return NULL;
    size_t count = shape.profile_count;
    for (size_t i = 0; i < count; i++) {
        if (shape.profile[i].x >= 0) continue;
        report_error(report, "point %zu of the profile has a negative radius", i);
        return NULL;
    }
    bool ring = count > 3 && length2(sub2(shape.profile[0], shape.profile[count - 1])) == 0;
    curve profile;
    curve_options options = {.smooth = shape.smooth, .closed = ring, .crease_angle = shape.crease_angle};
    if (!curve_trace_flat(shape.profile, count, options, "profile", &profile, report)) return NULL;
    if (curve_swept_area(&profile) > 0) curve_reverse(&profile);
    mesh *result = turn_profile(profile, (revolution){.sides = shape.sides, .faceted = shape.faceted}, report);
    free(profile.items);
    return result;
}
