// After any changes, a live scene is the one that its saved document gives when it is loaded afresh.
#include "support/pictures.h"

#include "base/hash.h"
#include "base/random.h"

static const char PART[] =
    "{'materials': {'wood': {'base_color': [0.5, 0.3, 0.1]}}, 'objects': ["
    "{'type': 'cylinder', 'name': 'pole', 'radius': 0.1, 'material': 'wood', 'children': ["
    "{'type': 'sphere', 'name': 'bulb', 'radius': 0.2, 'sides': 8}, {'type': 'cube', 'size': 0.1}]},"
    "{'type': 'point_light', 'name': 'glow', 'position': [0, 1, 0]}]}";

#define MATERIALS                                                                                               \
    "'materials': {'red': {'base_color': [1, 0, 0]}, 'plain': {}, 'dull': {'base': 'plain'}}, 'note': [1, {}]," \
    "'environment': {'color': [1, 1, 1]}"
#define FLOOR "{'type': 'cube', 'name': 'floor', 'size': [9, 0.2, 9], 'note': 'kept'}"
#define CAMERA "'camera': {'position': [0, 6, 9], 'target': [0, 0, 0]}"

static const char *const STARTS[] = {
    "{" MATERIALS ", " CAMERA ", 'objects': [" FLOOR "]}",
    "{" MATERIALS ", 'keys': {'h': {'toggle': 'objects.floor.visible'}}, 'objects': [{'name': 'a'}, " FLOOR "]}",
    "{" MATERIALS ", " CAMERA ", 'objects': [{'type': 'cube', 'name': 'b'}, " FLOOR ","
    "{'type': 'scatter', 'on': 'floor', 'density': 0.1, 'children': [{'type': 'cube', 'size': 0.3}]},"
    "{'type': 'character', 'position': [3, 1, 3], 'children': [{'type': 'cube'}]}]}",
};

static const char *const ENTRIES[] = {
    "{'type': 'cube', 'name': 'a', 'material': 'red'}",
    "{'type': 'sphere', 'name': 'b', 'sides': 8, 'material': {'base_color': [0, 1, 0]}, 'note': 3}",
    "{'type': 'cone', 'sides': 5, 'on': 'floor', 'material': 'dull'}",
    "{'type': 'cube', 'name': 'c', 'size': 0.3, 'on': 'a'}",
    "{'name': 'a.1', 'position': [1, 1, 0], 'children': [{'type': 'cube', 'size': 0.5}, {'name': 'c'}]}",
    "{'type': 'cube', 'size': 0.2, 'repeat': {'count': 3, 'jitter': 2}}",
    "{'type': 'cube', 'size': 0.4, 'rotation': {'keys': [[0, [0, 0, 0]], [1, [0, 90, 0]]]}}",
    "{'type': 'point_light', 'position': [0, 3, 0]}",
    "{'on': 'floor', 'rest': true, 'children': [{'type': 'cube', 'name': 'a'}]}",
    "{'file': 'part.json', 'position': [-2, 1, 0]}",
    "{'type': 'mesh', 'name': 'sheet', 'material': {'base_color_map': 'memory:paint', 'double_sided': true}}",
    "{'type': 'cube', 'children': [{'type': 'cube', 'name': 'b'}, {'type': 'cubb'}]}",
    "{'type': 'cube', 'name': 'c', 'on': 'c'}",
};

/// Each value is a format that may take a number from 0 to 1.
static const char *const KEYS[][2] = {
    {"position", "[%g, 1, -1]"},
    {"position.y", "%g"},
    {"position", "{'z': %g}"},
    {"rotation", "[40, %g, 10]"},
    {"scale", "%g"},
    {"quaternion", "[%g, 1, 0, 1]"},
    {"quaternion", "null"},
    {"matrix", "[[1, %g, 0, 1], [0, 1, 0, 1], [0, 0, 2, 0], [0, 0, 0, 1]]"},
    {"position", "{'keys': [[0, [0, 1, 0]], [1, [%g, 2, 0]]]}"},
    {"visible", "false"},
    {"visible", "true"},
    {"cast_shadow", "false"},
    {"collide", "false"},
    {"material", "red"},
    {"material.base_color", "[%g, 0.5, 0.5]"},
    {"material.base_color.g", "%g"},
    {"material.opacity", "%g"},
    {"radius", "%g"},
    {"intensity", "%g"},
    {"name", "c"},
    {"on", "floor"},
    {"on", "null"},
    {"repeat", "2"},
    {"children", "[{'type': 'cube', 'size': %g}]"},
    {"children.bulb.position.x", "%g"},
    {"colors.0.1", "%g"},
    {"scale", "[1, 2]"},
    {"material", "missing"},
};

