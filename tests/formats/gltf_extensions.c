// glTF's extensions, and files with one flaw.
#include "formats/gltf_quad.h"
#include "formats/models.h"

#include "model/model.h"

#define PLAIN_NODE "'materials':[{}],'nodes':[{'mesh':0}]"
#define LAMP "'extensions':{'KHR_lights_punctual':{'lights':[{'type':'spot','spot':{'innerConeAngle':0.5}}]}}"
#define LENSES                                                                       \
    "'cameras':[{'type':'perspective','perspective':{'yfov':1,'znear':1,'zfar':9}}," \
    "{'type':'orthographic','orthographic':{'xmag':1,'ymag':1}}]"

static loaded load_quad(quad_file *file, const char *members) {
    scratch_picture("t.png", 1, 1, (const uint8_t[]){128, 128, 255, 255});
    return load(quad_finish(file, "q.gltf", members));
}

static void assert_one_warning(const loaded *file, const char *expected) {
    assert_int_equal(file->warnings, 1);
    ASSERT_CONTAINS(file->message, expected);
    report strict = {.strict = true};
    assert_null(model_read(scratch_path("q.gltf"), &(loader){.report = &strict, .files = &any_file}));
    assert_string_equal(strict.error, file->message);
}

TEST(a_hidden_node_hides_meshes_and_lights_below_it_but_not_cameras) {
    quad_file quad = quad_start();
    const char *clip = pointer_clip("/nodes/0/extensions/KHR_node_visibility/visible", ACCESSOR(&quad, 1, 0, 255));
    loaded file = load_quad(
        &quad,
        text_of(QUAD_MESH "," LAMP "," LENSES ",'materials':[{}],%s,'nodes':[{'children':[1],'extensions':"
                          "{'KHR_node_visibility':{'visible':false}}},{'mesh':0,'camera':0,'translation':[5,0,0],"
                          "'extensions':{'KHR_node_visibility':{'visible':true},'KHR_lights_punctual':{'light':0}}},"
                          "{'mesh':0,'extensions':{'KHR_node_visibility':{}}}]",
                clip));
    static const float times[] = {0, 1, 0.9f, 1};
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        pose_set_time(file.pose, times[i]);
        assert_int_equal(file.pose->parts.count, 1 + i % 2);
        assert_int_equal(file.pose->lights.count, i % 2);
        assert_int_equal(file.pose->cameras.count, 1);
        ASSERT_NEAR(measure_bounds(file.pose).max.x, i % 2 ? 6 : 1, 0);
        ASSERT_NEAR(measure_bounds(file.pose).min.x, -1, 0);
    }
    pose *rest = pose_create(file.source, -1, &(report){0});
    assert_int_equal(rest->parts.count, 1);
    pose_destroy(rest);
    unload(&file);
}

// Halfway from zeros to twice `value`, in a file that has one of everything.
static loaded halfway(const char *pointer, size_t width, float4 value) {
    quad_file quad = quad_start();
    float keys[8] = {0};
    for (size_t i = 0; i < width; i++) keys[width + i] = 2 * value.at[i];
    const char *clip = pointer_clip(pointer, add_accessor(&quad, width, keys, 2 * width));
    loaded file = load_quad(
        &quad, text_of("'meshes':[{'primitives':[{'mode':5,'material':0,'attributes':{" QUAD_ATTRIBUTES "},"
                       "'targets':[{'POSITION':0},{'POSITION':1}]}]}]," QUAD_TEXTURE "," LAMP "," LENSES ",%s,"
                       "'materials':[{'emissiveFactor':[1,0.5,0],'normalTexture':{'index':0},'pbrMetallicRoughness':"
                       "{'metallicRoughnessTexture':{'index':0}},'extensions':{'KHR_materials_emissive_strength':"
                       "{'emissiveStrength':%d}}}],'nodes':[{'mesh':0,'camera':0},{'camera':1,'extensions':"
                       "{'KHR_lights_punctual':{'light':0}}}]",
                       clip, strstr(pointer, "emissiveStrength") ? 0 : 4));
    pose_set_time(file.pose, 0.5f);
    return file;
}

#define ASSERT_ANIMATES(pointer, width, value, member, expected) \
    do {                                                         \
        loaded file = halfway(pointer, width, value);            \
        REQUIRE(file.warnings == 0, "%s", file.message);         \
        ASSERT_NEAR(file.pose->member, expected, 1e-4);          \
        unload(&file);                                           \
    } while (0)
#define SURFACE parts.items->material
#define ONE(x) f4(x, 0, 0, 0)

