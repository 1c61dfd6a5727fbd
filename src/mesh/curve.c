#include "mesh/curve.h"

enum { MAX_HALVINGS = 5 };

#define FINEST_TURN radians(7)
#define FINEST_SWELL 0.01f // Of w.

/// Keeps products of three lengths within the range of a float.
static const float MAX_COORDINATE = 1e12f;

/// A cubic Hermite piece.
typedef struct span {
    float4 start, start_speed, end, end_speed;
} span;

static float4 sub4(float4 a, float4 b) { return add_scaled4(a, b, -1); }

static float4 per_length(float4 step) {
    float length = length3(step.xyz);
    return length > 0 ? scale4(step, 1 / length) : step;
}

static float turn_between(float3 a, float3 b) { return atan2f(length3(cross3(a, b)), dot3(a, b)); }

/// A closed curve's neighbours wrap round; at an open end the station is its own.
static const curve_station *neighbour(const curve *line, size_t i, int step, bool closed) {
    size_t last = line->count - 1;
    if (step < 0) return &line->items[i ? i - 1 : closed ? last - 1 : 0];
    return &line->items[i < last ? i + 1 : closed ? 1 : last];
}

static void add_knot(curve *knots, float4 point) {
    curve_station *last = knots->count ? &knots->items[knots->count - 1] : NULL;
    if (last && distance3(last->at.xyz, point.xyz) == 0)
        last->corner = true;
    else
        PUSH(*knots, (curve_station){.at = point});
}

static void find_directions(curve *knots, curve_options options) {
    float crease = options.crease_angle > 0 ? options.crease_angle : radians(options.smooth ? 85 : 40);
    for (size_t i = 0; i < knots->count; i++) {
        curve_station *knot = &knots->items[i];
        float4 before = sub4(knot->at, neighbour(knots, i, -1, options.closed)->at);
        float4 after = sub4(neighbour(knots, i, 1, options.closed)->at, knot->at);
        bool end = !options.closed && (i == 0 || i + 1 == knots->count);
        knot->corner = !end && (knot->corner || turn_between(before.xyz, after.xyz) > minf(crease, radians(175)));
        // A spline's tangent bisects the turn. Between straight pieces the longer counts more, so that it looks flat.
        float4 through =
            options.smooth ? add_scaled4(per_length(before), per_length(after), 1) : add_scaled4(before, after, 1);
        knot->in = per_length(knot->corner ? before : through);
        knot->out = per_length(knot->corner ? after : through);
    }
}

static float4 span_point(const span *s, float t) {
    float4 point = mix4(s->start, s->end, t * t * (3 - 2 * t));
    return add_scaled4(add_scaled4(point, s->start_speed, t * square(1 - t)), s->end_speed, t * t * (t - 1));
}

static float4 span_direction(const span *s, float t) {
    float4 speed = scale4(sub4(s->end, s->start), 6 * t * (1 - t));
    return per_length(
        add_scaled4(add_scaled4(speed, s->start_speed, (1 - t) * (1 - 3 * t)), s->end_speed, t * (3 * t - 2)));
}

/// Adds the stations strictly between `from` and `to`.
static void refine(curve *line, const span *s, float from, float to, int halvings) {
    float middle = (from + to) / 2;
    float4 start = span_point(s, from), end = span_point(s, to), point = span_point(s, middle);
    float3 chord = sub3(end.xyz, start.xyz);
    float turn = turn_between(span_direction(s, from).xyz, chord) + turn_between(chord, span_direction(s, to).xyz);
    float swell = fabsf(point.w - (start.w + end.w) / 2);
    if (halvings == MAX_HALVINGS || (turn < 2 * FINEST_TURN && swell <= FINEST_SWELL * fabsf(point.w))) return;
    refine(line, s, from, middle, halvings + 1);
    float4 direction = span_direction(s, middle);
    PUSH(*line, (curve_station){.at = point, .in = direction, .out = direction});
    refine(line, s, middle, to, halvings + 1);
}