static const char *const PATHS[][2] = {
    {"materials.red.base_color.b", "%g"},
    {"materials.plain.roughness", "%g"},
    {"objects.a.position.x", "%g"},
    {"objects.bulb.material.metallic", "%g"},
    {"objects.glow.intensity", "%g"},
    {"objects.1.scale", "%g"},
    {"objects.a.1.rotation.y", "%g"},
    {"environment.intensity", "%g"},
    {"camera.near", "%g"},
    {"camera.use", "missing"},
};

typedef struct trial {
    dio_scene *scene;
    random_stream random;
    ARRAY(dio_handle) handles; ///< Stale ones too.
    dio_error error;
} trial;

static size_t pick(trial *run, size_t count) { return (size_t)random_range(&run->random, 0, (float)count) % count; }
static float any_number(trial *run) { return random_range(&run->random, -2, 2); }
static dio_handle any_handle(trial *run) { return run->handles.items[pick(run, run->handles.count)]; }

static const char *fill_in(trial *run, const char *pattern) {
    const char *hole = strstr(pattern, "%g");
    char *text = (char *)(hole ? text_of("%.*s%g%s", (int)(hole - pattern), pattern,
                                         random_range(&run->random, 0.1f, 1), hole + 2)
                               : text_of("%s", pattern));
    for (char *quote = text; (quote = strchr(quote, '\''));) *quote = '"';
    return text;
}

static void any_matrices(trial *run, float *numbers, size_t count) {
    for (size_t i = 0; i < 16 * count; i++) numbers[i] = i % 16 == 15 ? 1 : i % 4 == 3 ? 0 : any_number(run) / 2;
}

static bool set_any_texture(trial *run) {
    uint8_t pixels[4 * 4 * 4];
    const bool is_opaque = pick(run, 4) > 0;
    for (size_t i = 0; i < sizeof pixels; i++) pixels[i] = i % 4 == 3 && is_opaque ? 255 : (uint8_t)pick(run, 256);
    return dio_scene_set_texture(run->scene, "paint", pixels, 4, 4, &run->error);
}

static bool set_any_mesh(trial *run) {
    float numbers[3 * 300], colors[3 * 300];
    for (size_t i = 0; i < COUNT_OF(numbers); i++) colors[i] = fabsf(numbers[i] = any_number(run)) / 2;
    const dio_mesh arrays = {pick(run, 2) ? 3 : 300, numbers, numbers, numbers, .colors = colors};
    return dio_object_set_mesh(run->scene, dio_object_find(run->scene, "sheet"), &arrays, &run->error);
}

static bool add_any(trial *run) {
    const dio_handle parent = pick(run, 3) ? 0 : any_handle(run);
    const char *entry = fill_in(run, ENTRIES[pick(run, COUNT_OF(ENTRIES))]);
    const dio_handle added = dio_object_add(run->scene, parent, entry, &run->error);
    if (added) PUSH(run->handles, added);
    return added != 0;
}

static bool change_anything(trial *run) {
    dio_scene *scene = run->scene;
    const dio_handle handle = any_handle(run);
    const char *const *key = KEYS[pick(run, COUNT_OF(KEYS))], *const *path = PATHS[pick(run, COUNT_OF(PATHS))];
    float numbers[16 * 3];
    any_matrices(run, numbers, 3);
    const size_t kind = pick(run, 20);
    switch (kind) {
    case 0: return dio_object_set_position(scene, handle, numbers, &run->error);
    case 1: return dio_object_set_quaternion(scene, handle, numbers, &run->error);
    case 2: return dio_object_set_matrix(scene, handle, numbers, &run->error);
    case 3: return dio_object_set_copies(scene, handle, numbers, 1 + pick(run, 3), &run->error);
    case 4: return set_any_mesh(run);
    case 5: return set_any_texture(run);
    case 6: return dio_object_remove(scene, handle, &run->error);
    case 7: return dio_scene_remove(scene, pick(run, 2) ? "a" : "b", &run->error);
    case 8:
    case 9: return dio_scene_set(scene, path[0], fill_in(run, path[1]), &run->error);
    default: return kind < 14 ? add_any(run) : dio_object_set(scene, handle, key[0], fill_in(run, key[1]), &run->error);
    }
}

