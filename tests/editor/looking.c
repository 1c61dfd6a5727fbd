// The editor's camera, and what it picks, finds and lists.
#include "workspaces.h"

#include "base/random.h"
#include "editor/browser.h"
#include "editor/framing.h"
#include "editor/picking.h"
#include "editor/relevance.h"

#include <unistd.h>

static lens own_lens(const editor_camera *camera) { return lens_of(camera_for_drawing(camera), PICTURE); }
static editor_camera starting_camera(const workspace *work) {
    return camera_like_scenes(work->scene, aspect_of(PICTURE));
}

static void assert_same_view(lens a, lens b) {
    for (int i = 0; i < 8; i++) {
        const float3 point = f3(i & 1 ? 1 : -1, i & 2 ? 1 : -1, i & 4 ? 1 : -1);
        ASSERT_NEAR(glms_vec2_distance(pixel_of(&a, point), pixel_of(&b, point)), 0, 0.1);
    }
}

TEST(the_camera_starts_as_the_scenes_and_can_be_given_back) {
    static const char *const cameras[] = {"'position': [3, 4, -8], 'target': [1, 0, 0], 'fov': 60", "'azimuth': 200",
                                          "'position': [5, 5, 5], 'orthographic': 7",
                                          "'position': [0, 9, 0], 'target': [0, 0, 0], 'up': [1, 0, 0]"};
    for (size_t i = 0; i < COUNT_OF(cameras); i++) {
        workspace *work = open_text(text_of("{'camera': {%s}, 'objects': [{'type': 'cube', 'size': 3}]}", cameras[i]));
        editor_camera camera = starting_camera(work);
        assert_same_view(own_lens(&camera), scene_lens(work));
        camera_orbit(&camera, (vec2s){{1, -0.2f}});
        ASSERT_DONE(work, camera_give_to_scene(&camera, work));
        assert_same_view(own_lens(&camera), scene_lens(work));
    }
}

TEST(each_move_keeps_what_it_should) {
    editor_camera camera = {{{1, 2, 3}}, 0.7f, -0.4f, 6, .fov = 50};
    const lens start = own_lens(&camera);
    const float3 pivot = from_cglm(camera.pivot);
    camera_pan(&camera, (vec2s){{0.25f, 0.1f}});
    const lens panned = own_lens(&camera);
    ASSERT_NEAR(pixel_of(&panned, pivot).x, start.centre.x - 150, 0.01);
    ASSERT_NEAR(pixel_of(&panned, pivot).y, start.centre.y + 60, 0.01);
    camera_look(&camera, (vec2s){{0.3f, 0}});
    const lens turned = own_lens(&camera);
    ASSERT_NEAR3(from_cglm(turned.eye), from_cglm(panned.eye), 1e-5);
    assert_true(glms_vec3_dot(turned.forward, panned.right) > 0.2f);
    camera_fly(&camera, (vec3s){{0, 1, 2}});
    ASSERT_NEAR3(from_cglm(own_lens(&camera).eye), add3(from_cglm(along(turned.eye, turned.forward, 2)), f3(0, 1, 0)),
                 1e-5);
    camera_orbit(&camera, (vec2s){{0, -9}});
    ASSERT_NEAR3(from_cglm(own_lens(&camera).forward), f3(0, -1, 0), 1e-5);
}

// The fraction of the picture that the box reaches to from its middle, at most.
static float reach_of(const editor_camera *camera, float3 centre, float3 size) {
    const lens view = own_lens(camera);
    float reach = 0;
    for (int i = 0; i < 8; i++) {
        const float3 corner = f3(i & 1 ? 0.5f : -0.5f, i & 2 ? 0.5f : -0.5f, i & 4 ? 0.5f : -0.5f);
        const vec2s pixel = pixel_of(&view, add3(centre, mul3(size, corner)));
        reach = maxf(reach, maxf(fabsf(pixel.x - view.centre.x) / 400, fabsf(pixel.y - view.centre.y) / 300));
    }
    return reach;
}

