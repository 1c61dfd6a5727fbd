#include "formats/sample_gltf.h"

static float3 vertex_at(const loaded *file, float seconds, size_t vertex) {
    pose_set_time(file->pose, seconds);
    const posed_part *part = file->pose->parts.items;
    return transform_point(&part->transform, part->mesh->positions[vertex]);
}

static void assert_vertex(const char *old, const char *replacement, float seconds, size_t vertex, float3 expected) {
    loaded file = load(sample_file(old, replacement));
    ASSERT_NEAR3(vertex_at(&file, seconds, vertex), expected, 1e-5);
    unload(&file);
}

TEST(clips_follow_closed_forms) {
    assert_vertex("", "", 0.5f, 3, f3(1, 1, 0));
    assert_vertex("", "", 1.5f, 3, f3(1, 1, 2));
    assert_vertex("", "", 1.5f, 2, f3(0, 1, 1));
    assert_vertex("", "", 99, 3, f3(1, 1, 8));
    assert_vertex("'output':2", "'output':2,'interpolation':'STEP'", 2.9f, 3, f3(1, 1, 0));
    assert_vertex("'output':2", "'output':3,'interpolation':'CUBICSPLINE'", 2.5f, 3, f3(1, 1, 3.375f));
    const char *channel = "2}],'channels':[{'sampler':0,'target':{'node':2,'path':'translation'";
    assert_vertex(channel, "6}],'channels':[{'sampler':0,'target':{'node':2,'path':'rotation'", 1.5f, 3,
                  f3(0, sqrtf(2), 0));
    assert_vertex(channel, "5}],'channels':[{'sampler':0,'target':{'node':0,'path':'weights'", 1.5f, 3, f3(1.5f, 1, 0));
}

TEST(only_joints_place_a_skin) {
    assert_vertex("'skin':0", "'skin':0,'translation':[5,5,5]", 0, 1, f3(1, 0, 0));
    loaded file = load(sample_file("{'children':[2]", "{'scale':[1,-1,1],'children':[2]"));
    ASSERT_NEAR3(vertex_at(&file, 0, 3), f3(1, -1, 0), 1e-6);
    assert_true(matrix_mirrors(&file.pose->parts.items->transform));
    unload(&file);
}

TEST(a_pose_changes_only_when_it_must) {
    loaded file = load(sample_file("", ""));
    const posed_part *part = file.pose->parts.items;
    assert_true(part->moves && part->mesh->deforms);
    pose_set_time(file.pose, 5);
    uint32_t revision = part->mesh->revision;
    pose_set_time(file.pose, 6);
    assert_int_equal(part->mesh->revision, revision);
    ASSERT_NEAR3(file.pose->lights.items->position, f3(1, 0, 8), 1e-6);
    ASSERT_NEAR3(file.pose->lights.items->direction, f3(0, 0, -1), 1e-6);
    ASSERT_NEAR(matrix_max_scale(&file.pose->cameras.items->pose), 1, 1e-6);
    ASSERT_NEAR(file.pose->cameras.items->orthographic, 4, 0);
    unload(&file);
}

TEST(instances_become_parts) {
    loaded file = load(sample_file("'skin':0", "'scale':[2,2,2],'extensions':{'EXT_mesh_gpu_instancing':"
                                               "{'attributes':{'TRANSLATION':2}}}"));
    assert_int_equal(file.pose->parts.count, 2);
    assert_false(file.pose->parts.items[1].moves);
    ASSERT_NEAR3(measure_bounds(file.pose).max, f3(2, 2, 16), 1e-6);
    unload(&file);
}

