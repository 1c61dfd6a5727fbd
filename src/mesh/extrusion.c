#include "mesh/extrusion.h"

#include "mesh/curve.h"
#include "mesh/polygon.h"
#include "mesh/revolve.h"

#define STEEP_SINE 0.85f         // On a steeper run, keeping the profile upright would twist it.
#define RIGHTING_STEP radians(6) // How much lean fades at each station.
#define MAX_MITRE 4.0f           // In profile widths. A hairpin would otherwise make a spike.

/// The plane of the profile at one station. `stretch` widens it across a bend, so that the runs keep their width.
typedef struct frame {
    float3 forward, up, bend;
    float stretch;
} frame;

static float3 chord(const curve *path, size_t from, size_t to) {
    return normalize3(sub3(path->items[to].at.xyz, path->items[from].at.xyz));
}

static float3 carried(float3 v, float3 from, float3 to) { return quaternion_rotate(quaternion_between(from, to), v); }

static float3 upright(float3 forward) {
    float3 up = add_scaled3(f3(0, 1, 0), forward, -forward.y);
    return dot3(up, up) > 1e-6f ? normalize3(up) : normalize3(cross3(f3(1, 0, 0), forward));
}

static float roll_between(float3 from, float3 to, float3 axis) {
    return atan2f(dot3(cross3(from, to), axis), dot3(from, to));
}

static float3 rolled(float3 up, float3 axis, float angle) {
    return add_scaled3(scale3(up, cosf(angle)), cross3(axis, up), sinf(angle));
}

static frame frame_at(const curve *path, size_t i, const extrusion_shape *shape) {
    const curve_station *station = &path->items[i];
    size_t last = path->count - 1;
    float3 in = station->in.xyz, out = station->out.xyz;
    if (!shape->smooth) {
        in = i ? chord(path, i - 1, i) : shape->closed ? chord(path, last - 1, last) : in;
        out = i < last ? chord(path, i, i + 1) : shape->closed ? chord(path, 0, 1) : out;
    }
    float3 sum = add3(in, out);
    if (length3(sum) < 1e-3f) return (frame){.forward = in};
    return (frame){.forward = normalize3(sum),
                   .bend = normalize3(sub3(out, in)),
                   .stretch = minf(2 / length3(sum), MAX_MITRE) - 1};
}

/// On gentle slopes the profile keeps its angle to the vertical. On steep ones it turns as little as it can.
static void pass_up_vector(const curve *path, frame *frames, size_t from, size_t to) {
    float3 before = frames[from].forward, after = frames[to].forward;
    float3 along = from < to ? chord(path, from, to) : chord(path, to, from);
    if (maxf(fabsf(along.y), maxf(fabsf(before.y), fabsf(after.y))) > STEEP_SINE) {
        float3 up = carried(carried(frames[from].up, before, along), along, after);
        frames[to].up = normalize3(add_scaled3(up, after, -dot3(up, after)));
        return;
    }
    float roll = roll_between(upright(before), frames[from].up, before);
    // A lean left by a steep run fades along a curve. Upside down, as at the top of a loop, counts as level.
    bool straight_run = path->items[from].corner || path->items[to].corner;
    if (!straight_run) roll -= clampf(remainderf(roll, PI), -RIGHTING_STEP, RIGHTING_STEP);
    frames[to].up = rolled(upright(after), after, roll);
}

static frame *find_frames(const curve *path, const extrusion_shape *shape) {
    frame *frames = allocate(path->count, sizeof *frames);
    size_t last = path->count - 1, start = 0;
    for (size_t i = 0; i <= last; i++) frames[i] = frame_at(path, i, shape);
    while (start < last && fabsf(frames[start].forward.y) > STEEP_SINE) start++;
    if (fabsf(frames[start].forward.y) > STEEP_SINE) start = 0;
    frames[start].up = upright(frames[start].forward);
    for (size_t i = start; i < last; i++) pass_up_vector(path, frames, i, i + 1);
    for (size_t i = start; i > 0; i--) pass_up_vector(path, frames, i, i - 1);
    if (!shape->closed) return frames;
    // Whatever twist is left on coming round is spread over the whole loop.
    float twist = roll_between(frames[last].up, frames[0].up, frames[0].forward) / path->items[last].distance;
    for (size_t i = 1; i < last; i++)
        frames[i].up = rolled(frames[i].up, frames[i].forward, twist * path->items[i].distance);
    frames[last] = frames[0];
    return frames;
}

static float3 in_frame(const frame *f, float x, float y) {
    return add_scaled3(scale3(cross3(f->forward, f->up), x), f->up, y);
}

static float3 place(const curve_station *station, const frame *f, float4 point) {
    float3 offset = scale3(in_frame(f, point.x, point.y), maxf(station->at.w, 0));
    return add3(station->at.xyz, add_scaled3(offset, f->bend, dot3(offset, f->bend) * f->stretch));
}

