// Cues, nodes and attachments, on a model whose clips have closed forms.
#include "support/pictures.h"

// Over 2 s "slide" takes the arm from x = 0 to 4, and "lift" the hand from y = 0 to 2. The hand is scaled by 0.01.
static dio_scene *figure(const char *keys) {
    static const float numbers[] = {0, 2, 0, 0, 0, 4, 0, 0, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1, 0, 0, 0, 1, 0};
    scratch_bytes("figure.bin", numbers, sizeof numbers);
    scratch_json("figure.gltf",
                 "{'asset':{'version':'2.0'},'buffers':[{'uri':'figure.bin','byteLength':92}],"
                 "'bufferViews':[{'buffer':0,'byteLength':92}],'accessors':["
                 "{'bufferView':0,'componentType':5126,'count':2,'type':'SCALAR'},"
                 "{'bufferView':0,'byteOffset':8,'componentType':5126,'count':2,'type':'VEC3'},"
                 "{'bufferView':0,'byteOffset':32,'componentType':5126,'count':2,'type':'VEC3'},"
                 "{'bufferView':0,'byteOffset':56,'componentType':5126,'count':3,'type':'VEC3'}],"
                 "'meshes':[{'primitives':[{'attributes':{'POSITION':3}}]}],'skins':[{'joints':[1]}],"
                 "'nodes':[{'name':'arm','mesh':0,'children':[1]},"
                 "{'name':'hand','scale':[0.01,0.01,0.01],'rotation':[0,0,0.70710678,0.70710678]}],'animations':["
                 "{'name':'slide','samplers':[{'input':0,'output':1}],"
                 "'channels':[{'sampler':0,'target':{'node':0,'path':'translation'}}]},"
                 "{'name':'lift','samplers':[{'input':0,'output':2}],"
                 "'channels':[{'sampler':0,'target':{'node':1,'path':'translation'}}]}]}");
    return scene_of("{'objects': [{'type': 'model', 'name': 'figure', 'file': 'figure.gltf', %s}]}", keys);
}

static float3 hand_at(dio_scene *scene, double seconds) {
    const dio_handle model = dio_object_find(at_time(scene, seconds), "figure");
    dio_node node;
    assert_true(dio_object_node(scene, model, dio_object_find_node(scene, model, "hand"), &node));
    assert_true(node.joint && node.parent == 0);
    return f3(node.transform[12], node.transform[13], node.transform[14]);
}

static void play(dio_scene *scene, double seconds, const char *clip, dio_play_options options) {
    dio_error error;
    REQUIRE(dio_object_play(at_time(scene, seconds), dio_object_find(scene, "figure"), clip, &options, &error), "%s",
            error.message);
}

TEST(a_clip_starts_late_and_plays_once) {
    dio_scene *scene = figure("'start': 3, 'offset': 0.5, 'speed': 0.5, 'loop': false");
    ASSERT_NEAR(hand_at(scene, 1).x, 1, 1e-5);
    ASSERT_NEAR(hand_at(scene, 4).x, 2, 1e-5);
    ASSERT_NEAR(hand_at(scene, 50).x, 4, 1e-5);
    dio_playback now;
    assert_true(dio_object_playback(scene, dio_object_find(scene, "figure"), &now, NULL));
    assert_true(now.finished && strcmp(now.clip, "slide") == 0);
}

TEST(a_cross_fade_takes_what_the_new_clip_leaves_alone_to_rest) {
    dio_scene *scene =
        figure("'cues': [{'animation': 'lift', 'start': 1, 'fade': 1}, {'animation': false, 'start': 5}]");
    ASSERT_NEAR3(hand_at(scene, 6), f3(0, 0, 0), 1e-5);
    ASSERT_NEAR3(hand_at(scene, 2.5), f3(0, 1.5f, 0), 1e-5);
    ASSERT_NEAR3(hand_at(scene, 1.5), f3(1.5f, 0.25f, 0), 1e-5);
    ASSERT_NEAR3(hand_at(scene, 0.5), f3(1, 0, 0), 1e-5);
}

TEST(playing_never_jumps_and_is_saved_with_the_scene) {
    dio_scene *scene = figure("'animation': false");
    for (int i = 1; i < 60; i++) {
        const float3 before = hand_at(scene, 0.13 * i);
        play(scene, 0.13 * i,
             i / 2 % 3 ? "slide"
             : i % 4   ? "lift"
                       : NULL,
             (dio_play_options){0.4f, .speed = 0.5f + (float)(i % 3)});
        ASSERT_NEAR3(hand_at(scene, 0.13 * i), before, 1e-4);
        assert_true(strlen(dio_scene_document(scene)) < 900);
    }
    assert_true(dio_scene_export(scene, scratch_path("saved.json"), NULL));
    ASSERT_NEAR3(hand_at(scene_from(scratch_path("saved.json"), NULL), 7.75), hand_at(scene, 7.75), 0);
    play(scene, 10, "lift", (dio_play_options){.offset = 2, .speed = -1, .once = true});
    ASSERT_NEAR3(hand_at(scene, 10.5), f3(0, 1.5f, 0), 1e-5);
    dio_error error;
    assert_false(dio_object_play(scene, dio_object_find(scene, "figure"), "lifts", NULL, &error));
    ASSERT_CONTAINS(error.message, "did you mean \"lift\"");
    ASSERT_NEAR3(hand_at(scene, 10.5), f3(0, 1.5f, 0), 1e-5);
}

TEST(an_attached_object_follows_its_joint_at_its_own_size) {
    dio_scene *scene = figure("'position': [0, 0, 7]");
    const dio_handle model = dio_object_find(scene, "figure");
    const dio_handle held =
        dio_object_add(scene, model, "{\"type\": \"cube\", \"attach\": \"hand\", \"position\": [1, 0, 0]}", NULL);
    play(scene, 0, "slide", (dio_play_options){.speed = 2});
    matrix world;
    assert_true(dio_object_matrix(at_time(scene, 0.75), held, NULL, world.column->at, NULL));
    ASSERT_NEAR3(world.column[3].xyz, f3(3, 1, 7), 1e-5);
    ASSERT_NEAR3(world.column[0].xyz, f3(0, 1, 0), 1e-5);
    dio_error error;
    assert_false(dio_object_add(scene, model, "{\"attach\": \"hands\"}", &error));
    ASSERT_CONTAINS(error.message, "did you mean \"hand\"");
    assert_false(dio_object_add(scene, 0, "{\"attach\": \"hand\"}", &error));
    ASSERT_CONTAINS(error.message, "not a model");
}

RUN_TESTS(cmocka_unit_test(a_clip_starts_late_and_plays_once),
          cmocka_unit_test(a_cross_fade_takes_what_the_new_clip_leaves_alone_to_rest),
          cmocka_unit_test(playing_never_jumps_and_is_saved_with_the_scene),
          cmocka_unit_test(an_attached_object_follows_its_joint_at_its_own_size))
