// Editing several objects at once, rearranging the tree, and editing inside parts.
#include "workspaces.h"

#include "base/random.h"
#include "editor/saving.h"

#include <unistd.h>

static const float ORIGIN[3] = {0};

static unsigned id_of(const workspace *work, const char *name) { return dio_scene_find(work->scene, name); }

// Such as "a(b c) d".
static const char *shape_below(workspace *work, unsigned parent) {
    const outline *tree = workspace_outline(work);
    const char *text = "";
    for (unsigned id = parent + 1; id < tree->nodes[parent].end; id = tree->nodes[id].end) {
        const char *inner = shape_below(work, id);
        text = text_of("%s%s%s%s%s%s", text, *text ? " " : "", tree->nodes[id].label, *inner ? "(" : "", inner,
                       *inner ? ")" : "");
    }
    return text;
}

#define ASSERT_SHAPE(work, expected) assert_string_equal(shape_below(work, 0), expected)

static void assert_same_place(matrix actual, matrix expected) {
    for (int i = 0; i < 4; i++) ASSERT_NEAR3(actual.column[i].xyz, expected.column[i].xyz, 5e-3);
}

/// A value for the key at the end of `keys`, as the inspector would give it.
typedef struct change {
    const char *keys[3], *json, *file;
} change;

static bool make_change(const setting *definition, void *user) {
    const change *wanted = user;
    setting steps[3];
    const setting *place = definition;
    for (int i = 0; i < 3 && wanted->keys[i]; i++) {
        steps[i] = setting_member(place, wanted->keys[i]);
        if (strcmp(wanted->keys[i], "material") == 0) steps[i].schema = workspace_definition(place->work, "material");
        place = &steps[i];
    }
    return wanted->file ? setting_change_file(place, wanted->file)
                        : setting_change(place, json_tokener_parse(wanted->json));
}

static bool change_active(workspace *work, change wanted) {
    return with_object(work, work->selected.active, make_change, &wanted);
}

static const char ROW[] = "{'objects': [{'name': 'a', 'children': [{'name': 'b'}, {'name': 'c'}]}, {'name': 'd'},"
                          " {'name': 'e'}]}";

TEST(several_objects_are_duplicated_grouped_and_deleted_in_one_step) {
    workspace *work = open_text(ROW);
    SELECT(work, 1, 3, 5);
    ASSERT_DONE(work, duplicate_selection(work));
    ASSERT_SHAPE(work, "a(b c) a2(b2 c2) d e e2");
    workspace_end_step(work);
    ASSERT_DONE(work, group_selection(work));
    ASSERT_SHAPE(work, "a(b c) group(a2(b2 c2) e2) d e");
    assert_true(work->selected.count == 1 && work->selected.active == id_of(work, "group"));
    SELECT(work, 2, id_of(work, "group"), id_of(work, "b2"), id_of(work, "e"));
    ASSERT_DONE(work, delete_selection(work));
    ASSERT_SHAPE(work, "a(c) d");
    workspace_undo(work);
    assert_int_equal(work->selected.count, 4);
    workspace_undo(work);
    workspace_undo(work);
    ASSERT_SHAPE(work, "a(b c) d e");
}

TEST(a_drop_goes_before_into_or_after_its_target) {
    static const struct {
        unsigned target;
        drop_side side;
        const char *shape;
    } drops[] = {{3, DROP_BEFORE, "a(b e c) d"}, {3, DROP_INTO, "a(c(b e)) d"}, {3, DROP_AFTER, "a(c b e) d"},
                 {1, DROP_BEFORE, "b e a(c) d"}, {1, DROP_AFTER, "a(c) b e d"}, {0, DROP_INTO, "a(c) d b e"}};
    workspace *work = open_text(ROW);
    for (size_t i = 0; i < COUNT_OF(drops); i++) {
        SELECT(work, 5, 2);
        ASSERT_DONE(work, reparent_selection(work, drops[i].target, drops[i].side));
        ASSERT_SHAPE(work, drops[i].shape);
        assert_true(selection_has(&work->selected, id_of(work, "b")) &&
                    selection_has(&work->selected, id_of(work, "e")));
        workspace_undo(work);
    }
    SELECT(work, 1);
    assert_false(reparent_selection(work, 1, DROP_INTO) || reparent_selection(work, 2, DROP_AFTER));
}

