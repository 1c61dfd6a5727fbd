#include "support/support.h"

#include "nature/tree.h"

static tree *grow(json_object *object, uint64_t seed, report *report) {
    REQUIRE(object, "%s", report->error);
    tree_grammar *grammar = tree_grammar_read(object, report);
    tree *tree = grammar ? tree_grow(grammar, seed, report) : NULL;
    tree_grammar_destroy(grammar);
    json_object_put(object);
    return tree;
}

static tree *grow_file(const char *path, uint64_t seed) {
    report report = {.strict = true};
    tree *tree = grow(json_read(&any_file, path, &report), seed, &report);
    REQUIRE(tree, "%s", report.error);
    return tree;
}

/// With steps of a metre, right angles and no shrinking.
static tree *grow_word(const char *start, const char *rules, report *report) {
    char *text = format_text("{\"BRANCHSTEP\": 1, \"branchAngle\": 1.5707963268, \"minRadius\": 9, \"iterations\": 9, "
                             "\"lsystem\": {\"start\": \"%s\", \"rules\": [%s]}}",
                             start, rules);
    tree *tree = grow(json_parse((const uint8_t *)text, strlen(text), report), 1, report);
    free(text);
    return tree;
}

static void assert_published(const char *name, size_t symbols, size_t segments, size_t leaves, box3 bounds) {
    tree *tree = grow_file(data_path(name), 0);
    assert_int_equal(tree->symbol_count, symbols);
    assert_int_equal(tree->segment_count, segments);
    assert_int_equal(tree->leaf_count, leaves);
    assert_int_equal(mesh_triangle_count(tree->leaves), 2 * leaves);
    ASSERT_NEAR3(tree->skeleton_bounds.min, bounds.min, 0.009f);
    ASSERT_NEAR3(tree->skeleton_bounds.max, bounds.max, 0.009f);
    tree_destroy(tree);
}

TEST(existing_files_give_their_known_figures) {
    assert_published("trees/tree3.json", 16867, 3680, 37110,
                     (box3){f3(-10.64f, 0, -12.05f), f3(11.27f, 15.47f, 11.94f)});
    assert_published("trees/tree4.json", 5485, 1244, 5936, (box3){f3(-2.77f, 0, -1.88f), f3(5.26f, 7.54f, 3.86f)});
}

TEST(the_turtle_obeys_each_command) {
    const struct {
        const char *word;
        float3 end;
    } cases[] = {
        {"F(2)", f3(0, 2, 0)},         {"+F", f3(-1, 0, 0)},        {"-F", f3(1, 0, 0)},   {"^F", f3(0, 0, -1)},
        {"&F", f3(0, 0, 1)},           {"\\\\&F", f3(1, 0, 0)},     {"/&F", f3(-1, 0, 0)}, {"|F", f3(0, -1, 0)},
        {"[+f]\\\"(3)F", f3(0, 3, 0)}, {"f(2)F", f3(0, 3, 0)},      {"+TF", f3(0, -1, 0)}, {"+$&F", f3(0, 1, 0)},
        {"\\\"F", f3(0, 0.85f, 0)},    {"+(2)~(0)F", f3(0, -1, 0)},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        report report = {0};
        tree *tree = grow_word(cases[i].word, "", &report);
        REQUIRE(tree, "%s", report.error);
        float3 end = add3(tree->skeleton_bounds.min, tree->skeleton_bounds.max);
        REQUIRE(distance3(end, cases[i].end) < 1e-4f, "%s ends at (%g, %g, %g)", cases[i].word, end.x, end.y, end.z);
        tree_destroy(tree);
    }
}

static void assert_refused(const char *start, const char *rules, const char *expected) {
    report report = {.strict = true};
    assert_null(grow_word(start, rules, &report));
    ASSERT_CONTAINS(report.error, expected);
}

TEST(bad_grammars_are_refused) {
    assert_refused("A", "{\"Input\": \"A\", \"Output\": \"\"}, {\"Input\": \"B\", \"Output\": \"F(1 +)\"}",
                   "rule 2: Output: column 6: expected a value");
    assert_refused("A", "{\"Input\": \"A\"}", "rule 1: \"Output\" is missing");
    assert_refused("A", "{\"Input\": \"A\", \"Output\": \"\", \"Conditon\": \"0\"}", "the nearest is \"Condition\"");
    assert_refused("A", "{\"Input\": \"A\", \"Output\": \"\", \"Probability\": 2}", "Probability: expected a number");
    assert_refused("F", "{\"Input\": \"F\", \"Output\": \"FFFF\"}", "262144 segments are past the limit");
    assert_refused("FFFF", "{\"Input\": \"F\", \"Output\": \"F+F+F\"}", "629856 leaves are past the limit");
    assert_refused("A",
                   "{\"Input\": \"A\", \"Output\": \"[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[A]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]\"}",
                   "nest deeper than the limit");
    assert_refused("F(1e300)", "", "grows past the limit");
}

