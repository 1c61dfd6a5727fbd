#include "scene/sections/material_maps.h"

#include "base/file.h"
#include "base/hash.h"
#include "image/codecs/codec.h"

#include "scene/property/read_properties.h"
#include <string.h>

static const char *const wrap_names[] = {"repeat", "clamp", "mirror", NULL};

static const char *const axis_names[] = {"x", "y", "z", NULL};

static const property map_rows[] = {
    SECTION(map_values, texture, .table = &texture_table,
            .help = "Generated colour, normal and roughness maps. Its kind alone may be given"),
    FLOAT(map_values, triplanar, .initial = {UNSET}, .when_true = 1, .fixed = true, .unit = "m",
          .absent = "0, or a `texture`'s natural size",
          .help = "Triplanar mapping: projects the maps along the object's axes, this wide. 0 uses its uvs"),
    CHOICE(map_values, grain, .choices = axis_names,
           .help = "The object's axis along which projected maps run from left to right"),
    PATH(map_values, base_color_map, .help = "sRGB colour; its alpha is opacity"),
    PATH(map_values, normal_map, .help = "Tangent-space normals, green pointing up the picture"),
    PATH(map_values, metallic_map, .help = "A grey picture that multiplies `metallic`"),
    PATH(map_values, roughness_map, .help = "A grey picture that multiplies `roughness`"),
    PATH(map_values, occlusion_map, .help = "A grey picture of ambient occlusion"),
    PATH(map_values, arm_map, .help = "Occlusion, roughness and metallic packed in red, green and blue"),
    PATH(map_values, emissive_map, .help = "sRGB colour"),
    PATH(map_values, opacity_map, .help = "A grey picture that multiplies `opacity`"),
    VEC2(map_values, uv_scale, .initial = {1, 1}, SIGNED, .broadcast = true, .fixed = true,
         .help = "How often the maps repeat"),
    VEC2(map_values, uv_offset, SIGNED, .fixed = true, .help = "Shifts the maps"),
    CHOICE(map_values, wrap, .choices = wrap_names, .help = "What lies beyond a map's edges"),
    BOOL(map_values, pixelated, .help = "Nearest filtering: shows texels as squares up close"),
};
const property_table map_table = {ROWS(map_values, map_rows)};

typedef struct map_tally {
    reader *in;
    map counted; ///< By the hash of a name as written, and of the path that it leads to.
    uint64_t pixels;
} map_tally;

static bool is_new(map_tally *tally, uint64_t key) {
    return !map_get(&tally->counted, key) && map_add(&tally->counted, key, tally);
}

static bool tally_map(map_tally *tally, const char *key, json_object *value) {
    const property *row = property_find(&map_table, key);
    const char *name = json_text(value), *path = NULL;
    if (!row || row->kind != PROPERTY_FILE || !*name || memory_name(name) || !is_new(tally, hash_text(0, name)))
        return true;
    if (!read_property(tally->in, row, value, &path)) return false;
    report *report = tally->in->load->report, unreadable = {0}; // Its material will warn of that.
    file_data file;
    if (!is_new(tally, hash_text(1, path)) || !file_open(tally->in->load->files, path, &file, &unreadable)) return true;
    bool ok = image_count_pixels(file.bytes, file.size, &tally->pixels, report) ||
              FAIL_WITHIN(report, "%s: %s: %s", tally->in->file, key, name);
    file_close(&file);
    return ok;
}

static bool tally_maps(map_tally *tally, json_object *value) {
    for (size_t i = 0; i < json_count(value); i++)
        if (!tally_maps(tally, json_object_array_get_idx(value, i))) return false;
    if (!json_object_is_type(value, json_type_object)) return true;
    json_object_object_foreach(value, key, member) {
        if (!(json_text(member) ? tally_map(tally, key, member) : tally_maps(tally, member))) return false;
    }
    return true;
}

bool check_map_total(builder *build, json_object *document) {
    map_tally tally = {.in = &build->in};
    bool ok = tally_maps(&tally, document);
    map_free(&tally.counted, NULL);
    return ok;
}

typedef struct map_request {
    map_role role;
    const char *key, *path;
    const file_access *files;
    int channel;
    bool decodes; ///< This request is the first for an image that is not cached.
    map_images images;
    report outcome;
} map_request;

static void decode_request(void *requests, size_t index) {
    map_request *request = (map_request *)requests + index;
    if (request->decodes) request->images = image_read_map(request->files, request->path, &request->outcome);
}

static uint64_t image_key(const char *path, map_role role) {
    return asset_file_key(map_is_color(role) ? "colour map" : "data map", path);
}

