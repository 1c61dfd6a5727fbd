// A picture depends only on the scene and the time. This changes every property in the tables, and compares a renderer
// that drew the scene just before the change with a fresh one.
//
// Capturing the probe takes most of the time. So a row that several types share is changed in the first of them only,
// and the changes that build a new mesh or image are compared once for each table, since a cache sees only that there
// is a new asset, whichever property made it.
#include "support/pictures.h"

#include "scene/objects/types.h"
#include "scene/sections/material_maps.h"
#include "scene/sections/materials.h"

enum { WIDTH = 24, HEIGHT = 18, MAX_ROWS = 4096 };

/// A ball that mirrors a still probe, and a floor that takes the shadows of a sun and a lamp.
static const char STAGE[] =
    "'camera': {'position': [0, 2, 6], 'target': [0, 1, 0]}, 'post': {}, 'fog': {}, 'objects': ["
    "{'type': 'sun'}, {'type': 'point_light', 'position': [1, 4, 2], 'range': 12, 'shadow': true},"
    "{'type': 'plane', 'size': 12}, {'type': 'probe', 'size': 12, 'position': [1.5, 1, 2]},"
    "{'type': 'sphere', 'sides': 8, 'radius': 1, 'position': [1.5, 1, 2], 'material': {'metallic': 1, 'roughness': "
    "0.1}}";

/// What a type needs in order to show and to be cheap, and the sections whose keys are to be reached.
static const struct {
    const char *type, *keys;
} SUBJECTS[] = {
    {"group", "'file': 'triangle.obj'"},
    {"model", "'file': 'triangle.obj'"},
    {"cube", "'displace': {'edge_length': 0.5}"},
    {"lathe", "'profile': [[0, 0], [1, 0.5], [0, 1]]"},
    {"extrusion",
     "'path': [[0, 0, 0], [0, 1, 0], [1, 1, 0]], 'profile': [[0, 0], [0.3, 0], [0, 0.3]], 'scales': [1, 2]"},
    {"loft",
     "'sections': [{'points': [[0, 0, 0], [1, 0, 0], [1, 0, 1]]}, {'points': [[0, 1, 0], [1, 1, 0], [1, 1, 1]]}]"},
    {"mesh", "'positions': [[0, 0, 0], [1, 0, 0], [0, 1, 0]], 'normals': [[0, 0, 1], [0, 0, 1], [0, 0, 1]],"
             "'uvs': [[0, 0], [1, 0], [0, 1]], 'colors': [[1, 0, 0], [0, 1, 0], [0, 0, 1]]"},
    {"point_light", "'range': 5, 'shadow': true"},
    {"spot_light", "'range': 5, 'shadow': true"},
    {"terrain",
     "'size': 5, 'height': 0.5, 'noise': {'resolution': 9}, 'edits': [{}], 'layers': [{}], 'wet_below': 0.8"},
    {"grass", "'size': 2, 'density': 20, 'clearings': [[0, 0, 0.2]]"},
    {"scatter", "'size': 3, 'density': 0.5, 'clearings': [[0, 0, 0.2]], 'children': [{'type': 'cube'}]"},
    {"tree", "'species': 'bush', 'material': {}, 'leaf_material': {}"},
    {"ocean", "'resolution': 16"},
    {"particles", "'prewarm': 0.5, 'light': {}"},
    {"swarm", "'count': 4, 'prewarm': 0.5, 'spawn_time': 0.1, 'region': 1"},
    {"character", "'children': [{'type': 'cube'}]"},
    {"vehicle", "'headlights': true, 'beams': {}, 'children': [{'type': 'cube'}]"},
    {"laps", "'gates': [[0, 0, 0], [9, 0, 0], [0, 0, 9]], 'children': [{'type': 'vehicle', 'children': [{}]}]"},
};

typedef struct trial {
    dio_scene *scene;
    const char *type;    ///< Of the object that is named "subject".
    bool by_keyframes;   ///< Numbers change through tracks, for tables where setting one would rebuild the scene.
    bool restores;       ///< Every change is undone, since one such as an orthographic camera hides the rest.
    bool fixed_rows;     ///< Which of the two passes over a table this is.
    bool has_new_assets; ///< Some were built since the last comparison.
    int changes, failures;
} trial;

static picture draw_with(dio_renderer *renderer, dio_scene *scene) {
    dio_error error;
    const dio_render_options options = {.width = WIDTH, .height = HEIGHT, .quality = DIO_QUALITY_LOW};
    dio_image *image = dio_render(renderer, scene, &options, &error);
    REQUIRE(image, "%s", error.message);
    void *pixels = keep_until_end(copy_bytes(dio_image_pixels(image), (size_t)4 * WIDTH * HEIGHT), free);
    dio_image_destroy(image);
    return (picture){WIDTH, HEIGHT, DIO_CHANNEL_COLOR, pixels};
}