TEST(strips_loops_and_fans_become_lists) {
    static const struct {
        const char *mode;
        mesh_topology topology;
        size_t count;
        uint32_t indices[8];
    } cases[] = {
        {"'mode':0", MESH_POINTS, 4, {0, 1, 2, 3}},          {"'mode':2", MESH_LINES, 8, {0, 1, 1, 2, 2, 3, 3, 0}},
        {"'mode':3", MESH_LINES, 6, {0, 1, 1, 2, 2, 3}},     {"'mode':4", MESH_TRIANGLES, 3, {0, 1, 2}},
        {"'mode':5", MESH_TRIANGLES, 6, {0, 1, 2, 1, 3, 2}}, {"'mode':6", MESH_TRIANGLES, 6, {1, 2, 0, 2, 3, 0}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        loaded file = load(sample_file("'mode':5", cases[i].mode));
        const mesh *mesh = file.pose->parts.items->mesh;
        assert_int_equal(mesh->topology, cases[i].topology);
        assert_int_equal(mesh->index_count, cases[i].count);
        assert_memory_equal(mesh->indices, cases[i].indices, cases[i].count * sizeof(uint32_t));
        unload(&file);
    }
}

TEST(materials_get_their_maps_from_a_glb_of_any_name) {
    byte_array glb = sample_glb();
    loaded file = load(scratch_bytes("upload.dat", glb.items, glb.count));
    free(glb.items);
    assert_int_equal(file.warnings, 0);
    const posed_part *part = file.pose->parts.items;
    const material_map *metal = &part->material->maps[MAP_METALLIC], *rough = &part->material->maps[MAP_ROUGHNESS];
    assert_ptr_equal(metal->image, rough->image);
    assert_true(metal->image->width == 2 && metal->channel == 2 && rough->channel == 1);
    assert_true(metal->wrap[0] == WRAP_REPEAT && metal->wrap[1] == WRAP_CLAMP && metal->no_mipmaps);
    ASSERT_NEAR(part->mesh->uvs[metal->uv_set][1].x, 1, 0);
    ASSERT_NEAR3(part->material->emissive, f3(4, 0, 0), 0);
    unload(&file);
}

TEST(a_missing_texture_is_a_warning_unless_strict) {
    const char *path = sample_file("a%20b.png", "gone.png");
    loaded file = load(path);
    assert_int_equal(file.warnings, 1);
    ASSERT_CONTAINS(file.message, "m.GLTF: images[0]: ");
    assert_non_null(file.pose->parts.items->material->maps[MAP_ROUGHNESS].image);
    report strict = {.strict = true};
    assert_null(model_read(path, &(loader){.report = &strict, .files = &any_file}));
    assert_string_equal(strict.error, file.message);
    unload(&file);
}

TEST(bad_files_are_refused_with_place_and_cause) {
    static const char *const cases[][3] = {
        {"'2.0'", "'1.0'", "asset.version: glTF 1.0 is not supported"},
        {"'scene':0", "'extensionsRequired':['X_new']", "the extension X_new is not supported"},
        {"'scene':0", "'scene':1", "scene: index 1 is out of range"},
        {"'count':4", "'count':4000000000", "accessors[0].count: 4000000000 elements end at byte"},
        {"'count':4", "'count':-4", "accessors[0].count: must be a whole number"},
        {"'count':4", "'count':3", "indices: index 3 is out of range"},
        {"'bufferView':0,'componentType':5126,'count':4", "'componentType':5126,'count':1e10", "past the limit"},
        {"'bufferView':0,'byteOffset':204,'componentType':5123,'count':4", "'componentType':5123,'count':1e9",
         "accessors[7].count: the data would expand past the limit"},
        {"'count':4,'type':'VEC3'", "'count':4,'type':'MAT3'", "POSITION: an accessor of type MAT3 does not suit"},
        {"'count':4,'type':'VEC3','sparse'", "'count':3,'type':'VEC3','sparse'", "sparse.indices: index 3 is out"},
        {"'componentType':5126", "'componentType':5124", "5124 is not a component type"},
        {"'componentType':5123", "'componentType':5122", "indices must be unsigned"},
        {"'TEXCOORD_5':10", "'NORMAL':2", "NORMAL: has 2 elements for 4 vertices"},
        {"'buffer':0,", "'buffer':0,'byteOffset':1,", "bufferViews[0]: ends at byte 257"},
        {"'buffer':0,", "'buffer':0,'byteStride':4,", "bufferViews[0].byteStride"},
        {"'buffer':0,",
         "'extensions':{'EXT_meshopt_compression':{'buffer':0,'byteLength':99,'byteStride':4,"
         "'count':64,'mode':'ATTRIBUTES'}},",
         "the compressed data is damaged"},
        {"'byteLength':256", "'byteLength':300", "buffers[0].byteLength: is 300, but the data is cut short"},
        {"m.bin", "gone.bin", "gone.bin: cannot read"},
        {"m.bin", "https://host.invalid/m.bin", "a network address is never read"},
        {"m.bin", "data:;base64,AA*A", "buffers[0].uri: the data is not valid base64"},
        {"{'camera':0,", "{'children':[1],", "is its own ancestor"},
        {"{'camera':0,", "{'children':[2],", "node 2 already has a parent"},
        {"[1,0,0],'scale'", "[1,NaN,0],'scale'", "nodes[3].translation[1]: must be a finite number"},
        {"[3,3,3]", "[3,3,1e39]", "nodes[3].scale[2]: must be a finite number"},
        {"'joints':[1,2]", "'joints':[1]", "nodes[0].skin: has 1 joints, but the mesh uses joint 1"},
        {"'output':2", "'output':3", "output: has 6 elements, but the keys need 2"},
        {"'byteOffset':48", "'byteOffset':52", "input: time runs backwards"},
        {"'material':0", "'material':1", "meshes[0].primitives[0].material: index 1 is out of range"},
        {"'nodes':[{'mesh':0,'skin':0}", "'nodes':[7", "nodes[0]: must be an object"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) assert_refused(sample_file(cases[i][0], cases[i][1]), cases[i][2]);
    const char *path = sample_file("", "");
    sample_buffer damaged = SAMPLE_BUFFER;
    damaged.positions[2][1] = INFINITY; // Both triangles use it.
    scratch_bytes("m.bin", &damaged, sizeof damaged);
    assert_refused(path, "accessors[0]: nothing is left to draw");
    assert_refused(scratch_text("m.blend", "BLENDER"), "Export > glTF 2.0");
    assert_refused(scratch_text("m.xyz", ""), ".gltf, .glb, .obj");
}

TEST(deep_hierarchies_need_no_stack) {
    enum { DEPTH = 50000 };
    text_builder json = {0};
    text_append(&json, "{\"asset\":{\"version\":\"2.0\"},\"cameras\":[{\"type\":\"perspective\",\"perspective\":"
                       "{\"yfov\":1}}],\"nodes\":[{\"camera\":0}");
    for (int i = 0; i < DEPTH; i++) text_append(&json, ",{\"children\":[%d],\"translation\":[0,1,0]}", i);
    text_append(&json, "]}");
    loaded file = load(scratch_text("deep.gltf", json.items));
    free(json.items);
    ASSERT_NEAR(file.pose->cameras.items->pose.column[3].y, DEPTH, 0);
    unload(&file);
}

RUN_TESTS(cmocka_unit_test(clips_follow_closed_forms), cmocka_unit_test(only_joints_place_a_skin),
          cmocka_unit_test(a_pose_changes_only_when_it_must), cmocka_unit_test(instances_become_parts),
          cmocka_unit_test(strips_loops_and_fans_become_lists),
          cmocka_unit_test(materials_get_their_maps_from_a_glb_of_any_name),
          cmocka_unit_test(a_missing_texture_is_a_warning_unless_strict),
          cmocka_unit_test(bad_files_are_refused_with_place_and_cause),
          cmocka_unit_test(deep_hierarchies_need_no_stack))