static image *find_in_memory(builder *build, const char *name, report *outcome) {
    memory_texture *given = memory_texture_named(&build->scene->textures, name);
    given->used = true;
    if (!given->shown) report_error(outcome, "the scene has been given no texture named \"%s\"", name);
    return given->shown;
}

image *build_image(builder *build, const char *path, report *outcome) {
    if (memory_name(path)) {
        image *given = find_in_memory(build, memory_name(path), outcome);
        memory_textures_note_baked(&build->scene->textures, given);
        return given;
    }
    uint64_t key = image_key(path, MAP_BASE_COLOR);
    image *cached = assets_find(&build->scene->assets, key);
    return cached ? cached
                  : assets_add_image(&build->scene->assets, key,
                                     image_read(build->in.load->files, path, IMAGE_RGBA8, outcome));
}

static image *find_image(builder *build, const map_request *request) {
    return assets_find(&build->scene->assets, image_key(request->path, request->role));
}

static bool has_path(const map_request *request, const char *path) {
    return request->path && strcmp(request->path, path) == 0;
}

static void decode_images(builder *build, map_request *requests, size_t count) {
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        requests[i].files = build->in.load->files;
        requests[i].decodes = requests[i].path && !memory_name(requests[i].path) && !find_image(build, &requests[i]);
        for (size_t earlier = 0; earlier < i && requests[i].decodes; earlier++)
            if (requests[earlier].decodes && has_path(&requests[earlier], requests[i].path))
                requests[i].decodes = false;
        any |= requests[i].decodes;
    }
    if (any) workers_run(build->scene->workers, count, decode_request, requests);
    for (size_t i = 0; i < count; i++) {
        map_images images = requests[i].images;
        for (const map_request *user = &requests[i]; images.color && user < requests + count; user++)
            if (has_path(user, requests[i].path) && !find_image(build, user))
                assets_add_image(&build->scene->assets, image_key(user->path, user->role),
                                 image_retain(map_is_color(user->role) ? images.color : images.data));
        map_images_release(images);
    }
}

static material_map map_of(const map_values *values, image *picture, int channel) {
    return (material_map){.image = picture,
                          .channel = channel,
                          .offset = values->uv_offset,
                          .scale = values->uv_scale,
                          .wrap = {values->wrap, values->wrap},
                          .magnify_nearest = values->pixelated};
}

static bool assign_map(builder *build, const map_values *values, map_request *request, material_map *target) {
    const char *given = memory_name(request->path);
    image *picture = given ? find_in_memory(build, given, &request->outcome) : find_image(build, request);
    image_release(target->image);
    *target =
        map_of(values, picture ? image_retain(picture) : material_fallback_texture(request->role), request->channel);
    if (picture || !(given || request->decodes)) return true;
    size_t mark = reader_enter_key(&build->in, request->key);
    bool carry_on = reader_warn(&build->in, "%s", request->outcome.error);
    reader_leave(&build->in, mark);
    return carry_on;
}

static bool assign_texture(builder *build, const map_values *values, material *surface) {
    const procedural_maps *maps = build_texture(build, &values->texture);
    if (!maps) return false;
    image_release(surface->maps[MAP_BASE_COLOR].image);
    surface->maps[MAP_BASE_COLOR] = map_of(values, image_retain(maps->color), 0);
    surface->maps[MAP_SURFACE] = map_of(values, image_retain(maps->surface), 0);
    surface->triplanar = texture_natural_size((procedural_kind)values->texture.kind);
    return true;
}

bool build_maps(builder *build, const map_values *values, material *surface) {
    if (values->texture.given && !assign_texture(build, values, surface)) return false;
    if (is_set(values->triplanar)) surface->triplanar = values->triplanar;
    surface->grain = values->grain;
#define REQUEST(map, field, which) {.role = (map), .key = #field, .path = values->field, .channel = (which)}
    map_request requests[] = {
        // A separate map replaces its part of the packed one.
        REQUEST(MAP_OCCLUSION, arm_map, 0),       REQUEST(MAP_ROUGHNESS, arm_map, 1),
        REQUEST(MAP_METALLIC, arm_map, 2),        REQUEST(MAP_BASE_COLOR, base_color_map, 0),
        REQUEST(MAP_NORMAL, normal_map, 0),       REQUEST(MAP_METALLIC, metallic_map, 0),
        REQUEST(MAP_ROUGHNESS, roughness_map, 0), REQUEST(MAP_OCCLUSION, occlusion_map, 0),
        REQUEST(MAP_EMISSIVE, emissive_map, 0),   REQUEST(MAP_OPACITY, opacity_map, 0),
    };
    decode_images(build, requests, COUNT_OF(requests));
    for (size_t i = 0; i < COUNT_OF(requests); i++)
        if (requests[i].path && !assign_map(build, values, &requests[i], &surface->maps[requests[i].role]))
            return false;
    return true;
}
