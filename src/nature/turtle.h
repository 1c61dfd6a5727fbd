// Draws an L-system's word as a tree's skeleton.
//
// The turtle starts at the origin with heading +Y, left -X and up +Z. A missing argument is 1, unless stated.
//
//     F(x)  f(x)   Draws a branch x steps long; moves without drawing.
//     + ^ \        Turn right-handedly about up, left and the heading, by the argument times the grammar's angle.
//     - & /        Their opposites.
//     ~(x)         Turns about all three axes at random, by up to that much.
//     T(x)         Bends toward the ground, by that much when level. A negative argument bends toward the sky.
//     |  $         Turns round; rolls until left is level and up is uppermost.
//     "(x)  !(x)   Scale the step and the radius, by the grammar's ratios if there is no argument.
//     [  ]         Save and restore the pose, the radius and the step.
#pragma once

#include "nature/tree_grammar.h"

enum {
    TURTLE_MAX_SEGMENTS = 200000,
    TURTLE_MAX_LEAVES = 500000,
    TURTLE_MAX_DEPTH = 256,       ///< Brackets within brackets.
    TURTLE_MAX_DISTANCE = 100000, ///< Metres, for any distance, step or radius.
};

typedef struct tree_segment {
    float3 start, end;
    float radius;
    float start_sway, end_sway; ///< How far a full wind moves each end, in metres.
    int parent;                 ///< The earlier segment at whose end this starts, or -1.
    int leaf_count;
} tree_segment;

typedef struct tree_skeleton {
    tree_segment *segments; ///< To be freed.
    size_t segment_count, leaf_count;
    box3 bounds; ///< Of the origin and the segments' ends.
} tree_skeleton;

bool turtle_draw(const tree_grammar *grammar, const lsystem_word *word, uint64_t seed, tree_skeleton *skeleton,
                 report *report);
