#include "nature/tree_limbs.h"

enum { RINGS_PER_SEGMENT = 4, RINGS_AT_ROOT = 12 };

static const float MIN_RADIUS = 1e-4f;

/// A tube that turned by more than 135 degrees would fold through itself.
static const float DOUBLING_BACK_COSINE = -0.7f;

static float3 direction_of(const tree_segment *segment) {
    float3 span = sub3(segment->end, segment->start);
    return length3(span) > 1e-9f ? normalize3(span) : f3(0, 1, 0);
}

/// A limb carries on into its thickest child, or the straightest of equals, but never doubles back.
static void choose_successors(const tree_skeleton *skeleton, int *successors) {
    const tree_segment *segments = skeleton->segments;
    for (int i = 0; i < (int)skeleton->segment_count; i++) {
        successors[i] = -1;
        int parent = segments[i].parent;
        if (parent < 0) continue;
        float3 heading = direction_of(&segments[parent]);
        float straightness = dot3(heading, direction_of(&segments[i]));
        const tree_segment *rival = successors[parent] < 0 ? NULL : &segments[successors[parent]];
        float best = rival ? rival->radius * (20 + dot3(heading, direction_of(rival))) : -1;
        if (straightness > DOUBLING_BACK_COSINE && segments[i].radius * (20 + straightness) > best)
            successors[parent] = i;
    }
}

/// A point on the cubic through the segment's ends that leaves and arrives along the given directions.
static limb_ring ring_on_curve(const tree_segment *segment, float3 leaving, float3 arriving, float t) {
    float handle_length = distance3(segment->start, segment->end) / 3;
    float3 second = add_scaled3(segment->start, leaving, handle_length),
           third = add_scaled3(segment->end, arriving, -handle_length);
    float3 middle = mix3(second, third, t);
    float3 near = mix3(mix3(segment->start, second, t), middle, t), far = mix3(middle, mix3(third, segment->end, t), t);
    return (limb_ring){.center = mix3(near, far, t),
                       .along = distance3(near, far) > 1e-6f ? normalize3(sub3(far, near)) : leaving,
                       .sway = mixf(segment->start_sway, segment->end_sway, t)};
}

static void append_ring(tree_limbs *wood, limb *current, limb_ring ring) {
    ring.radius = maxf(ring.radius, MIN_RADIUS) * (1 + 0.55f * ring.flare);
    ring.across = perpendicular3(ring.along);
    if (current->count > 0) {
        const limb_ring *last = &wood->rings.items[wood->rings.count - 1];
        float3 carried = add_scaled3(last->across, ring.along, -dot3(last->across, ring.along));
        if (length3(carried) > 1e-3f) ring.across = normalize3(carried);
        float slant = hypotf(distance3(ring.center, last->center), ring.radius - last->radius);
        ring.v = last->v - slant * current->repeats / (PI * (ring.radius + last->radius));
    }
    wood->rings.items[wood->rings.count++] = ring;
    current->count++;
}

static bool trace_limb(const tree_skeleton *skeleton, const int *successors, int index, tree_limbs *wood,
                       report *report) {
    const tree_segment *base = &skeleton->segments[index];
    limb current = {.first = wood->rings.count, .repeats = clampf(roundf(2 * PI * base->radius), 1, 16)};
    bool rooted = base->parent < 0 && base->start_sway == 0;
    float3 leaving = direction_of(base);
    for (; index >= 0; index = successors[index]) {
        if (!TRY_RESERVE(wood->rings, RINGS_AT_ROOT + 1, report)) return false;
        const tree_segment *segment = &skeleton->segments[index];
        const tree_segment *next = successors[index] < 0 ? NULL : &skeleton->segments[successors[index]];
        float3 arriving = normalize3(add3(direction_of(segment), direction_of(next ? next : segment)));
        int pieces = rooted && segment == base ? RINGS_AT_ROOT : RINGS_PER_SEGMENT;
        for (int i = segment == base ? 0 : 1; i <= pieces; i++) {
            float t = (float)i / (float)pieces;
            limb_ring ring = ring_on_curve(segment, leaving, arriving, t);
            ring.radius = mixf(segment->radius, next ? next->radius : 0.1f * segment->radius, t);
            float height = distance3(ring.center, base->start) / maxf(base->radius, MIN_RADIUS);
            if (rooted) ring.flare = square(saturate(1 - height / 3.5f)) * saturate(1 - height / 3.5f);
            append_ring(wood, &current, ring);
        }
        leaving = arriving;
    }
    PUSH(wood->limbs, current);
    return true;
}

bool tree_limbs_trace(const tree_skeleton *skeleton, tree_limbs *wood, report *report) {
    *wood = (tree_limbs){0};
    int *successors = try_allocate(skeleton->segment_count, sizeof(int), report);
    bool fine = successors != NULL;
    if (fine) choose_successors(skeleton, successors);
    for (int i = 0; fine && i < (int)skeleton->segment_count; i++) {
        int parent = skeleton->segments[i].parent;
        if (parent < 0 || successors[parent] != i) fine = trace_limb(skeleton, successors, i, wood, report);
    }
    free(successors);
    return fine;
}
