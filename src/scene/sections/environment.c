#include "scene/sections/environment.h"

#include "base/hash.h"
#include "base/text.h"
#include "image/codecs/codec.h"
#include "image/panorama.h"
#include "image/studio.h"
#include "scene/property/read_properties.h"

const char *const environment_sources[] = {"image", "faces", "sky", "color", "studio", NULL};

static bool read_faces(reader *in, json_object *value, void *field) {
    if (json_count(value) != 6) return READ_FAIL(in, "expected six file names: px, nx, py, ny, pz, nz");
    const char **paths = field;
    for (size_t i = 0; i < 6; i++)
        if (!read_property(in, &(property){.kind = PROPERTY_FILE}, json_object_array_get_idx(value, i), &paths[i]))
            return false;
    return true;
}

static bool read_background(reader *in, json_object *value, void *field) {
    background_values *background = field;
    const char *word = json_text(value);
    background->kind = BACKGROUND_COLOR;
    if (json_object_is_type(value, json_type_boolean)) {
        if (json_object_get_boolean(value)) background->kind = BACKGROUND_ENVIRONMENT;
    } else if (word && text_equal_any_case(word, "transparent")) {
        background->kind = BACKGROUND_TRANSPARENT;
    } else if (word && word[0] != '#') {
        return READ_FAIL(in, "expected true, a colour or \"transparent\", not %s", json_brief(value));
    } else {
        return read_property(in, &(property){.kind = PROPERTY_COLOR, .width = 3}, value, &background->color);
    }
    return true;
}

static bool read_backplate(reader *in, json_object *value, void *field) {
    backplate_values *backplate = field;
    const char *word = json_text(value);
    backplate->plate.given = true;
    if (word && word[0] != '#') return read_property(in, &(property){.kind = PROPERTY_FILE}, value, &backplate->file);
    return read_property(in, &(property){.kind = PROPERTY_COLOR, .width = 3}, value, &backplate->plate.color);
}

static const property environment_rows[] = {
    PATH(environment_values, image,
         .help = "An HDRI or other equirectangular panorama. Its centre faces +X and its right half +Z"),
    CUSTOM(environment_values, faces, .read = read_faces, .form = "list of 6 files",
           .help = "A sky box: the six squares of a cube map, in the order px, nx, py, ny, pz, nz. As in three.js, px "
                   "is seen toward -X"),
    SECTION(environment_values, sky, .table = &sky_table,
            .help = "A procedural sky that follows the first sun, and colours its light"),
    COLOR(environment_values, color, .help = "The same radiance from everywhere"),
    BOOL(environment_values, studio, .help = "Soft, neutral light before a grey backdrop, as a bare model gets"),
    FLOAT(environment_values, intensity, .initial = {1}, .help = "Multiplies its light"),
    FLOAT(environment_values, rotation, SIGNED, .unit = "degrees", .help = "Turns the environment about +Y"),
    BOOL(environment_values, lighting, .initial = {true}, .help = "Whether it lights the scene (IBL)"),
    INT(environment_values, bounces, .max = 32,
        .help = "Global illumination. From 1 up, surfaces hide the environment and light one another, over that many "
                "bounces"),
    CUSTOM(environment_values, background, .read = read_background, .form = "boolean, colour or `transparent`",
           .absent = "true", .help = "What shows behind the scene. `true` is the environment itself"),
    CUSTOM(environment_values, backplate, .read = read_backplate, .form = "colour or file",
           .help = "In place of `background`: a colour, or a photo's file, laid behind the picture after tone mapping"),
    FLOAT(environment_values, ground_shadow, .max = 1, .when_true = 0.9f, .fixed = true,
          .help = "A shadow catcher: how dark a soft shadow the scene casts on an invisible floor at its lowest point"),
};
const property_table environment_table = {ROWS(environment_values, environment_rows)};

