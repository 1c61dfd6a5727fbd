// What the editor does to a scene, without its window.
#include "workspaces.h"

#include "base/random.h"
#include "editor/saving.h"

#include <dirent.h>
#include <unistd.h>

static const float ORIGIN[3] = {0};
static const char TRIANGLE[] = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";

TEST(every_type_can_be_added_duplicated_and_deleted) {
    workspace *work = open_text("{'objects': [{'type': 'plane', 'name': 'floor'}, {'type': 'vehicle'}]}");
    const char *start = document(work);
    json_object *types =
        member_of(member_of(member_of(workspace_definition(work, "object"), "properties"), "type"), "enum");
    assert_true(length_of(types) > 20);
    for (size_t i = 0; i < length_of(types); i++) {
        const char *type = string_of(entry_of(types, i));
        selection_only(&work->selected, 1);
        ASSERT_DONE(work, strcmp(type, "model") == 0
                              ? import_model(work, scratch_text("model.obj", TRIANGLE), 0, ORIGIN)
                              : add_object(work, type, 0, ORIGIN));
        unsigned original = work->selected.active;
        ASSERT_DONE(work, duplicate_selection(work));
        dio_object copy;
        assert_true(dio_scene_object(work->scene, work->selected.active, &copy));
        assert_string_equal(copy.type, type);
        assert_string_equal(copy.name, text_of("%s2", type));
        ASSERT_DONE(work, delete_selection(work));
        selection_only(&work->selected, original);
        ASSERT_DONE(work, delete_selection(work));
        assert_string_equal(document(work), start);
    }
}

TEST(a_copy_stands_on_its_own_parts) {
    workspace *work = open_text("{'objects': [{'name': 'set', 'children': [{'type': 'cube', 'name': 'table'},"
                                " {'type': 'sphere', 'on': 'table'}]}]}");
    selection_only(&work->selected, 1);
    ASSERT_DONE(work, duplicate_selection(work));
    ASSERT_VALUE(work, "objects.set2.children.1.on", "\"table2\"");
    selection_only(&work->selected, 2);
    assert_false(delete_selection(work));
    ASSERT_CONTAINS(work->message, "table");
}

TEST(undo_and_redo_retrace_any_edits) {
    workspace *work = open_text("{'objects': [{'type': 'cube'}]}");
    random_stream random = random_start(5, 0);
    const char *seen[31] = {document(work)};
    for (size_t i = 1; i < COUNT_OF(seen); i++) {
        selection_only(&work->selected, 1);
        int choice = (int)random_range(&random, 0, 3);
        if (choice == 0) ASSERT_DONE(work, add_object(work, "cone", 0, ORIGIN));
        if (choice == 1) ASSERT_DONE(work, duplicate_selection(work) && delete_selection(work) && add_material(work));
        if (choice == 2) ASSERT_DONE(work, workspace_set(work, 0, "post.exposure", json_object_new_int((int)i)));
        workspace_end_step(work);
        assert_false(workspace_set(work, 0, "post.exposure", json_object_new_int(-1)));
        seen[i] = document(work);
    }
    for (size_t i = COUNT_OF(seen) - 1; i-- > 0;) {
        assert_true(workspace_is_unsaved(work));
        workspace_undo(work);
        assert_string_equal(document(work), seen[i]);
    }
    assert_false(workspace_is_unsaved(work));
    for (size_t i = 1; i < COUNT_OF(seen); i++) {
        workspace_redo(work);
        assert_string_equal(document(work), seen[i]);
    }
}

static bool set_resolution(const setting *definition, void *user) {
    setting surface = setting_member(definition, "material");
    surface.schema = workspace_definition(definition->work, "material");
    setting texture = setting_member(&surface, "texture"), size = setting_member(&texture, "resolution");
    return setting_change(&size, user);
}