TEST(odd_grammars_give_finite_meshes) {
    const char *words[] = {"", "F(0)F(0)", "F|F", "!(0)F", "F(-1)F", "+(1e300)F", "!(1e4)F(1e-9)F"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        report report = {0};
        tree *tree = grow_word(words[i], "", &report);
        REQUIRE(tree, "%s", report.error);
        const mesh *parts[] = {tree->lods[0].branches, tree->leaves};
        for (int p = 0; p < 2; p++)
            for (size_t v = 0; v < parts[p]->vertex_count; v++)
                assert_true(isfinite(dot3(parts[p]->positions[v], parts[p]->normals[v]) + parts[p]->uvs[0][v].y));
        tree_destroy(tree);
    }
}

TEST(bark_faces_outward_upright_and_unstretched) {
    report report = {0};
    tree *tree = grow_word("!(5)fF(3)!(0.9)F(3)", "", &report);
    REQUIRE(tree, "%s", report.error);
    const mesh *tubes = tree->lods[0].branches;
    assert_true(mesh_triangle_count(tubes) > 20);
    for (size_t i = 0; i < tubes->index_count; i += 3) {
        const uint32_t *at = tubes->indices + i;
        float3 a = tubes->positions[at[0]], b = tubes->positions[at[1]], c = tubes->positions[at[2]];
        float3 face = normalize3(cross3(sub3(b, a), sub3(c, a)));
        assert_true(dot3(face, f3(a.x, 0, a.z)) > 0);
        assert_true(cross3(tubes->normals[at[0]], tubes->tangents[at[0]].xyz).y * tubes->tangents[at[0]].w > 0.9f);
        assert_true(tubes->sway[at[0]] > tubes->sway[at[1]]);
        // Three repeats go round the lower segment, whose radius averages 0.38.
        float rise = tubes->uvs[0][at[1]].y - tubes->uvs[0][at[0]].y;
        if (a.y < 4.01f) ASSERT_NEAR(rise / (a.y - b.y), 3 / (2 * PI * 0.38f), 0.07);
    }
    tree_destroy(tree);
}

static void assert_thins_evenly(const mesh *leaves) {
    const float fraction = 0.25f;
    float3 all = splat3(0);
    float4 drawn = {0};
    float last = 0;
    for (size_t i = 0; i < leaves->vertex_count; i++) {
        all = add_scaled3(all, leaves->anchors[i].xyz, 1 / (float)leaves->vertex_count);
        const float w = leaves->anchors[i].w, place = w - floorf(w), importance = 1 + floorf(w);
        assert_true(place > last - 1e-5f);
        last = place;
        // Each leaf that is drawn grows by this much in area.
        if (place < fraction)
            drawn = add_scaled4(drawn, with_w(leaves->anchors[i].xyz, 1), 1 + (1 - fraction) / (fraction * importance));
    }
    ASSERT_NEAR(drawn.w / (float)leaves->vertex_count, 1, 0.05);
    ASSERT_NEAR3(scale3(drawn.xyz, 1 / drawn.w), all, 0.1f * box_radius(leaves->bounds));
}

TEST(every_species_varies_and_keeps_to_its_budget) {
    const char *names[] = {"oak", "birch", "pine", "willow", "bush"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        char *path = format_text("builtin:/worlds/trees/%s.json", names[i]);
        tree *tree = grow_file(path, 1), *other = grow_file(path, 2);
        assert_true(distance3(tree->skeleton_bounds.max, other->skeleton_bounds.max) > 0.01f);
        assert_in_range(tree->leaf_count, 300, 5000);
        assert_in_range(mesh_triangle_count(tree->lods[TREE_LODS - 1].branches), 10, 400);
        for (int k = 1; k < TREE_LODS; k++) {
            assert_true(tree->lods[k].error > tree->lods[k - 1].error);
            assert_true(tree->lods[k].branches->index_count <= tree->lods[k - 1].branches->index_count);
        }
        assert_thins_evenly(tree->leaves);
        tree_destroy(tree);
        tree_destroy(other);
        free(path);
    }
}

TEST(no_species_grows_into_the_ground) {
    const char *names[] = {"oak", "birch", "pine", "willow"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        char *path = format_text("builtin:/worlds/trees/%s.json", names[i]);
        for (uint64_t seed = 0; seed < (i == 0 ? 12 : 2); seed++) {
            tree *tree = grow_file(path, seed);
            REQUIRE(tree->skeleton_bounds.min.y == 0, "%s %d reaches %g", path, (int)seed, tree->skeleton_bounds.min.y);
            tree_destroy(tree);
        }
        free(path);
    }
}

RUN_TESTS(cmocka_unit_test(existing_files_give_their_known_figures), cmocka_unit_test(the_turtle_obeys_each_command),
          cmocka_unit_test(bad_grammars_are_refused), cmocka_unit_test(odd_grammars_give_finite_meshes),
          cmocka_unit_test(bark_faces_outward_upright_and_unstretched),
          cmocka_unit_test(no_species_grows_into_the_ground),
          cmocka_unit_test(every_species_varies_and_keeps_to_its_budget))