TEST(pointers_animate_nodes_and_morph_weights) {
    ASSERT_ANIMATES("/nodes/0/translation", 3, f4(1, 2, 3, 0), parts.items->transform.column[3].z, 3);
    ASSERT_ANIMATES("/nodes/0/weights/1", 1, ONE(0.25f), parts.items->mesh->bounds.max.z, 0.25);
    ASSERT_ANIMATES("/nodes/0/weights/1", 1, ONE(0.25f), parts.items->mesh->bounds.max.x, 1);
}

TEST(pointers_animate_materials) {
    const float4 some = f4(0.1f, 0.2f, 0.3f, 0.4f);
    ASSERT_ANIMATES("/materials/0/pbrMetallicRoughness/baseColorFactor", 4, some, SURFACE->base_color.z, 0.3);
    ASSERT_ANIMATES("/materials/0/pbrMetallicRoughness/baseColorFactor", 4, some, SURFACE->opacity, 0.4);
    ASSERT_ANIMATES("/materials/0/pbrMetallicRoughness/roughnessFactor", 1, ONE(7), SURFACE->roughness, 1);
    ASSERT_ANIMATES("/materials/0/emissiveFactor", 3, some, SURFACE->emissive.y, 0.8);
    ASSERT_ANIMATES("/materials/0/extensions/KHR_materials_emissive_strength/emissiveStrength", 1, ONE(6),
                    SURFACE->emissive.y, 3);
    ASSERT_ANIMATES("/materials/0/extensions/KHR_materials_anisotropy/anisotropyRotation", 1, ONE(PI / 2),
                    SURFACE->anisotropy_rotation, 90);
    ASSERT_ANIMATES("/materials/0/extensions/KHR_materials_dispersion/dispersion", 1, ONE(2), SURFACE->dispersion, 2);
}

TEST(pointers_animate_textures) {
    const char *offset =
        "/materials/0/pbrMetallicRoughness/metallicRoughnessTexture/extensions/KHR_texture_transform/offset";
    ASSERT_ANIMATES(offset, 2, f4(1, -2, 0, 0), SURFACE->maps[MAP_METALLIC].offset.y, -2);
    ASSERT_ANIMATES(offset, 2, f4(1, -2, 0, 0), SURFACE->maps[MAP_ROUGHNESS].offset.y, -2);
    ASSERT_ANIMATES(offset, 2, f4(1, -2, 0, 0), SURFACE->maps[MAP_NORMAL].offset.y, 0);
    ASSERT_ANIMATES("/materials/0/normalTexture/scale", 1, ONE(3), SURFACE->normal_scale, 3);
}

TEST(pointers_animate_lights_and_cameras) {
    ASSERT_ANIMATES("/extensions/KHR_lights_punctual/lights/0/intensity", 1, ONE(7), lights.items->intensity, 7);
    ASSERT_ANIMATES("/extensions/KHR_lights_punctual/lights/0/spot/outerConeAngle", 1, ONE(0.2f),
                    lights.items->inner_angle, 0.2);
    ASSERT_ANIMATES("/cameras/0/perspective/yfov", 1, ONE(0.3f), cameras.items[0].fov, 0.3);
    ASSERT_ANIMATES("/cameras/1/orthographic/ymag", 1, ONE(3), cameras.items[1].orthographic, 6);
}

TEST(poses_of_one_model_animate_apart_and_blend_from_rest) {
    loaded file = halfway("/materials/0/pbrMetallicRoughness/metallicFactor", 1, ONE(0.25f));
    pose *blended = pose_create(file.source, POSE_BLENDED, &(report){0});
    for (int i = 0; i < 2; i++) pose_blend(blended, &(clip_layer){file.source->clips.items, 1, 0.5f}, 1);
    ASSERT_NEAR(blended->SURFACE->metallic, 0.75, 1e-6);
    ASSERT_NEAR(file.pose->SURFACE->metallic, 0.25, 1e-6);
    ASSERT_NEAR(file.source->materials.items->metallic, 1, 0);
    assert_true(file.pose->parts.items->moves);
    pose_destroy(blended);
    unload(&file);
}

TEST(a_pointer_to_nothing_is_a_warning_that_names_it) {
    static const char *const pointers[] = {"/materials/1/alphaCutoff",
                                           "/materials/0/alphaCutoffs",
                                           "/nodes/0/weights/2",
                                           "/nodes/0x/scale",
                                           "/nodes/",
                                           "/nodes/4294967296/scale",
                                           "/cameras/1/perspective/yfov",
                                           "nodes",
                                           "/"};
    for (size_t i = 0; i < COUNT_OF(pointers); i++) {
        loaded file = halfway(pointers[i], 1, ONE(1));
        assert_one_warning(&file, text_of("pointer: \"%s\" cannot be animated", pointers[i]));
        unload(&file);
    }
}

