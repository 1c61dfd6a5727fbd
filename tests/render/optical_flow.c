// Optical flow against closed forms, and by warping one frame onto the next.
#include "support/sight.h"

enum { WIDTH = 96, HEIGHT = 64 };

static picture flow_of(dio_scene *world, dio_render_options options) {
    options.width = WIDTH;
    options.height = HEIGHT;
    options.channel = DIO_CHANNEL_FLOW;
    return picture_with(world, options);
}

static float2 pixel_of(const dio_scene *world, float3 point) {
    const camera lens = scene_camera(world->contents, (float)WIDTH / HEIGHT);
    const matrix inward = matrix_inverse(&lens.pose);
    const float3 seen = transform_point(&inward, point);
    const float focal = HEIGHT / (lens.orthographic > 0 ? lens.orthographic : 2 * tanf(lens.fov / 2) * -seen.z);
    return f2((WIDTH - 1) / 2.0f + focal * seen.x, (HEIGHT - 1) / 2.0f - focal * seen.y);
}

static void check_flow(picture flow, int x, int y, float2 to) {
    ASSERT_NEAR(pixel_at(flow, x, y).x, to.x - (float)x, 0.01);
    ASSERT_NEAR(pixel_at(flow, x, y).y, to.y - (float)y, 0.01);
}

TEST(flow_follows_a_turning_object_and_a_moving_zooming_camera) {
    static const char *const lenses[] = {"'fov': {'keys': [[0, 50], [1, 44]]}", "'orthographic': 6"};
    for (size_t i = 0; i < COUNT_OF(lenses); i++) {
        dio_scene *world =
            scene_of("{'camera': {'position': {'keys': [[0, [3, 4, 6]], [1, [2, 4.5, 6]]]}, 'target': [0, 0, 0], %s},"
                     "'objects': [{'type': 'plane', 'size': 6, 'scale': [1, 0, 1]}, {'type': 'cube', 'size': 2,"
                     "'position': {'keys': [[0, [0, 1, 0]], [1, [0.5, 1, 0]]]}, 'rotation': {'keys': [[0, [0, 0, 0]], "
                     "[1, [0, 20, 0]]]}}]}",
                     lenses[i]);
        const picture flow = flow_of(world, (dio_render_options){.fps = 1});
        ASSERT_NEAR(dio_scene_time(world), 0, 0);
        const picture ids = picture_of(world, DIO_CHANNEL_ID, WIDTH, HEIGHT),
                      depth = picture_of(world, DIO_CHANNEL_DEPTH, WIDTH, HEIGHT);
        static float3 points[HEIGHT][WIDTH];
        EACH_PIXEL(x, y, flow) points[y][x] = point_seen(world, depth, x, y);
        at_time(world, 1);
        const float4 turn = quaternion_from_axis_angle(f3(0, 1, 0), radians(20));
        int counts[3] = {0};
        EACH_PIXEL(x, y, flow) {
            const int id = (int)pixel_at(ids, x, y).x;
            const float3 later = id == 2 ? add3(quaternion_rotate(turn, points[y][x]), f3(0.5f, 0, 0)) : points[y][x];
            check_flow(flow, x, y, id ? pixel_of(world, later) : f2((float)x, (float)y));
            counts[id]++;
        }
        assert_true(counts[0] > 200 && counts[1] > 200 && counts[2] > 200);
    }
}

TEST(the_next_frame_may_be_another_scene_or_camera) {
    static const char scene[] = "{" FROM_ABOVE(8) ", 'objects': [{'type': 'plane', 'size': 20},"
                                                  "{'type': 'cube', 'position': [%d, 0, %d]}]}";
    dio_scene *world = scene_of(scene, 0, 0);
    const picture moved = flow_of(world, (dio_render_options){.next_scene = scene_of(scene, 1, -2)});
    ASSERT_NEAR3(centre_pixel(moved).xyz, f3(8, -16, 0), 1e-3);
    ASSERT_NEAR3(pixel_at(moved, 3, 3).xyz, splat3(0), 0);
    dio_camera next = dio_scene_camera(world, 1);
    next.pose[12] += 1;
    ASSERT_NEAR3(mean_pixel(flow_of(world, (dio_render_options){.next_camera = &next})).xyz, f3(-8, 0, 0), 1e-3);
}

