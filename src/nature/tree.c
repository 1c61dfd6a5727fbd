#include "nature/tree.h"

#include "nature/tree_leaves.h"

tree *tree_grow(const tree_grammar *grammar, uint64_t seed, report *report) {
    lsystem_word word;
    if (!lsystem_derive(&grammar->system, grammar->iterations, seed, &word, report)) return NULL;
    size_t symbol_count = word.count;
    tree_skeleton skeleton;
    bool drawn = turtle_draw(grammar, &word, seed, &skeleton, report);
    lsystem_word_free(&word);
    if (!drawn) return NULL;

    tree *tree = NEW(struct tree);
    *tree = (struct tree){.symbol_count = symbol_count,
                          .segment_count = skeleton.segment_count,
                          .leaf_count = skeleton.leaf_count,
                          .skeleton_bounds = skeleton.bounds};
    if (tree_branches(&skeleton, tree->lods, report)) tree->leaves = tree_leaves(grammar, &skeleton, seed, report);
    free(skeleton.segments);
    if (tree->leaves) return tree;
    tree_destroy(tree);
    return NULL;
}

void tree_destroy(tree *tree) {
    if (!tree) return;
    for (int i = 0; i < TREE_LODS; i++) mesh_release(tree->lods[i].branches);
    mesh_release(tree->leaves);
    free(tree);
}