TEST(an_edit_spells_out_what_was_written_in_short) {
    workspace *work = open_text("{'fog': 0.5, 'objects': [{'type': 'cube', 'material': {'texture': 'bark'}}]}");
    ASSERT_DONE(work, with_object(work, 1, set_resolution, json_object_new_int(32)));
    ASSERT_VALUE(work, "objects.0.material.texture", "{ \"kind\": \"bark\", \"resolution\": 32 }");
    setting root = setting_root(work), fog = setting_member(&root, "fog"), height = setting_member(&fog, "height");
    ASSERT_DONE(work, setting_change(&height, json_object_new_int(2)));
    ASSERT_VALUE(work, "fog", "{ \"density\": 0.5, \"height\": 2 }");
}

static float3 world_point(const workspace *work, float3 local) {
    const matrix transform = world_of(work, work->selected.active);
    return transform_point(&transform, local);
}

// Whatever the parent, the camera and the object's own turn, the point that is grabbed ends under the pointer.
TEST(a_handle_follows_the_pointer) {
    for (int trial = 0; trial < 2 * 3 * GIZMO_MODE_COUNT; trial++) {
        int axis = trial % 3;
        gizmo_mode mode = (gizmo_mode)(trial / 3 % GIZMO_MODE_COUNT);
        workspace *work = open_text(
            text_of("{'camera': {'position': [7, 9, 12], 'target': [0, 0, 0], 'orthographic': %d}, 'objects':"
                    " [{'rotation': [10, 50, 0], 'scale': %d, 'children': [{'type': 'cube', 'position': [0.5, 0, 0],"
                    " 'rotation': [20, 30, 40]}]}]}",
                    trial >= 9 ? 12 : 0, trial >= 9 ? -2 : 2));
        selection_only(&work->selected, 2);
        lens view = scene_lens(work);
        gizmo handles;
        assert_true(gizmo_place(&handles, work, mode, &view, 100));
        vec2s points[HANDLE_MAX_POINTS];
        assert_true(gizmo_outline(&handles, axis, points) > 0);
        if (mode != GIZMO_ROTATE) assert_int_equal(gizmo_handle_at(&handles, points[1]), axis);

        // Find where a point of the handle goes when the value is set, and then drag it there instead.
        vec3s spoke = mode == GIZMO_ROTATE ? glms_vec3_ortho(handles.axes[axis]) : handles.axes[axis];
        matrix placed = world_of(work, 2);
        placed = matrix_inverse(&placed);
        float3 grabbed = transform_direction(&placed, f3(spoke.x, spoke.y, spoke.z));
        vec2s from = pixel_of(&view, world_point(work, grabbed));
        const char *const keys[] = {"position", "rotation", "scale"};
        const char *path = text_of("objects.0.children.0.%s.%d", keys[mode], axis);
        float aim = handles.value.raw[axis] + (mode == GIZMO_ROTATE ? 25 : 0.75f);
        ASSERT_DONE(work, workspace_set(work, 0, path, numbers_value(&aim, 1)));
        vec2s to = pixel_of(&view, world_point(work, grabbed));
        workspace_undo(work);
        gizmo_drag(&handles, (gizmo_followers){0}, work, axis, from, to, false);
        ASSERT_NEAR(json_object_get_double(workspace_value(work, 0, path)), aim, 2e-3);
    }
}

TEST(saving_keeps_unknown_keys_and_relative_paths) {
    scratch_text("home/models/a.obj", TRIANGLE);
    const char *file =
        scratch_text("home/scene.json", "{\"mine\": {\"url\": \"a//b\\\"/\"}, // Note\n"
                                        " \"objects\": [{\"file\": \"./models/a.obj\", \"tag\": 1.50}]}");
    workspace *work = open_input(file);
    assert_string_equal(work->file, file);
    assert_true(file_has_comments(file));
    assert_false(import_model(work, scratch_path("absent.obj"), 0, ORIGIN) || workspace_is_unsaved(work));
    assert_string_equal(document(work), json_of(work->document));
    ASSERT_DONE(work, import_model(work, scratch_text("elsewhere/b.obj", TRIANGLE), 0, ORIGIN));
    workspace_undo(work);
    workspace_redo(work);
    ASSERT_DONE(work, save_scene(work, work->file));
    assert_false(workspace_is_unsaved(work) || file_has_comments(file));
    const char *const kept[] = {"\"./models/a.obj\"", "\"../elsewhere/b.obj\"", "\"tag\": 1.50", "a//b"};
    for (size_t i = 0; i < COUNT_OF(kept); i++) ASSERT_CONTAINS(file_text(file), kept[i]);
    assert_false(save_scene(work, scratch_path("scene.txt")));
}