static picture draw_warm(dio_scene *scene) { return draw_with(shared_renderer(), scene); }

static picture draw_fresh(dio_scene *scene) {
    dio_error error;
    dio_renderer *renderer = dio_renderer_create(&error);
    REQUIRE(renderer, "%s", error.message);
    picture drawn = draw_with(renderer, scene);
    dio_renderer_destroy(renderer);
    return drawn;
}

static void compare(trial *run, const char *what) {
    run->has_new_assets = false;
    if (same_pixels(draw_warm(run->scene), draw_fresh(run->scene))) return;
    print_error("after a change of %s, the picture depends on the one before\n", what);
    run->failures++;
}

static json_object *current_value(const trial *run, const char *path) {
    const char *text = dio_scene_get(run->scene, path, NULL);
    REQUIRE(text, "%s cannot be read", path);
    return json_tokener_parse(text);
}

/// A number within the row's range that is clearly not `number`.
static double other_number(const property *row, double number) {
    const double larger = row->kind == PROPERTY_INT ? fmax(2 * number, 1) : 1.25 * fabs(number) + 0.25;
    if (fabs(number) >= ANY / 2) return 0;
    const double smaller = (number + row->min) / 2;
    return larger <= property_max(row) ? larger : row->kind == PROPERTY_INT ? floor(smaller) : smaller;
}

static const char *numbers_text(const property *row, json_object *value, bool changed) {
    const char *text = "";
    for (int i = 0; i < maxi(row->width, 1); i++) {
        double number = fmax(row->min, 0);
        json_number(json_count(value) ? json_object_array_get_idx(value, (size_t)i) : value, &number);
        text = text_of("%s%s%.9g", text, i ? ", " : "", changed ? other_number(row, number) : number);
    }
    return row->width > 1 ? text_of("[%s]", text) : text;
}

/// Null for a kind that names or holds other things, and has no value that is simply another.
static const char *other_value(const property *row, json_object *value) {
    switch (row->kind) {
    case PROPERTY_BOOL: return json_object_get_boolean(value) ? "false" : "true";
    case PROPERTY_CHOICE: return row->choices[json_text(value) && strcmp(json_text(value), row->choices[0]) == 0];
    case PROPERTY_INT:
    case PROPERTY_NUMBERS:
    case PROPERTY_COLOR: return numbers_text(row, value, true);
    case PROPERTY_FILE:
        return strstr(row->name, "map") || strcmp(row->name, "image") == 0 ? scratch_path("map.png") : NULL;
    case PROPERTY_ARRAY:
    case PROPERTY_POINTS:
        if (json_count(value) == 0) return NULL;
        json_object_array_put_idx(value, 0,
                                  json_tokener_parse(numbers_text(row, json_object_array_get_idx(value, 0), true)));
        return text_of("%s", json_object_to_json_string(value));
    default: return NULL;
    }
}

static void set(trial *run, const char *path, const char *value) {
    dio_error error;
    if (dio_scene_set(run->scene, path, value, &error)) return;
    print_error("%s = %s: %s\n", path, value, error.message);
    run->failures++;
}

static bool is_first_visit(const property *row) {
    static const property *visited[MAX_ROWS];
    size_t at = 0;
    while (visited[at] && visited[at] != row) at++;
    assert_true(at + 1 < MAX_ROWS);
    const bool is_first = !visited[at];
    visited[at] = row;
    return is_first;
}

static void change_property(trial *run, const char *path, const property *row) {
    if (row->fixed != run->fixed_rows || !is_first_visit(row) || strcmp(path, "version") == 0) return;
    json_object *value = current_value(run, path);
    const char *before = text_of("%s", json_object_to_json_string(value)), *after = other_value(row, value);
    const bool is_number = row->kind == PROPERTY_NUMBERS || row->kind == PROPERTY_COLOR;
    const bool animates = run->by_keyframes && is_number && !row->fixed && value;
    const double now = dio_scene_time(run->scene);
    if (animates)
        after = text_of("{\"keys\": [[%g, %s], [%g, %s]]}", now, numbers_text(row, value, false), now + 1, after);
    json_object_put(value);
    if (!after) return;
    run->changes++;
    const size_t assets_before = run->scene->contents->assets.added;
    set(run, path, after);
    if (row->fixed && run->scene->contents->assets.added > assets_before) {
        run->has_new_assets = true;
        return;
    }
    if (animates) {
        draw_warm(run->scene);
        at_time(run->scene, now + 1);
    }
    compare(run, text_of("%s (%s)", path, run->type));
    // A switch, or a track that makes the object count as moving, could hide the changes that follow.
    if (is_number && !animates && !run->restores) return;
    set(run, path, before);
    draw_warm(run->scene);
}