TEST(framing_fills_the_picture_from_any_side_whatever_the_scenes_camera_does) {
    workspace *work =
        open_text("{'camera': {'follow': 'it', 'bounds': [[-50, -50, -50], [50, 50, 50]]}, 'objects': ["
                  "{'type': 'cube', 'name': 'it', 'size': [8, 1, 2], 'position': [20, 0, 0]},"
                  " {'type': 'cube', 'size': [2000, 40, 60]}, {'type': 'point_light', 'position': [0, 15, 0]}]}");
    random_stream random = random_start(2, 0);
    const uint64_t before = dio_scene_fingerprint(work->scene);
    for (int trial = 0; trial < 20; trial++) {
        editor_camera camera = starting_camera(work);
        camera.orthographic = trial % 4 == 0;
        camera_orbit(&camera, (vec2s){{random_range(&random, -3, 3), random_range(&random, -2, 2)}});
        SELECT(work, 1);
        frame_selection(&camera, work, aspect_of(PICTURE));
        ASSERT_NEAR(reach_of(&camera, f3(20, 0, 0), f3(8, 1, 2)), 0.85, 0.01);
        frame_scene(&camera, work, aspect_of(PICTURE));
        ASSERT_NEAR(reach_of(&camera, splat3(0), f3(100, 40, 60)), 0.85, 0.01);
        frame_scene(&camera, work, aspect_of(PICTURE));
        ASSERT_NEAR(reach_of(&camera, splat3(0), f3(2000, 40, 60)), 0.85, 0.01);
        SELECT(work, 3);
        frame_selection(&camera, work, aspect_of(PICTURE));
        ASSERT_NEAR3(from_cglm(camera.pivot), f3(0, 15, 0), 1e-4);
    }
    assert_int_equal(dio_scene_fingerprint(work->scene), before);
}

TEST(framing_the_scene_leaves_out_a_backdrop_and_stays_above_the_sea) {
    const char *houses = "";
    for (int i = 0; i < 25; i++)
        houses = text_of("%s, {'type': 'cube', 'position': [%d, 1, %d]}", houses, i % 5, i / 5);
    workspace *work =
        open_text(text_of("{'camera': {'position': [2, 0.5, 12], 'target': [2, 4, 2]}, 'objects': [{'type':"
                          " 'water', 'size': 900}, {'type': 'cone', 'position': [0, 0, -400]}%s]}",
                          houses));
    editor_camera camera = starting_camera(work);
    frame_scene(&camera, work, aspect_of(PICTURE));
    assert_true(reach_of(&camera, f3(2, 1, 2), f3(5, 1, 5)) > 0.6f && reach_of(&camera, f3(2, 1, 2), f3(5, 1, 5)) < 1);
    assert_true(camera_eye(&camera).y > 1);
}

TEST(framing_something_in_a_room_stays_in_the_room) {
    workspace *work =
        open_text("{'camera': {'position': [0, 0, 2], 'target': [0, 0, 0], 'fov': 30}, 'objects': ["
                  "{'type': 'cube', 'size': 2}, {'type': 'cube', 'size': [9, 9, 0.2], 'position': [0, 0, 3.1]}]}");
    editor_camera camera = starting_camera(work);
    SELECT(work, 1);
    frame_selection(&camera, work, aspect_of(PICTURE));
    ASSERT_NEAR(camera_eye(&camera).z, 2.8, 0.19);
}

static workspace *open_room(void) {
    scratch_text("sofa.json", "{'objects': [{'type': 'cube', 'material': 'Teal'}, {'type': 'sphere', 'radius': 0.2}]}");
    return open_text("{'camera': {'position': [0, 3, 9], 'target': [0, 0, 0]}, 'materials': {'Teal': {}}, 'objects': ["
                     "{'type': 'plane', 'size': 40, 'position': [0, -1, 0]}, {'file': 'sofa.json'},"
                     " {'rotation': [0, 0, 90], 'children': [{'type': 'spot_light', 'position': [0, -2, 0],"
                     " 'direction': {'keys': [[0, [0, -1, 0]], [2, [0, -1, 2]]], 'loop': true}}]},"
                     " {'type': 'cone', 'position': [-3, 0, 0]}]}");
}

