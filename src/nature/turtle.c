#include "nature/turtle.h"

/// In metres. A shorter twig carries four leaves, whatever the grammar's density.
static const double SHORT_TWIG_STEP = 0.15;

typedef struct turtle {
    float3 position;
    float4 rotation;
    double radius, step;
    float sway;
    int segment; ///< The one that ends here, or -1.
} turtle;

static const float3 HEADING = {{0, 1, 0}}, LEFT = {{-1, 0, 0}}, UP = {{0, 0, 1}};

/// About one of the turtle's own axes.
static void turn(turtle *pen, float3 axis, double angle) {
    float4 change = quaternion_from_axis_angle(axis, (float)remainder(angle, 2 * M_PI));
    pen->rotation = quaternion_normalize(quaternion_multiply(pen->rotation, change));
}

/// The direction of the sky, along the turtle's own axes.
static float3 skyward(const turtle *pen) {
    float4 inverse = with_w(scale3(pen->rotation.xyz, -1), pen->rotation.w);
    return quaternion_rotate(inverse, f3(0, 1, 0));
}

static void bend_down(turtle *pen, double angle) {
    float3 axis = cross3(skyward(pen), HEADING);
    if (length3(axis) > 1e-6f) turn(pen, normalize3(axis), angle * length3(axis));
}

static void steer(turtle *pen, char letter, double angle, random_stream *random) {
    switch (letter) {
    case '+': turn(pen, UP, angle); break;
    case '-': turn(pen, UP, -angle); break;
    case '^': turn(pen, LEFT, angle); break;
    case '&': turn(pen, LEFT, -angle); break;
    case '\\': turn(pen, HEADING, angle); break;
    case '/': turn(pen, HEADING, -angle); break;
    case '|': turn(pen, UP, M_PI); break;
    case '$': turn(pen, HEADING, atan2f(skyward(pen).x, skyward(pen).z)); break;
    case 'T': bend_down(pen, angle); break;
    case '~':
        turn(pen, UP, angle * random_range(random, -1, 1));
        turn(pen, LEFT, angle * random_range(random, -1, 1));
        turn(pen, HEADING, angle * random_range(random, -1, 1));
        break;
    default: break;
    }
}

static void advance(turtle *pen, double steps) {
    float length = (float)fmax(fmin(steps * pen->step, 4.0 * TURTLE_MAX_DISTANCE), -4.0 * TURTLE_MAX_DISTANCE);
    pen->position = add_scaled3(pen->position, quaternion_rotate(pen->rotation, HEADING), length);
    pen->sway += fabsf(length) * 0.06f / (1 + (float)pen->radius / 0.03f); // Thin wood bends most.
    pen->segment = -1;
}

static void draw_branch(turtle *pen, double steps, const tree_grammar *grammar, tree_skeleton *skeleton) {
    tree_segment segment = {
        .start = pen->position, .radius = (float)pen->radius, .start_sway = pen->sway, .parent = pen->segment};
    advance(pen, steps);
    segment.end = pen->position;
    segment.end_sway = pen->sway;
    if (pen->radius <= grammar->max_leaf_radius)
        segment.leaf_count = pen->step < SHORT_TWIG_STEP ? 4 : (int)grammar->leaf_density;
    pen->segment = (int)skeleton->segment_count;
    skeleton->segments[skeleton->segment_count++] = segment;
    skeleton->leaf_count += (size_t)segment.leaf_count;
    skeleton->bounds = box_add(box_add(skeleton->bounds, segment.start), segment.end);
    if (pen->radius > grammar->min_radius) {
        pen->radius *= grammar->radius_ratio;
        pen->step *= grammar->step_ratio;
    }
}

static bool walk(const tree_grammar *grammar, const lsystem_word *word, uint64_t seed, tree_skeleton *skeleton,
                 report *report) {
    turtle stack[TURTLE_MAX_DEPTH + 1], *pen = stack;
    *pen = (turtle){.rotation = quaternion_identity(), .radius = grammar->radius, .step = grammar->step, .segment = -1};
    random_stream random = random_start(seed, hash_text(0, "turtle"));
    for (size_t i = 0; i < word->count; i++) {
        lsystem_symbol symbol = word->symbols[i];
        double argument = symbol.count ? fmax(fmin(word->values[symbol.first], 1e30), -1e30) : 1;
        switch (symbol.letter) {
        case 'F': draw_branch(pen, argument, grammar, skeleton); break;
        case 'f': advance(pen, argument); break;
        case '"': pen->step *= symbol.count ? argument : grammar->step_ratio; break;
        case '!': pen->radius *= symbol.count ? fabs(argument) : grammar->radius_ratio; break;
        case ']': pen -= pen > stack; break;
        case '[':
            if (pen == stack + TURTLE_MAX_DEPTH)
                return FAIL(report, "branches nest deeper than the limit of %d", TURTLE_MAX_DEPTH);
            pen[1] = pen[0];
            pen++;
            break;
        default: steer(pen, symbol.letter, argument * grammar->angle, &random);
        }
        if (fmax(max_component3(abs3(pen->position)), fmax(pen->radius, fabs(pen->step))) > TURTLE_MAX_DISTANCE)
            return FAIL(report, "the tree grows past the limit of %d metres", TURTLE_MAX_DISTANCE);
    }
    return skeleton->leaf_count <= TURTLE_MAX_LEAVES ||
           FAIL(report, "%zu leaves are past the limit of %d", skeleton->leaf_count, TURTLE_MAX_LEAVES);
}

bool turtle_draw(const tree_grammar *grammar, const lsystem_word *word, uint64_t seed, tree_skeleton *skeleton,
                 report *report) {
    *skeleton = (tree_skeleton){0};
    size_t count = 0;
    for (size_t i = 0; i < word->count; i++) count += word->symbols[i].letter == 'F';
    if (count > TURTLE_MAX_SEGMENTS)
        return FAIL(report, "%zu segments are past the limit of %d", count, TURTLE_MAX_SEGMENTS);
    skeleton->segments = try_allocate(count, sizeof(tree_segment), report);
    if (skeleton->segments && walk(grammar, word, seed, skeleton, report)) return true;
    free(skeleton->segments);
    *skeleton = (tree_skeleton){0};
    return false;
}