static const char *random_placing(random_stream *random, bool is_even) {
    float numbers[9];
    for (int i = 0; i < 9; i++) numbers[i] = random_range(random, -1, 1);
    for (int i = 6; i < 9; i++) numbers[i] = is_even && i > 6 ? numbers[6] : copysignf(1.5f, numbers[i]) - numbers[i];
    const bool is_locked = numbers[0] > 0.5f; // A quarter turn about Y is the pole of the Euler angles.
    return text_of("'position': [%g, %g, %g], 'rotation': [%g, %g, %g], 'scale': [%g, %g, %g]", 5 * numbers[0],
                   5 * numbers[1], 5 * numbers[2], 180 * numbers[3], is_locked ? 90 : 180 * numbers[4],
                   180 * numbers[5], numbers[6], numbers[7], numbers[8]);
}

TEST(reparenting_keeps_the_place_in_the_world) {
    random_stream random = random_start(3, 0);
    for (int trial = 0; trial < 24; trial++) {
        const bool is_even = trial % 3 > 0;
        const char *from = random_placing(&random, is_even), *own = random_placing(&random, false);
        workspace *work = open_text(text_of("{'objects': [{%s, 'children': [{'name': 'it', %s}]}, {%s}]}", from, own,
                                            random_placing(&random, is_even)));
        const matrix before = world_of(work, 2);
        SELECT(work, 2);
        ASSERT_DONE(work, reparent_selection(work, 3, DROP_INTO));
        assert_same_place(world_of(work, 3), before);
        assert_int_equal(workspace_value(work, 3, "matrix") == NULL, is_even);
        ASSERT_DONE(work, reparent_selection(work, 0, DROP_INTO));
        assert_same_place(world_of(work, 3), before);
    }
    workspace *work = open_text("{'objects': [{'rotation': [0, 100, 0], 'children': [{'rotation': [0, 45, 0]}]}]}");
    SELECT(work, 2);
    ASSERT_DONE(work, reparent_selection(work, 0, DROP_INTO));
    ASSERT_VALUE(work, "objects.1", "{ \"rotation\": [ 0, 145, 0 ] }");
}

TEST(the_handles_move_turn_and_scale_a_selection_as_one) {
    for (gizmo_mode mode = 0; mode < GIZMO_MODE_COUNT; mode++) {
        workspace *work = open_text("{'camera': {'position': [7, 9, 12], 'target': [0, 0, 0]}, 'objects': ["
                                    "{'position': [1, 0, 0], 'rotation': [0, 20, 0], 'children': [{}]},"
                                    " {'rotation': [10, 50, 0], 'scale': 2, 'children': [{'position': [0, 1, 2]}]}]}");
        SELECT(work, 1, 4, 2);
        const matrix first = world_of(work, 1), inverse = matrix_inverse(&first), other = world_of(work, 4);
        const lens view = scene_lens(work);
        gizmo handles;
        assert_true(gizmo_place(&handles, work, mode, &view, 100));
        const gizmo_followers others = gizmo_find_followers(&handles, work);
        const vec2s from = pixel_of(&view, f3(2, 0, 0));
        for (int reach = 20; reach < 70; reach += 20)
            gizmo_drag(&handles, others, work, mode == GIZMO_ROTATE ? 1 : HANDLE_CENTRE, from,
                       (vec2s){{from.x + (float)reach, from.y - 30}}, false);
        free(others.items);
        const matrix moved = world_of(work, 1), motion = matrix_multiply(&moved, &inverse);
        assert_true(distance3(transform_point(&motion, f3(3, 3, 3)), f3(3, 3, 3)) > 0.5f);
        assert_same_place(world_of(work, 4), matrix_multiply(&motion, &other));
        assert_same_place(world_of(work, 2), moved);
        assert_int_equal(work->past.count, 1);
    }
}