/// `direction` is that of the run which this ring's normals belong to.
static void add_ring(mesh_builder *builder, const curve *profile, const curve_station *station, const frame *f,
                     float4 direction) {
    float4 to_run = quaternion_between(f->forward, direction.xyz);
    for (const curve_station *point = profile->items; point < profile->items + profile->count; point++) {
        for (int side = point->corner ? 0 : 1; side < 2; side++) {
            float4 along = side ? point->out : point->in;
            float flare = direction.w * (along.x * point->at.y - along.y * point->at.x);
            float3 normal = add_scaled3(in_frame(f, -along.y, along.x), f->forward, -flare);
            builder_add_vertex(builder, place(station, f, point->at), normalize3(quaternion_rotate(to_run, normal)),
                               f2(point->distance, -station->distance));
        }
    }
}

/// `facing` is 1 at the path's end and -1 at its start.
static void add_cap(mesh_builder *builder, const curve *profile, const curve_station *station, const frame *f,
                    float facing) {
    if (!(station->at.w > 0)) return;
    size_t count = profile->count - 1;
    float3 *corners = allocate(count, sizeof *corners);
    uint32_t *triangles = allocate(3 * count, sizeof *triangles), first = (uint32_t)builder->vertices.count;
    for (size_t i = 0; i < count; i++) {
        float4 point = profile->items[i].at;
        corners[i] = point.xyz;
        builder_add_vertex(builder, place(station, f, point), scale3(f->forward, facing),
                           scale2(f2(-facing * point.x, -point.y), station->at.w));
    }
    polygon_triangulate(corners, count, triangles);
    for (const uint32_t *t = triangles; t < triangles + 3 * (count - 2); t += 3)
        builder_add_triangle(builder, first + t[0], first + t[facing > 0 ? 1 : 2], first + t[facing > 0 ? 2 : 1]);
    free(triangles);
    free(corners);
}

static size_t count_with_corners_twice(const curve *line) {
    size_t count = line->count;
    for (size_t i = 0; i < line->count; i++) count += line->items[i].corner;
    return count;
}

static mesh *sweep(const extrusion_shape *shape, const curve *profile, const curve *path, report *report) {
    size_t columns = count_with_corners_twice(profile), rows = count_with_corners_twice(path), last = path->count - 1;
    if (columns * rows > EXTRUSION_MAX_VERTICES) {
        report_error(report, "an extrusion of %zu vertices is past the limit of %d", columns * rows,
                     EXTRUSION_MAX_VERTICES);
        return NULL;
    }
    frame *frames = find_frames(path, shape);
    mesh_builder builder = {0};
    for (size_t i = path->count; i-- > 0;) {
        const curve_station *station = &path->items[i];
        add_ring(&builder, profile, station, &frames[i], station->out);
        if (station->corner) add_ring(&builder, profile, station, &frames[i], station->in);
    }
    builder_join_grid(&builder, (int)columns, (int)rows);
    if (!shape->closed && !(shape->open_profile && shape->profile_count)) {
        add_cap(&builder, profile, &path->items[0], &frames[0], -1);
        add_cap(&builder, profile, &path->items[last], &frames[last], 1);
    }
    free(frames);
    return builder_finish(&builder, report);
}

static bool trace_profile(const extrusion_shape *shape, curve *profile, report *report) {
    if (shape->profile_count) {
        curve_options options = {shape->smooth_profile, !shape->open_profile, shape->crease_angle};
        if (!curve_trace_flat(shape->profile, shape->profile_count, options, "profile", profile, report)) return false;
        if (options.closed && curve_swept_area(profile) > 0) curve_reverse(profile);
        return true;
    }
    if (!revolve_check_sides(shape->sides, report)) return false;
    if (!(shape->radius > 0)) return FAIL(report, "an extrusion needs a profile, or a radius above zero");
    float2 circle[REVOLVE_MAX_SIDES];
    for (int i = 0; i < shape->sides; i++) {
        float angle = 2 * PI * (float)i / (float)shape->sides;
        circle[i] = scale2(f2(sinf(angle), cosf(angle)), -shape->radius);
    }
    return curve_trace_flat(circle, (size_t)shape->sides, (curve_options){.closed = true, .crease_angle = PI},
                            "profile", profile, report);
}

static float scale_at(const extrusion_shape *shape, size_t point) {
    if (shape->scale_count < 2 || shape->path_count < 2) return shape->scale_count ? shape->scales[0] : 1;
    size_t steps = point * (shape->scale_count - 1), spans = shape->path_count - 1;
    const float *scale = &shape->scales[steps / spans];
    return steps % spans ? mixf(scale[0], scale[1], (float)(steps % spans) / (float)spans) : scale[0];
}

static bool trace_path(const extrusion_shape *shape, curve *path, report *report) {
    float4 *points = try_allocate(shape->path_count, sizeof *points, report);
    if (!points) return false;
    for (size_t i = 0; i < shape->path_count; i++) points[i] = with_w(shape->path[i], scale_at(shape, i));
    curve_options options = {shape->smooth, shape->closed, shape->smooth ? PI : 0};
    bool traced = curve_trace(points, shape->path_count, options, "path", path, report);
    free(points);
    return traced;
}

mesh *shape_extrusion(const extrusion_shape *shape, report *report) {
    curve profile = {0}, path = {0};
    bool traced = trace_profile(shape, &profile, report) && trace_path(shape, &path, report);
    mesh *result = traced ? sweep(shape, &profile, &path, report) : NULL;
    free(profile.items);
    free(path.items);
    return result;
}