static void reload(workspace *work) {
    uint64_t digest = file_digest(work->file);
    assert_true(dio_scene_reload(work->scene, NULL, 0, NULL));
    workspace_reloaded(work, work->scene, digest);
}

static overwrite_loss loss_of_saving(const workspace *work, const char *path) {
    overwrite_warning warning = {0};
    bool allowed = may_save(work, path, &warning);
    assert_int_equal(allowed, warning.loss == LOSS_NOTHING);
    return warning.loss;
}

TEST(saving_asks_before_it_overwrites_a_change_on_disk) {
    workspace *work = open_text("{'seed': 1}");
    ASSERT_DONE(work, add_object(work, "cube", 0, ORIGIN));
    scratch_text("scene.json", "{'seed': 1}");
    assert_int_equal(loss_of_saving(work, work->file), LOSS_NOTHING);
    static const char *const changes[] = {"{'seed': 2}", "{'seed': ", "", "// Only a note\n{'seed': 1}"};
    assert_int_equal(symlink(work->file, scratch_path("link.json")), 0);
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        scratch_text("scene.json", changes[i]);
        assert_int_equal(loss_of_saving(work, work->file), LOSS_CHANGES);
        assert_int_equal(loss_of_saving(work, scratch_path("link.json")), LOSS_CHANGES);
    }
    reload(work);
    assert_int_equal(loss_of_saving(work, work->file), LOSS_COMMENTS);
    ASSERT_DONE(work, save_scene(work, work->file));
    assert_int_equal(loss_of_saving(work, work->file), LOSS_NOTHING);
    assert_int_equal(loss_of_saving(work, scratch_text("other.json", file_text(work->file))), LOSS_FILE);
    assert_int_equal(unlink(work->file), 0);
    assert_int_equal(loss_of_saving(work, work->file), LOSS_NOTHING);
}

TEST(consent_holds_only_for_the_bytes_that_were_asked_about) {
    workspace *work = open_text("// A note\n{}");
    overwrite_warning warning = {0};
    assert_false(may_save(work, work->file, &warning));
    assert_true(may_save(work, work->file, &warning));
    scratch_text("scene.json", "// A note\n{'seed': 2}");
    assert_false(may_save(work, work->file, &warning));
    assert_true(warning.loss == LOSS_CHANGES && warning.repeated);
    assert_true(may_save(work, work->file, &warning));
}

TEST(a_reload_is_a_step_of_the_history) {
    workspace *work = open_text("{'seed': 1}");
    ASSERT_DONE(work, add_object(work, "cube", 0, ORIGIN));
    workspace_undo(work);
    scratch_text("scene.json", "{'seed': 2}");
    reload(work);
    workspace_redo(work);
    ASSERT_VALUE(work, "seed", "2");
    workspace_undo(work);
    ASSERT_VALUE(work, "seed", "1");
    assert_true(workspace_is_unsaved(work));
}

// As the window does it: the saved file is loaded as a new scene.
static void load_saved_file(workspace *work) {
    dio_scene *earlier = work->scene, *loaded = dio_scene_load(work->file, NULL, NULL);
    assert_non_null(loaded);
    dio_scene_destroy(earlier);
    workspace_reloaded(work, loaded, file_digest(work->file));
}