static void change_rows(trial *run, const char *prefix, const property_table *table) {
    EACH_ROW(row, table) {
        const char *path = text_of("%s%s", prefix, row->name);
        if (row->kind != PROPERTY_SECTION && row->kind != PROPERTY_LIST) {
            change_property(run, path, row);
            continue;
        }
        json_object *value = current_value(run, path);
        const bool is_written = json_count(value) > 0 || json_object_is_type(value, json_type_object);
        json_object_put(value);
        if (is_written) change_rows(run, text_of(row->kind == PROPERTY_LIST ? "%s.0." : "%s.", path), row->table);
    }
}

static void change_table(trial *run, const char *prefix, const property_table *table) {
    run->fixed_rows = false;
    change_rows(run, prefix, table);
    run->fixed_rows = true;
    change_rows(run, prefix, table);
    if (run->has_new_assets) compare(run, text_of("what is built from %s* (%s)", prefix, run->type));
}

static trial start_trial(const char *environment, const char *type, const char *keys) {
    static const uint8_t texels[] = {250, 40, 90, 255, 30, 200, 160, 255, 90, 90, 20, 255, 160, 10, 240, 255};
    scratch_picture("map.png", (picture){2, 2, DIO_CHANNEL_COLOR, texels});
    scratch_text("triangle.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    trial run = {
        .type = type,
        .scene = scene_of("{'environment': %s, %s, {'name': 'subject', 'type': '%s', 'position': [-1, 0.6, 1]%s%s}]}",
                          environment, STAGE, type, *keys ? ", " : "", keys)};
    draw_warm(run.scene);
    return run;
}

static void require_pure(const trial *run) {
    print_message("%d properties changed\n", run->changes);
    assert_true(run->changes > 0);
    REQUIRE(run->failures == 0, "%d of %d changes were refused or left something stale", run->failures, run->changes);
}

TEST(every_property_of_every_object_type) {
    trial all = {0};
    for (const object_type *const *type = object_types; *type; type++) {
        const char *keys = "";
        for (size_t i = 0; i < COUNT_OF(SUBJECTS); i++)
            if (strcmp(SUBJECTS[i].type, (*type)->name) == 0) keys = SUBJECTS[i].keys;
        trial run = start_trial("{'color': 0.5}", (*type)->name, keys);
        change_table(&run, "objects.subject.", (*type)->table);

        all.changes += run.changes;
        all.failures += run.failures;
    }
    require_pure(&all);
}

TEST(every_property_of_the_sections) {
    trial run = start_trial("{'color': 0.5}", "cube", "");
    run.restores = true;
    change_table(&run, "", &scene_table);
    require_pure(&run);
}

TEST(every_property_of_the_sky) {
    trial run = start_trial("{'sky': {}}", "cube", "");
    run.by_keyframes = true;
    change_table(&run, "environment.sky.", &sky_table);
    require_pure(&run);
}

TEST(every_property_that_objects_share) {
    trial run = start_trial("{'color': 0.5}", "cube", "'repeat': [{'count': 2, 'offset': [0, 1.2, 0]}]");
    run.by_keyframes = true;
    change_table(&run, "objects.subject.", &object_table);
    require_pure(&run);
}

TEST(every_property_of_a_material) {
    trial run = start_trial("{'color': 0.5}", "cube", "'material': {'texture': {'kind': 'stone', 'resolution': 32}}");
    run.by_keyframes = true;
    change_table(&run, "objects.subject.material.", &material_table);
    change_table(&run, "objects.subject.material.", &map_table);
    require_pure(&run);
}

TEST(a_still_probe_follows_a_rising_waterline) {
    dio_scene *scene = scene_of(
        "{'environment': {'color': 1}, 'camera': {'position': [0, 1.5, 3], 'target': [0, 1.5, 0]}, 'objects': ["
        "{'type': 'sun'}, {'type': 'probe', 'size': 8, 'position': [0, 1.5, 0]},"
        "{'type': 'terrain', 'size': 20, 'height': 0.1, 'noise': {'resolution': 9}, 'wet_below': {'keys': [[0, -3], "
        "[1, 3]]}},"
        "{'type': 'sphere', 'radius': 1, 'position': [0, 1.5, 0], 'material': {'metallic': 1, 'roughness': 0.1}}]}");
    const picture dry = draw_warm(scene), wet = draw_warm(at_time(scene, 1));
    assert_false(same_pixels(dry, wet));
    assert_true(same_pixels(wet, draw_fresh(scene)));
}

RUN_TESTS(cmocka_unit_test(a_still_probe_follows_a_rising_waterline),
          cmocka_unit_test(every_property_of_every_object_type), cmocka_unit_test(every_property_of_the_sections),
          cmocka_unit_test(every_property_of_the_sky), cmocka_unit_test(every_property_that_objects_share),
          cmocka_unit_test(every_property_of_a_material))