// A square from -2 to 2 whose side at z = 2 hangs on a joint, which moves 1 m along X in a second.
static void write_skinned_square(void) {
    static const struct {
        float positions[12], weights[16], times[2], moves[6];
        uint8_t joints[16], indices[8];
    } data = {{-2, 0, -2, 2, 0, -2, -2, 0, 2, 2, 0, 2},
              {1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0},
              {0, 2},
              {0, 0, 0, 2, 0, 0},
              {[8] = 1, [12] = 1},
              {0, 2, 1, 1, 2, 3}};
    scratch_bytes("square.bin", &data, sizeof data);
    scratch_json(
        "square.gltf",
        "{'asset': {'version': '2.0'}, 'scenes': [{'nodes': [0, 1, 2]}], 'nodes': [{'mesh': 0, 'skin': 0}, {}, {}],"
        "'skins': [{'joints': [1, 2]}], 'meshes': [{'primitives': [{'indices': 5, 'attributes': {'POSITION': 0,"
        "'WEIGHTS_0': 1, 'JOINTS_0': 4}}]}], 'animations': [{'samplers': [{'input': 2, 'output': 3}],"
        "'channels': [{'sampler': 0, 'target': {'node': 2, 'path': 'translation'}}]}], 'accessors': ["
        "{'bufferView': 0, 'componentType': 5126, 'count': 4, 'type': 'VEC3'},"
        "{'bufferView': 0, 'byteOffset': 48, 'componentType': 5126, 'count': 4, 'type': 'VEC4'},"
        "{'bufferView': 0, 'byteOffset': 112, 'componentType': 5126, 'count': 2, 'type': 'SCALAR'},"
        "{'bufferView': 0, 'byteOffset': 120, 'componentType': 5126, 'count': 2, 'type': 'VEC3'},"
        "{'bufferView': 0, 'byteOffset': 144, 'componentType': 5121, 'count': 4, 'type': 'VEC4'},"
        "{'bufferView': 0, 'byteOffset': 160, 'componentType': 5121, 'count': 6, 'type': 'SCALAR'}],"
        "'bufferViews': [{'buffer': 0, 'byteLength': 168}], 'buffers': [{'uri': 'square.bin', 'byteLength': 168}]}");
}

TEST(flow_follows_a_skin_on_a_moving_object_but_not_through_what_hides_it) {
    write_skinned_square();
    dio_scene *world =
        scene_of("{" FROM_ABOVE(8) ", 'objects': [{'type': 'model', 'file': 'square.gltf', 'scale': [2, 1, 1],"
                                   "'position': {'keys': [[0, [0, 0, 0]], [1, [0, 0, 0.5]]]}},"
                                   "{'type': 'cube', 'position': [0, 2, 0]}]}");
    const picture flow = flow_of(world, (dio_render_options){.fps = 1}),
                  ids = picture_of(world, DIO_CHANNEL_ID, WIDTH, HEIGHT);
    int on_skin = 0;
    EACH_PIXEL(x, y, flow) {
        const bool is_skin = pixel_at(ids, x, y).x == 1;
        const float weight = (sight_of(world, flow, x, y).origin.z + 2) / 4;
        check_flow(flow, x, y, add2(f2((float)x, (float)y), is_skin ? f2(16 * weight, 4) : f2(0, 0)));
        on_skin += is_skin;
    }
    assert_int_equal(on_skin, 64 * 32 - 8 * 8);
}

// The flow of what the wind bends must lead to the same surface, and so to the same normal, in the next frame.
TEST(flow_follows_a_tree_in_the_wind) {
    enum { SIDE = 256 };
    dio_scene *world = scene_of("{'wind': [12, 0], 'camera': {'azimuth': 0}, 'objects': [{'type': 'tree'}]}");
    const picture flow = picture_with(world, (dio_render_options){SIDE, SIDE, .channel = DIO_CHANNEL_FLOW, .fps = 1});
    const picture now = picture_of(world, DIO_CHANNEL_DEPTH, SIDE, SIDE),
                  later = picture_of(at_time(world, 1), DIO_CHANNEL_NORMAL, SIDE, SIDE),
                  normals = picture_of(at_time(world, 0), DIO_CHANNEL_NORMAL, SIDE, SIDE);
    int moving = 0, warped = 0, unwarped = 0;
    EACH_PIXEL(x, y, flow) {
        const float4 step = pixel_at(flow, x, y);
        const int to_x = x + (int)lroundf(step.x), to_y = y + (int)lroundf(step.y);
        if (pixel_at(now, x, y).x == 0 || length3(step.xyz) < 2 || mini(to_x, to_y) < 0 || maxi(to_x, to_y) >= SIDE)
            continue;
        moving++;
        warped += distance3(pixel_at(later, to_x, to_y).xyz, pixel_at(normals, x, y).xyz) < 0.05f;
        unwarped += distance3(pixel_at(later, x, y).xyz, pixel_at(normals, x, y).xyz) < 0.05f;
    }
    REQUIRE(moving > 500 && warped > moving / 2 && warped > 1.5 * unwarped,
            "of %d, %d match when warped and %d when not", moving, warped, unwarped);
}

RUN_TESTS(cmocka_unit_test(flow_follows_a_turning_object_and_a_moving_zooming_camera),
          cmocka_unit_test(the_next_frame_may_be_another_scene_or_camera),
          cmocka_unit_test(flow_follows_a_skin_on_a_moving_object_but_not_through_what_hides_it),
          cmocka_unit_test(flow_follows_a_tree_in_the_wind))