TEST(a_reload_after_saving_in_another_folder_can_be_undone) {
    scratch_text("first/a.obj", TRIANGLE);
    scratch_text("first/b.obj", TRIANGLE);
    workspace *work = open_input(
        scratch_text("first/scene.json", "{'objects': [{'name': 'b.obj', 'file': 'a.obj'}, {'file': 'b.obj'}]}"));
    SELECT(work, 2);
    ASSERT_DONE(work, delete_selection(work) && save_scene(work, scratch_path("second/scene.json")));
    load_saved_file(work);
    ASSERT_DONE(work, save_scene(work, scratch_path("third/deeper/scene.json")) && add_object(work, "cube", 0, ORIGIN));
    load_saved_file(work);
    assert_int_equal(dio_scene_find(work->scene, "cube"), 0);
    workspace_undo(work);
    assert_int_equal(dio_scene_find(work->scene, "cube"), 2);
    workspace_undo(work);
    workspace_undo(work);
    ASSERT_VALUE(work, "objects.1.file", "\"../../first/b.obj\"");
    ASSERT_VALUE(work, "objects.0.name", "\"b.obj\"");
}

TEST(exporting_asks_about_every_file_that_it_writes) {
    workspace *work =
        open_text("{'objects': [{'type': 'cube', 'material': {'texture': {'kind': 'bark', 'resolution': 32}}}]}");
    ASSERT_DONE(work, export_scene(work, scratch_path("exported/a.obj")));
    struct dirent **written = NULL;
    int count = scandir(scratch_path("exported/"), &written, NULL, alphasort);
    assert_true(count >= 2 + 3);
    for (int i = 0; i < count; i++) {
        if (written[i]->d_name[0] != '.') {
            const char *obj = scratch_path(text_of("folder%d/a.obj", i));
            scratch_text(text_of("folder%d/another.mtl", i), "mine");
            assert_true(may_export(obj, &(overwrite_warning){0}));
            scratch_text(text_of("folder%d/%s", i, written[i]->d_name), "mine");
            REQUIRE(!may_export(obj, &(overwrite_warning){0}), "%s would be lost", written[i]->d_name);
        }
        free(written[i]);
    }
    free(written);
}

TEST(a_bare_model_has_no_file_to_save_to) {
    scratch_text("deep/er/a.obj", TRIANGLE);
    assert_int_equal(chdir(scratch_path("")), 0);
    workspace *work = open_input("deep/er/a.obj");
    assert_string_equal(work->file, "");
    ASSERT_DONE(work, add_object(work, "cube", 0, ORIGIN) && save_scene(work, "deep/kept.json"));
    assert_string_equal(work->file, "deep/kept.json");
    ASSERT_VALUE(open_input("deep/kept.json"), "objects.model.file", "\"er/a.obj\"");
}

TEST(a_model_added_to_a_shipped_world_is_saved_by_a_relative_path) {
    workspace *work = open_input("fireflies");
    assert_string_equal(work->file, "");
    assert_int_equal(chdir(scratch_path("")), 0);
    ASSERT_DONE(work, import_model(work, scratch_text("mine/things/vase.obj", TRIANGLE), 0, ORIGIN));
    workspace_undo(work);
    workspace_redo(work);
    ASSERT_DONE(work, save_scene(work, "mine/world.json"));
    ASSERT_CONTAINS(file_text("mine/world.json"), "\"things/vase.obj\"");
}

RUN_TESTS(cmocka_unit_test(a_model_added_to_a_shipped_world_is_saved_by_a_relative_path),
          cmocka_unit_test(every_type_can_be_added_duplicated_and_deleted),
          cmocka_unit_test(a_copy_stands_on_its_own_parts), cmocka_unit_test(undo_and_redo_retrace_any_edits),
          cmocka_unit_test(an_edit_spells_out_what_was_written_in_short),
          cmocka_unit_test(a_handle_follows_the_pointer),
          cmocka_unit_test(saving_keeps_unknown_keys_and_relative_paths),
          cmocka_unit_test(saving_asks_before_it_overwrites_a_change_on_disk),
          cmocka_unit_test(consent_holds_only_for_the_bytes_that_were_asked_about),
          cmocka_unit_test(a_reload_is_a_step_of_the_history),
          cmocka_unit_test(a_reload_after_saving_in_another_folder_can_be_undone),
          cmocka_unit_test(exporting_asks_about_every_file_that_it_writes),
          cmocka_unit_test(a_bare_model_has_no_file_to_save_to))