TEST(a_second_click_reaches_into_a_part_and_a_box_leaves_out_the_ground) {
    workspace *work = open_room();
    const lens view = scene_lens(work);
    assert_int_equal(pick_at(work, &view, view.centre), 2);
    SELECT(work, 2);
    assert_int_equal(pick_at(work, &view, view.centre), 3);
    selection_free(&work->selected);
    pick_within(work, &view, (pixel_box){pixel_of(&view, f3(-1.5f, 1.5f, 0)), pixel_of(&view, f3(3, -1.5f, 0))});
    assert_true(work->selected.count == 2 && selection_has(&work->selected, 2) && selection_has(&work->selected, 6));
}

TEST(a_light_is_shown_shining_as_the_renderer_has_it) {
    workspace *work = open_room();
    for (int i = 0; i < 4; i++) {
        const light *lamp = at_time(work->scene, 0.9 * i)->contents->frame.lamps.items;
        const ray axis = light_axis(work, 6);
        ASSERT_NEAR3(from_cglm(axis.origin), lamp->position, 1e-5);
        ASSERT_NEAR3(from_cglm(axis.direction), lamp->direction, 1e-5);
    }
}

TEST(a_search_finds_every_word_in_labels_and_types_also_in_parts) {
    const outline *tree = workspace_outline(open_room());
    static const char *const searches[][2] = {{"teal", "3"},     {" CUBE  te", "3"}, {"so", "2"},
                                              {"cube sofa", ""}, {"p", "12456"},     {"", "1234567"}};
    for (size_t i = 0; i < COUNT_OF(searches); i++) {
        const char *found = "";
        for (unsigned id = 1; id < tree->count; id++)
            if (outline_matches(outline_at(tree, id), searches[i][0])) found = text_of("%s%u", found, id);
        assert_string_equal(found, searches[i][1]);
    }
}

static bool is_listed(const setting *definition, void *key) {
    const char *dot = strchr(key, '.');
    setting surface = setting_member(definition, "material");
    surface.schema = workspace_definition(definition->work, "material");
    return dot ? key_applies(&surface, dot + 1) : key_applies(definition, key);
}