TEST(a_change_goes_to_all_that_are_selected) {
    workspace *work = open_text("{'materials': {'red': {}}, 'objects': [{'type': 'cube', 'position': [1, 2, 3],"
                                " 'material': 'red'}, {'type': 'cone'}, {'type': 'sphere', 'position': [4, 5, 6],"
                                " 'material': {}}, {'type': 'sun'}]}");
    SELECT(work, 1, 4, 3);
    ASSERT_DONE(work, change_active(work, (change){{"position"}, .json = "[4, 9, 6]"}));
    ASSERT_VALUE(work, "objects.0.position", "[ 1, 9, 3 ]");
    ASSERT_DONE(work, change_active(work, (change){{"material", "metallic"}, .json = "1"}));
    ASSERT_VALUE(work, "objects.0.material", "{ \"base\": \"red\", \"metallic\": 1 }");
    ASSERT_VALUE(work, "objects.3.material", "null");
    ASSERT_DONE(work, toggle_selection_visible(work));
    ASSERT_VALUE(work, "objects.0.visible", "false");
    ASSERT_VALUE(work, "objects.1", "{ \"type\": \"cone\" }");
}

static picture look_at(workspace *work) { return picture_of(work->scene, DIO_CHANNEL_ALBEDO, 96, 48); }

// Every name of a material means something else in each file.
static workspace *open_nested_parts(void) {
    scratch_text("parts/inner/a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    scratch_text("parts/inner/leg.json",
                 "{'materials': {'trim': {'base_color': [0, 1, 1]}}, 'objects': [{'name': 'foot', 'file': 'a.obj',"
                 " 'material': 'paint'}, {'type': 'cube', 'position': [0, -1, 0], 'material': 'trim'}]}");
    scratch_text("parts/plain.json", "{'objects': [{'file': 'inner/leg.json'}, {'type': 'cube', 'scale': 0.3}]}");
    scratch_text("parts/stool.json",
                 "{'materials': {'dark': {'base': 'paint', 'roughness': 1}, 'paint': {'base_color': [0, 1, 0]},"
                 " 'cloth': {'base_color': 0.1}, 'alias': 'paint'}, 'objects': [{'name': 'seat', 'type': 'cube',"
                 " 'material': 'dark'}, {'type': 'cube', 'position': [0, 1, 0], 'material': 'cloth'},"
                 " {'type': 'cube', 'position': [0, 2, 0], 'material': 'alias'},"
                 " {'file': 'inner/leg.json', 'position': [1, 0, 0], 'materials': {'trim': 'cloth'}}]}");
    return open_text("{'materials': {'paint': {'base_color': [1, 0, 0]}, 'cloth': {}}, 'objects': ["
                     "{'type': 'model', 'file': 'parts/stool.json', 'materials': {'cloth': {'base_color': [0, 0, 1]}},"
                     " 'overrides': {'foot': {'scale': 1.5}}, 'children': [{'type': 'cone', 'position': [-1, 0, 0],"
                     " 'material': 'paint'}]}, {'name': 'plain', 'file': 'parts/plain.json', 'position': [4, 0, 0]}]}");
}

TEST(copying_any_part_into_the_scene_changes_neither_the_picture_nor_the_ids) {
    workspace *work = open_nested_parts();
    const picture before = look_at(work), ids = picture_of(work->scene, DIO_CHANNEL_ID, 96, 48);
    int copied = 0;
    for (unsigned id = 1; id < workspace_outline(work)->count; id++) {
        if (!outline_at(workspace_outline(work), id)->in_part) continue;
        SELECT(work, id);
        ASSERT_DONE(work, make_selection_local(work));
        assert_false(outline_at(workspace_outline(work), id)->in_part);
        assert_true(same_pixels(look_at(work), before));
        assert_true(same_pixels(picture_of(work->scene, DIO_CHANNEL_ID, 96, 48), ids));
        workspace_undo(work);
        copied++;
    }
    assert_int_equal(copied, 10);
}

