#include "nature/tree.h"

#include "nature/tree_leaves.h"

tree *tree_grow(const tree_grammar *grammar, uint64_t seed, report *out) {
    lsystem_word word;
    if (!lsystem_derive(&grammar->system, grammar->iterations, seed, &word, out)) return NULL;
    size_t symbol_count = word.count;
    tree_skeleton skeleton;
    bool drawn = turtle_draw(grammar, &word, seed, &skeleton, out);
    lsystem_word_free(&word);
    if (!drawn) return NULL;

    tree *plant = NEW(tree);
    *plant = (tree){.symbol_count = symbol_count,
                    .segment_count = skeleton.segment_count,
                    .leaf_count = skeleton.leaf_count,
                    .skeleton_bounds = skeleton.bounds};
    if (tree_branches(&skeleton, plant->lods, out)) plant->leaves = tree_leaves(grammar, &skeleton, seed, out);
    free(skeleton.segments);
    if (plant->leaves) return plant;
    tree_destroy(plant);
    return NULL;
}

void tree_destroy(tree *plant) {
    if (!plant) return;
    for (int i = 0; i < TREE_LODS; i++) mesh_release(plant->lods[i].branches);
    mesh_release(plant->leaves);
    free(plant);
}