static void add_span(curve *line, const curve *knots, size_t i, bool closed) {
    const curve_station *start = &knots->items[i], *end = start + 1;
    float length = distance3(start->at.xyz, end->at.xyz);
    float before = distance3(start->at.xyz, neighbour(knots, i, -1, closed)->at.xyz);
    float after = distance3(end->at.xyz, neighbour(knots, i + 1, 1, closed)->at.xyz);
    bool free_start = start->corner || before == 0, free_end = end->corner || after == 0;
    // Centripetal timing slows the curve beside a short piece, so that it does not overshoot.
    span s = {start->at, scale4(start->out, free_start ? length : 2 / (1 / length + 1 / sqrtf(length * before))),
              end->at, scale4(end->in, free_end ? length : 2 / (1 / length + 1 / sqrtf(length * after)))};
    // A free end goes on bending as a parabola would.
    float4 twice_chord = scale4(sub4(s.end, s.start), 2);
    if (free_start && !free_end) s.start_speed = sub4(twice_chord, s.end_speed);
    if (free_end && !free_start) s.end_speed = sub4(twice_chord, s.start_speed);
    if (free_start) line->items[line->count - 1].out = per_length(s.start_speed);
    refine(line, &s, 0, 1, 0);
    PUSH(*line, *end);
    if (free_end) line->items[line->count - 1].in = per_length(s.end_speed);
}

static curve spline_through(const curve *knots, bool closed) {
    curve line = {0};
    PUSH(line, knots->items[0]);
    for (size_t i = 0; i + 1 < knots->count; i++) add_span(&line, knots, i, closed);
    curve_station *first = line.items, *last = &line.items[line.count - 1];
    first->in = closed ? last->in : first->out;
    last->out = closed ? first->out : last->in;
    return line;
}

bool curve_trace(const float4 *points, size_t count, curve_options options, const char *name, curve *result,
                 report *report) {
    if (count > CURVE_MAX_POINTS)
        return FAIL(report, "the %s has %zu points, past the limit of %d", name, count, CURVE_MAX_POINTS);
    for (size_t i = 0; i < count; i++)
        if (!(length3(points[i].xyz) + fabsf(points[i].w) < MAX_COORDINATE))
            return FAIL(report, "point %zu of the %s is out of range", i, name);
    curve line = {0};
    for (size_t i = 0; i < count; i++) add_knot(&line, points[i]);
    if (options.closed && line.count > 1 && distance3(points[0].xyz, points[count - 1].xyz) == 0) line.count--;
    if (line.count < (options.closed ? 3u : 2u)) {
        free(line.items);
        return FAIL(report, "the %s needs at least %d different points", name, options.closed ? 3 : 2);
    }
    curve_station first = line.items[0];
    if (options.closed) PUSH(line, first);
    find_directions(&line, options);
    *result = options.smooth ? spline_through(&line, options.closed) : line;
    if (options.smooth) free(line.items);
    for (curve_station *station = result->items + 1; station < result->items + result->count; station++)
        station->distance = station[-1].distance + distance3(station[-1].at.xyz, station->at.xyz);
    return true;
}

bool curve_trace_flat(const float2 *points, size_t count, curve_options options, const char *name, curve *result,
                      report *report) {
    float4 *raised = try_allocate(count, sizeof *raised, report);
    if (!raised) return false;
    for (size_t i = 0; i < count; i++) raised[i] = f4(points[i].x, points[i].y, 0, 0);
    bool traced = curve_trace(raised, count, options, name, result, report);
    free(raised);
    return traced;
}

static curve_station turned_round(curve_station station, float length) {
    return (curve_station){station.at, scale4(station.out, -1), scale4(station.in, -1), length - station.distance,
                           station.corner};
}

void curve_reverse(curve *line) {
    float length = line->items[line->count - 1].distance;
    for (curve_station *low = line->items, *high = low + line->count - 1; low <= high; low++, high--) {
        curve_station new_high = turned_round(*low, length);
        *low = turned_round(*high, length);
        *high = new_high;
    }
}

float curve_swept_area(const curve *line) {
    float area = 0;
    for (size_t i = 1; i < line->count; i++) {
        float4 from = line->items[i - 1].at, to = line->items[i].at;
        area += (from.x + to.x) / 2 * (to.y - from.y);
    }
    return area;
}