TEST(only_keys_that_apply_are_listed) {
    scratch_text("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    scratch_text("empty.json", "{}");
    static const char *const cases[][3] = {
        // The key, an object that has no use for it, and one that has.
        {"material", "'type': 'sun'", "'type': 'cube'"},
        {"collide", "'type': 'sun'", "'type': 'sun', 'collide': false"},
        {"animation", "'file': 'empty.json'", "'file': 'a.obj'"},
        {"rest", "'type': 'cube'", "'type': 'cube', 'on': 'floor'"},
        {"rotation", "'quaternion': [0, 0, 0, 1]", "'type': 'cube'"},
        {"angular_size", "'type': 'sun'", "'type': 'sun', 'shadow': 'pcss'"},
        {"material.thickness", "'material': {'transmission': 0}", "'material': {'base': 'glass'}"},
        {"material.sheen_roughness", "'material': {}", "'material': {'sheen_color': [0, 0.5, 0]}"},
        {"material.roughness", "'material': {'unlit': true}", "'material': {}"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        workspace *work = open_text(text_of("{'materials': {'glass': {'transmission': 1}}, 'objects': [{%s}, {%s},"
                                            " {'type': 'plane', 'name': 'floor'}]}",
                                            cases[i][1], cases[i][2]));
        void *key = (void *)cases[i][0];
        REQUIRE(!with_object(work, 1, is_listed, key) && with_object(work, 2, is_listed, key), "%s", cases[i][0]);
    }
}

static bool scope_has(const workspace *work, const char *scope, const char *key) {
    const char *dot = strchr(scope, '.'), *first = text_of("%.*s", (int)strcspn(scope, "."), scope);
    json_object *schema = workspace_definition(work, first);
    if (!schema) schema = member_of(member_of(work->schema, "properties"), first);
    if (dot) schema = member_of(member_of(schema, "properties"), dot + 1);
    if (member_of(schema, "items")) schema = member_of(schema, "items");
    return schema && (member_of(member_of(schema, "properties"), key) ||
                      (strcmp(scope, "object") != 0 && scope_has(work, "object", key)));
}

static void assert_keys_exist(const workspace *work, const char *scopes, const char *keys) {
    for (const char *scope = scopes; *scope; scope += strcspn(scope, " "), scope += strspn(scope, " "))
        for (const char *key = keys + strspn(keys, "!"); *key; key += strcspn(key, " "), key += strspn(key, " !"))
            REQUIRE(*key < 'a' ||
                        scope_has(work, text_of("%.*s", (int)strcspn(scope, " "), scope),
                                  text_of("%.*s", (int)strcspn(key, " ="), key)) ||
                        strncmp(key, "files", 5) == 0, // A vehicle has no flip-book.
                    "%s lacks the first of: %s", scope, key);
}

TEST(the_rules_and_groups_name_only_keys_that_exist) {
    const workspace *work = open_text("{}");
    for (const key_rule *rule = key_rules; rule->keys; rule++) {
        assert_keys_exist(work, rule->scopes, rule->keys);
        assert_keys_exist(work, rule->scopes, rule->conditions);
    }
    for (const key_group *group = material_groups; group->keys; group++)
        assert_keys_exist(work, "material", group->keys);
    for (const key_group *group = object_groups; group->keys; group++) assert_keys_exist(work, "object", group->keys);
}

TEST(the_file_dialog_lists_folders_and_then_files_of_its_type) {
    static const char *const names[] = {"a.PNG", "b.glb", "c.wav", ".d.png", "png", "z/e.jpg"};
    for (size_t i = 0; i < COUNT_OF(names); i++) scratch_text(text_of("art/%s", names[i]), "");
    assert_int_equal(chdir(scratch_path("")), 0);
    browser files = {0};
    browser_open(&files, file_type_for("cube", "normal_map"), "art/new.png");
    assert_string_equal(json_of(files.entries), "[ \"z/\", \"a.PNG\" ]");
    assert_false(browser_enter(&files, "a.PNG"));
    assert_true(browser_enter(&files, "z/"));
    char path[PATH_SIZE];
    browser_path(&files, path);
    assert_string_equal(path, "art/z/new.png");
    browser_open(&files, file_type_for("sound", "file"), "art/");
    assert_string_equal(json_of(files.entries), "[ \"z/\", \"c.wav\" ]");
    browser_open(&files, file_type_for("model", "file"), "art/");
    assert_string_equal(json_of(files.entries), "[ \"z/\", \"b.glb\" ]");
    files.shows_all = true;
    browser_list(&files);
    assert_int_equal(length_of(files.entries), 5);
    browser_close(&files);
}

RUN_TESTS(cmocka_unit_test(the_camera_starts_as_the_scenes_and_can_be_given_back),
          cmocka_unit_test(each_move_keeps_what_it_should),
          cmocka_unit_test(framing_fills_the_picture_from_any_side_whatever_the_scenes_camera_does),
          cmocka_unit_test(framing_the_scene_leaves_out_a_backdrop_and_stays_above_the_sea),
          cmocka_unit_test(framing_something_in_a_room_stays_in_the_room),
          cmocka_unit_test(a_second_click_reaches_into_a_part_and_a_box_leaves_out_the_ground),
          cmocka_unit_test(a_light_is_shown_shining_as_the_renderer_has_it),
          cmocka_unit_test(a_search_finds_every_word_in_labels_and_types_also_in_parts),
          cmocka_unit_test(only_keys_that_apply_are_listed),
          cmocka_unit_test(the_rules_and_groups_name_only_keys_that_exist),
          cmocka_unit_test(the_file_dialog_lists_folders_and_then_files_of_its_type))