TEST(only_an_ignored_extension_that_shows_is_a_warning) {
    quad_file quad = quad_start();
    loaded file =
        load_quad(&quad, QUAD_MESH "," PLAIN_NODE ",'extensionsRequired':['KHR_node_selectability'],"
                                   "'extensionsUsed':['KHR_xmp_json_ld','MSFT_lod','KHR_materials_dispersion',"
                                   "'KHR_physics_rigid_bodies','KHR_materials_fur']");
    assert_one_warning(&file, "extensionsUsed[4]: the extension KHR_materials_fur is not supported");
    unload(&file);
}

TEST(each_variant_gets_its_own_uv_set_and_tangents) {
    quad_file quad = quad_start();
    ACCESSOR(&quad, 2, 1, 1, 0, 1, 1, 0, 0, 0);
    ACCESSOR(&quad, 2, 5, 5, 5, 6, 6, 5, 6, 6);
    loaded file = load_quad(
        &quad, QUAD_TEXTURE
        ",'nodes':[{'mesh':0}],'extensions':{'KHR_materials_variants':{'variants':[{},{},{}]}},"
        "'materials':[{},{'normalTexture':{'index':0}},{'normalTexture':{'index':0,'texCoord':1}},"
        "{'normalTexture':{'index':0,'texCoord':2}}],'meshes':[{'primitives':[{'mode':5,'material':0,"
        "'attributes':{" QUAD_ATTRIBUTES ",'TEXCOORD_1':4,'TEXCOORD_2':5},'extensions':{'KHR_materials_variants':"
        "{'mappings':[{'material':1,'variants':[0]},{'material':2,'variants':[1]},{'material':3,'variants':[2]}]}}}]}"
        "]");
    assert_int_equal(file.pose->parts.count, 1);
    const float first_u[] = {0, 1, 5};
    const float3 along_u[] = {f3(1, 0, 0), f3(-1, 0, 0), f3(0, 1, 0)};
    for (int variant = 0; variant < 3; variant++) {
        pose *chosen = pose_create(file.source, -1, &(report){0});
        pose_use_variant(chosen, variant);
        assert_int_equal(chosen->parts.count, 1);
        const posed_part *part = chosen->parts.items;
        ASSERT_NEAR(part->mesh->uvs[part->material->maps[MAP_NORMAL].uv_set][0].x, first_u[variant], 0);
        ASSERT_NEAR3(part->mesh->tangents[0].xyz, along_u[variant], 1e-6);
        pose_destroy(chosen);
    }
    unload(&file);
}