// Unlike frame_hash it holds no addresses, so two scenes can be compared without drawing them.
static uint64_t digest(dio_scene *scene) {
    const struct scene *contents = api_scene(scene);
    uint64_t hash = hash_text(0, dio_scene_describe(scene));
    EACH(each, contents->frame.items) {
        frame_item item = *each;
        const mesh *shape = item.mesh;
        const image *colors = item.material->maps[MAP_BASE_COLOR].image;
        hash = HASH_BEFORE(hash, item.material, maps);
        if (colors) hash = hash_bytes(hash, colors->pixels, 4 * (size_t)colors->width * colors->height);
        hash = hash_bytes(hash, shape->positions, shape->vertex_count * sizeof(float3));
        hash = hash_bytes(hash, shape->normals, shape->normals ? shape->vertex_count * sizeof(float3) : 0);
        hash = hash_bytes(hash, shape->colors, shape->colors ? shape->vertex_count * sizeof(float4) : 0);
        item.mesh = NULL;
        hash = HASH_BEFORE(hash, &item, material);
    }
    EACH(lamp, contents->frame.lamps) hash = HASH_VALUE(hash, *lamp);
    EACH(solid, contents->colliders.solids.still) hash = HASH_VALUE(hash, solid->bounds);
    return hash;
}

static void compare_with_saved(trial *run, bool draws, const char *when) {
    const char *path = scratch_path("saved.json");
    REQUIRE(dio_scene_export(run->scene, path, &run->error), "%s: %s", when, run->error.message);
    dio_scene *fresh = dio_scene_load(path, NULL, &run->error);
    REQUIRE(fresh && dio_scene_set_time(fresh, dio_scene_time(run->scene), &run->error), "%s: %s", when,
            run->error.message);
    REQUIRE(digest(run->scene) == digest(fresh), "%s: it differs from\n%s", when, dio_scene_document(fresh));
    assert_int_equal(run->scene->contents->object_count, fresh->contents->object_count);
    ASSERT_NEAR(run->scene->contents->instance_count, fresh->contents->instance_count, 0);
    const dio_render_options options = {64, 48, .quality = DIO_QUALITY_LOW};
    REQUIRE(!draws || same_pixels(picture_with(run->scene, options), picture_with(fresh, options)),
            "%s: the pictures differ", when);
    dio_scene_destroy(fresh);
}

static void run_trial(uint64_t seed, int steps, bool draws) {
    const size_t start = seed % COUNT_OF(STARTS);
    trial run = {.random = random_start(seed, 0)};
    scratch_json("part.json", "%s", PART);
    run.scene = dio_scene_load(scratch_json("start.json", "%s", STARTS[start]), NULL, NULL);
    assert_true(set_any_texture(&run));
    PUSH(run.handles, dio_object_find(run.scene, "floor"));
    int failures = 0;
    for (int step = 0; step < steps; step++) {
        // Looking at a scene brings it up to date, so most changes follow one another unseen.
        const bool looks = pick(&run, 4) == 0;
        const char *when = text_of("seed %d, step %d", (int)seed, step);
        const char *document = text_of("%s", looks ? dio_scene_document(run.scene) : "");
        const uint64_t before = looks ? digest(run.scene) : 0;
        const bool failed = !change_anything(&run);
        failures += failed;
        REQUIRE(!looks || !failed || (digest(run.scene) == before && !strcmp(dio_scene_document(run.scene), document)),
                "%s: a trace was left by: %s", when, run.error.message);
        if (looks && start == 0) at_time(run.scene, random_range(&run.random, 0, 1));
        if (looks) compare_with_saved(&run, draws, when);
        if (looks) PUSH(run.handles, dio_object_with_id(run.scene, 1 + (unsigned)pick(&run, 12)));
    }
    assert_in_range(failures, 1, steps - 1);
    compare_with_saved(&run, draws, "the end");
    dio_scene_destroy(run.scene);
    free(run.handles.items);
}

TEST(the_frame_is_that_of_the_saved_scene) {
    const char *more = getenv("DIORAMA_TRIALS");
    for (uint64_t seed = 0; seed < (more ? strtoul(more, NULL, 10) : 30); seed++) run_trial(seed, 100, false);
}

TEST(the_picture_is_that_of_the_saved_scene) {
    for (uint64_t seed = 100; seed < 103; seed++) run_trial(seed, 80, true);
}

RUN_TESTS(cmocka_unit_test(the_frame_is_that_of_the_saved_scene),
          cmocka_unit_test(the_picture_is_that_of_the_saved_scene))