static image *read_cube(const char *const paths[6], const loader *load) {
    image *faces[6] = {0};
    bool ok = true;
    for (int i = 0; ok && i < 6; i++) {
        const image *face = faces[i] = image_read(load->files, paths[i], IMAGE_RGBA32F, load->report);
        ok = face != NULL;
        if (ok && (face->width != face->height || face->width != faces[0]->width))
            ok = FAIL(load->report, "%s: is %dx%d, but the faces must be squares of one size", paths[i], face->width,
                      face->height);
    }
    image *panorama = ok ? panorama_from_faces(faces, load->workers, load->report) : NULL;
    for (int i = 0; i < 6; i++) image_release(faces[i]);
    return panorama;
}

static uint64_t source_key(const environment_values *values) {
    if (values->image) return asset_file_key("panorama", values->image);
    uint64_t key = hash_text(0, "environment");
    for (int i = 0; values->faces[0] && i < 6; i++) key = hash_mix(key, asset_file_key("face", values->faces[i]));
    return key;
}

static image *make_panorama(const environment_values *values, const loader *load) {
    if (values->image) return image_read(load->files, values->image, IMAGE_RGBA32F, load->report);
    return values->faces[0] ? read_cube(values->faces, load) : studio_lights(load->report);
}

static bool check_one_source(reader *in, json_object *section) {
    const char *first = NULL;
    for (const char *const *source = environment_sources; *source; source++) {
        json_object *value = json_member(section, *source);
        if (!value || (json_object_is_type(value, json_type_boolean) && !json_object_get_boolean(value))) continue;
        if (first && !reader_warn(in, "has both `%s` and `%s`; only `%s` is used", first, *source, first)) return false;
        if (!first) first = *source;
    }
    return true;
}

static bool build_backplate(reader *in, backplate_values *backplate, assets *cache) {
    if (!backplate->file) return true;
    const uint64_t key = asset_file_key("backplate", backplate->file);
    image *photo = assets_find(cache, key);
    if (!photo)
        photo =
            assets_add_image(cache, key, image_read(in->load->files, backplate->file, IMAGE_RGBA8, in->load->report));
    backplate->plate.photo = photo;
    if (photo) return true;
    reader_enter_key(in, "backplate");
    return reader_locate(in);
}

bool environment_build(reader *in, environment_values *values, json_object *section, assets *cache) {
    size_t mark = reader_enter_key(in, "environment");

    if (!check_one_source(in, section) || !build_backplate(in, &values->backplate, cache)) return false;

    bool from_files = values->image || values->faces[0];
    if (!from_files && values->sky.given) sky_build(&values->sky, json_member(section, "sky"), cache, in->load->report);
    if (from_files || (values->studio && !values->sky.given && max_component3(values->color) == 0)) {
        uint64_t key = source_key(values);
        values->panorama = assets_find(cache, key);
        if (!values->panorama) values->panorama = assets_add_image(cache, key, make_panorama(values, in->load));
        if (from_files) reader_enter_key(in, values->image ? "image" : "faces");
        if (!values->panorama) return reader_locate(in);
    }
    if (values->panorama && !from_files) {
        uint64_t key = hash_text(0, "backdrop");
        values->backdrop = assets_find(cache, key);
        if (!values->backdrop) values->backdrop = assets_add_image(cache, key, studio_backdrop(in->load->report));
    }
    reader_leave(in, mark);
    return true;
}

void environment_emit(const environment_values *values, box3 subject, int scene_seed, workers *pool, frame *frame) {
    frame->environment = (frame_environment){
        .panorama = values->panorama,
        .backdrop = values->backdrop,
        .tint = scale3(values->panorama || values->sky.state ? splat3(1) : values->color, values->intensity),
        .rotation = radians(values->rotation),
        .bounces = values->bounces,
        .lighting = values->lighting,
        .backplate = values->backplate.plate,
        .background = values->backplate.plate.given ? BACKGROUND_TRANSPARENT : values->background.kind,
        .background_color = values->background.color,
        .shadow_catcher = {values->ground_shadow, subject},
    };
    if (values->sky.state) sky_emit(&values->sky, scene_seed, pool, frame);
}