TEST(skinned_normals_stay_square_to_a_stretched_surface) {
    quad_file quad = quad_start();
    ACCESSOR(&quad, 3, 0.6f, 0.48f, 0.64f, 0, 0, 1, 0, 0, 1, 0, 0, 1);
    ACCESSOR(&quad, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    loaded file = load_quad(&quad, "'meshes':[{'primitives':[{'mode':5,'attributes':{'POSITION':0,'NORMAL':4,"
                                   "'JOINTS_0':5,'WEIGHTS_0':5}}]}],'skins':[{'joints':[1]}],"
                                   "'nodes':[{'mesh':0,'skin':0},{'scale':[2,3,1],'rotation':[0,0,1,1]}]");
    ASSERT_NEAR3(file.pose->parts.items->mesh->normals[0], normalize3(f3(-0.48f / 3, 0.6f / 2, 0.64f)), 1e-5);
    unload(&file);
}

TEST(morph_targets_and_joints_follow_vertices_that_tangents_split) {
    quad_file quad = quad_start();
    ACCESSOR(&quad, 2, 0, 1, 1, 1, 0, 0, 0, 1); // Folded along the diagonal.
    ACCESSOR(&quad, 4, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0);
    loaded file =
        load_quad(&quad, QUAD_TEXTURE
                  ",'materials':[{'normalTexture':{'index':0}}],'skins':[{'joints':[1,2]}],'meshes':[{'weights':[1],"
                  "'primitives':[{'mode':5,'material':0,'targets':[{'POSITION':0}],'attributes':{'POSITION':0,"
                  "'NORMAL':1,'TEXCOORD_0':4,'JOINTS_0':5,'WEIGHTS_0':5}}]}],"
                  "'nodes':[{'mesh':0,'skin':0},{},{'translation':[0,0,7]}]");
    const mesh *rest = file.source->meshes.items->primitives.items->mesh, *posed = file.pose->parts.items->mesh;
    assert_int_equal(posed->vertex_count, 6);
    for (size_t i = 0; i < 6; i++) {
        const float3 at = rest->positions[i];
        ASSERT_NEAR3(posed->positions[i], f3(2 * at.x, 2 * at.y, at.x > 0 ? 7 : 0), 1e-6);
    }
    unload(&file);
}

TEST(gaussian_splats_are_coloured_points) {
    quad_file quad = quad_start();
    loaded file =
        load_quad(&quad, "'extensionsRequired':['KHR_gaussian_splatting'],'nodes':[{'mesh':0}],'meshes':[{'primitives':"
                         "[{'mode':0,'attributes':{'POSITION':0,'KHR_gaussian_splatting:SH_DEGREE_0_COEF_0':0}}]}]");
    ASSERT_NEAR3(file.pose->parts.items->mesh->colors[1].xyz, f3(0.5737f, 0.0390f, 0.2140f), 1e-3);
    unload(&file);
}

// With one attribute replaced by ones, but for a NaN in the first vertex.
static loaded with_flawed(const char *attribute, size_t width) {
    quad_file quad = quad_start();
    float numbers[16];
    for (size_t i = 0; i < COUNT_OF(numbers); i++) numbers[i] = i == 1 ? NAN : 1;
    add_accessor(&quad, width, numbers, 4 * width);
    const char *primitive = text_of("{'mode':5,'material':0,'attributes':{" QUAD_ATTRIBUTES ",'%s':4}}", attribute);
    loaded file = load_quad(&quad, text_of(QUAD_TEXTURE ",'materials':[{'normalTexture':{'index':0}}],"
                                                        "'nodes':[{'mesh':0}],'meshes':[{'primitives':[%s,%s]}]",
                                           primitive, primitive));
    assert_one_warning(&file, "q.gltf: accessors[4]: element 0 is not a finite number, so ");
    return file;
}

TEST(a_vertex_that_is_not_finite_is_mended_with_one_warning) {
    loaded file = with_flawed("NORMAL", 3);
    ASSERT_NEAR3(file.pose->parts.items->mesh->normals[0], f3(0, 0, 1), 0);
    ASSERT_NEAR3(file.pose->parts.items->mesh->normals[3], normalize3(splat3(1)), 1e-6);
    unload(&file);
    file = with_flawed("TANGENT", 4);
    ASSERT_NEAR3(file.pose->parts.items->mesh->tangents[0].xyz, f3(1, 0, 0), 1e-6);
    unload(&file);
    file = with_flawed("COLOR_0", 3);
    ASSERT_NEAR3(file.pose->parts.items->mesh->colors[0].xyz, splat3(1), 0);
    unload(&file);
    file = with_flawed("TEXCOORD_0", 2);
    ASSERT_NEAR(file.pose->parts.items->mesh->uvs[0][0].y, 0, 0);
    unload(&file);
    file = with_flawed("POSITION", 3);
    assert_int_equal(mesh_triangle_count(file.pose->parts.items->mesh), 1);
    ASSERT_NEAR3(measure_bounds(file.pose).min, splat3(1), 0);
    unload(&file);
}

TEST(a_flawed_key_or_an_empty_image_is_left_out_with_a_warning) {
    loaded file = halfway("/nodes/0/translation", 3, ONE(INFINITY));
    assert_one_warning(&file, "element 1 is not a finite number, so the channel is ignored");
    ASSERT_NEAR3(measure_bounds(file.pose).max, f3(1, 1, 0), 0);
    unload(&file);
    quad_file quad = quad_start();
    file = load_quad(&quad, QUAD_MESH ",'nodes':[{'mesh':0}],'textures':[{'source':0}],'images':[{}],"
                                      "'materials':[{'emissiveTexture':{'index':0},'normalTexture':{'index':0}}]");
    assert_one_warning(&file, "images[0]: has neither a uri nor a bufferView");
    unload(&file);
}

RUN_TESTS(cmocka_unit_test(a_hidden_node_hides_meshes_and_lights_below_it_but_not_cameras),
          cmocka_unit_test(pointers_animate_nodes_and_morph_weights), cmocka_unit_test(pointers_animate_materials),
          cmocka_unit_test(pointers_animate_textures), cmocka_unit_test(pointers_animate_lights_and_cameras),
          cmocka_unit_test(poses_of_one_model_animate_apart_and_blend_from_rest),
          cmocka_unit_test(a_pointer_to_nothing_is_a_warning_that_names_it),
          cmocka_unit_test(only_an_ignored_extension_that_shows_is_a_warning),
          cmocka_unit_test(each_variant_gets_its_own_uv_set_and_tangents),
          cmocka_unit_test(skinned_normals_stay_square_to_a_stretched_surface),
          cmocka_unit_test(morph_targets_and_joints_follow_vertices_that_tangents_split),
          cmocka_unit_test(gaussian_splats_are_coloured_points),
          cmocka_unit_test(a_vertex_that_is_not_finite_is_mended_with_one_warning),
          cmocka_unit_test(a_flawed_key_or_an_empty_image_is_left_out_with_a_warning))