TEST(a_value_in_a_part_of_ones_own_is_an_override_and_a_deletion_copies_it) {
    workspace *work = open_nested_parts();
    const unsigned plain = id_of(work, "plain");
    SELECT(work, plain + 4);
    ASSERT_DONE(work, change_active(work, (change){{"position"}, .json = "[0, 2, 0]"}));
    ASSERT_DONE(work, change_active(work, (change){{"scale"}, .json = "null"}));
    ASSERT_VALUE(work, "objects.plain.overrides", "{ \"#1\": { \"scale\": null, \"position\": [ 0, 2, 0 ] } }");
    workspace_undo(work);
    ASSERT_DONE(work, delete_selection(work));
    ASSERT_CONTAINS(work->message, "copy");
    ASSERT_VALUE(work, "objects.plain.children", "[ { \"file\": \"parts/inner/leg.json\" } ]");
}

TEST(a_shipped_part_is_copied_on_its_first_change) {
    workspace *work = open_text("{'objects': [{'file': 'builtin:/worlds/cabin/cushion.json'}, {'type': 'vehicle'}]}");
    const char *start = document(work);
    const unsigned count = workspace_outline(work)->count;
    SELECT(work, 2);
    assert_false(change_active(work, (change){{"bevel"}, .json = "-1"}));
    assert_string_equal(document(work), start);
    ASSERT_DONE(work, change_active(work, (change){{"bevel"}, .json = "0.05"}));
    ASSERT_VALUE(work, "objects.0.children.0.bevel", "0.05");
    ASSERT_VALUE(work, "objects.copy of cushion.file", "null");
    workspace_undo(work);
    assert_string_equal(document(work), start);
    // A car keeps its built-in body when it is given a passenger.
    ASSERT_DONE(work, add_object(work, "sphere", 3, ORIGIN));
    assert_int_equal(workspace_outline(work)->count, count + 1);
}

TEST(a_picked_texture_is_saved_by_a_relative_path) {
    workspace *work = open_text("{'objects': [{'file': 'builtin:/worlds/cabin/cushion.json'}]}");
    const char *file = scratch_picture("art/wool.png", picture_of(work->scene, DIO_CHANNEL_COLOR, 4, 4));
    assert_int_equal(chdir(scratch_path("art/")), 0);
    SELECT(work, 2);
    ASSERT_DONE(work, change_active(work, (change){{"material", "normal_map"}, .file = file}));
    workspace_undo(work);
    workspace_redo(work);
    ASSERT_DONE(work, save_scene(work, work->file));
    ASSERT_CONTAINS(file_text(work->file), "\"normal_map\": \"art/wool.png\"");
}

RUN_TESTS(cmocka_unit_test(several_objects_are_duplicated_grouped_and_deleted_in_one_step),
          cmocka_unit_test(a_drop_goes_before_into_or_after_its_target),
          cmocka_unit_test(reparenting_keeps_the_place_in_the_world),
          cmocka_unit_test(the_handles_move_turn_and_scale_a_selection_as_one),
          cmocka_unit_test(a_change_goes_to_all_that_are_selected),
          cmocka_unit_test(copying_any_part_into_the_scene_changes_neither_the_picture_nor_the_ids),
          cmocka_unit_test(a_value_in_a_part_of_ones_own_is_an_override_and_a_deletion_copies_it),
          cmocka_unit_test(a_shipped_part_is_copied_on_its_first_change),
          cmocka_unit_test(a_picked_texture_is_saved_by_a_relative_path))
