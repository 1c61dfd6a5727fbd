#include "scene/objects/geometry/text.h"

#include "base/hash.h"
#include "mesh/coverage.h"
#include "scene/load/builder.h"

typedef enum text_space { SPACE_WORLD, SPACE_LABEL, SPACE_SCREEN } text_space;

/// Text in the world is exact triangles. From afar, where those would flicker, its LOD is a mip-mapped picture.
typedef struct world_text {
    text_block block;
    image *coverage;
    lod_mesh lods[2];
} world_text;

typedef struct text_data {
    const char *text, *font;
    text_space space;
    int align;
    float size, opacity, card;
    float3 color;
    float2 anchor, offset;

    uint64_t key;
    text_block block;
    const world_text *in_world;
    material surface;
} text_data;

static const char *const space_names[] = {"world", "label", "screen", NULL};
static const char *const align_names[] = {"left", "center", "right", NULL};
static const float WORLD_SIZE = 1, SCREEN_SIZE = 32;

static const property text_rows[] = {
    TEXT(text_data, text, .fixed = true, .help = "What it says. It may hold line ends and tabs"),
    PATH(text_data, font, .absent = "DejaVu Sans",
         .help = "A .ttf, .otf or .ttc file. The built-in DejaVu Sans serves for all that it lacks"),
    CHOICE(text_data, space, .choices = space_names, .fixed = true,
           .help = "`world` is a flat object that faces its own +Z. A `label` lies over the picture, where its "
                   "position is seen. `screen` lies over the picture, at its `anchor`"),
    FLOAT(text_data, size, .initial = {UNSET}, .positive = true, .max = 100000,
          .absent = "1 in the world, otherwise 32",
          .help = "The font's size: metres in the world, and otherwise pixels of a picture 720 high"),
    COLOR(text_data, color, .initial = {1, 1, 1},
          .help = "Its colour, which is unlit. In the world a `material` replaces it"),
    FLOAT(text_data, opacity, .initial = {1}, .max = 1, .help = "How much it hides of what is behind"),
    CHOICE(text_data, align, .choices = align_names, .fixed = true, .help = "How its lines stand to one another"),
    VEC2(text_data, anchor, .initial = {UNSET, UNSET}, .max = 1, .absent = "its middle; [0, 0] on the screen",
         .help = "The point of it that is placed, from [0, 0] at its top left to [1, 1]. On the screen it is that "
                 "point of the picture too"),
    VEC2(text_data, offset, SIGNED, .help = "Moves a label or screen text right and down, in the pixels of `size`"),
    FLOAT(text_data, card, .max = 1, .when_true = 0.55f,
          .help = "The opacity of a dark card behind a label or screen text"),
};
static const property_table text_table = {ROWS(text_data, text_rows)};

static void destroy_font(void *opened) { font_close(opened); }

font *build_font(builder *build, const char *path) {
    assets *cache = &build->scene->assets;
    const uint64_t key = path ? asset_file_key("font", path) : hash_text(0, "built-in font");
    font *found = assets_find(cache, key);
    if (!found)
        found =
            assets_add_internal(cache, key, font_open(build->in.load->files, path, build_report(build)), destroy_font);
    if (found) return found;
    reader_enter_key(&build->in, "font");
    reader_locate(&build->in);
    return NULL;
}

// The exact triangles have the uv (0, 0), where one texel is solid. The LOD's quad stops well short of that.
static bool build_picture_lod(world_text *made, report *report) {
    enum { BORDER = 32, INSET = 16 }; // In texels.
    const float max_texels_per_em = 64, max_side = 4000, max_texels = 1 << 21;
    const float error_in_texels = 1.5f; // The picture takes over where it is about as sharp as the screen.
    const box3 ink = made->block.glyphs->bounds;
    const float3 size = box_size(ink);
    const float scale =
        minf(max_texels_per_em, minf(max_side / maxf(size.x, size.y), sqrtf(max_texels / (size.x * size.y))));
    const int width = (int)(size.x * scale) + 2 * BORDER, height = (int)(size.y * scale) + 2 * BORDER;
    made->coverage = image_create(width, height, IMAGE_RGBA8, report);
    mesh *quad = mesh_create(4, 6, MESH_UVS, report);
    made->lods[0] = (lod_mesh){quad, error_in_texels / scale};
    if (!made->coverage || !quad || !mesh_add_attributes(made->block.glyphs, MESH_UVS, report)) return false;

    const float2 origin = f2(BORDER - ink.min.x * scale, BORDER + ink.max.y * scale);
    float *coverage = mesh_coverage(made->block.glyphs, origin, scale, width, height);
    coverage[0] = 1;
    for (size_t i = 0; i < (size_t)width * height; i++)
        memset(made->coverage->bytes + 4 * i, (int)(255 * coverage[i] + 0.5f), 4);
    free(coverage);
    for (int i = 0; i < 4; i++) {
        const float2 texel = f2((float)(i & 1 ? width - INSET : INSET), (float)(i & 2 ? INSET : height - INSET));
        quad->positions[i] = f3((texel.x - origin.x) / scale, (origin.y - texel.y) / scale, 0);
        quad->uvs[0][i] = f2(texel.x / (float)width, texel.y / (float)height);
    }
    memcpy(quad->indices, (uint32_t[]){0, 1, 2, 1, 3, 2}, 6 * sizeof *quad->indices);
    mesh_changed(quad);
    return true;
}

static void destroy_world_text(void *doomed) {
    world_text *text = doomed;
    mesh_release(text->block.glyphs);
    mesh_release(text->lods[0].mesh);
    image_release(text->coverage);
    free(text);
}

static bool build_world_text(builder *build, text_data *data) {
    assets *cache = &build->scene->assets;
    data->in_world = assets_find(cache, data->key);
    if (data->in_world) return true;
    world_text *made = NEW(world_text);
    made->block = data->block;
    mesh_retain(made->block.glyphs);
    if (!build_picture_lod(made, build_report(build))) {
        destroy_world_text(made);
        return reader_locate(&build->in);
    }
    data->in_world = assets_add(cache, data->key, made, destroy_world_text);
    return true;
}

static bool warn_of_characters(const reader *in, const text_block *block) {
    return (!block->missing || reader_warn(in, "no glyph for U+%04X; give a `font` that has one", block->missing)) &&
           (!block->right_to_left ||
            reader_warn(in, "U+%04X is written from right to left, which is not supported", block->right_to_left));
}

static bool build_text(builder *build, object *self) {
    text_data *data = self->data;
    text_style style = {.font = build_font(build, data->font), .align = (float)data->align / 2};
    style.fallback = style.font ? build_font(build, NULL) : NULL;
    if (!style.fallback) return false;
    if (!typeset(data->text ? data->text : "", style, &data->block, build_report(build)))
        return reader_locate(&build->in);
    data->key =
        properties_hash(data->font ? asset_file_key("text", data->font) : hash_text(0, "text"), &text_table, data);
    if (!warn_of_characters(&build->in, &data->block)) return false;
    return data->space != SPACE_WORLD || data->block.glyphs->index_count == 0 || build_world_text(build, data);
}

static float2 anchor_of(const text_data *data) {
    return is_set(data->anchor.x) ? data->anchor : data->space == SPACE_SCREEN ? f2(0, 0) : f2(0.5f, 0.5f);
}

// It is made anew for each frame, since its sources may have keyframes.
static const material *world_material(const object *self) {
    text_data *data = self->data;
    material *surface = &data->surface;
    *surface = object_unlit_material(self, data->color, data->opacity);
    surface->maps[MAP_OPACITY] =
        (material_map){.image = data->in_world->coverage, .scale = f2(1, 1), .wrap = {WRAP_CLAMP, WRAP_CLAMP}};
    surface->alpha_mode = ALPHA_BLEND;
    surface->double_sided = true;
    return surface;
}

static void emit_in_world(const object *self, const matrix *transform, frame *frame) {
    const text_data *data = self->data;
    const text_block *block = &data->in_world->block;
    const float size = is_set(data->size) ? data->size : WORLD_SIZE;
    const float2 anchor = anchor_of(data);
    const float3 origin = f3(-anchor.x * block->size.x, anchor.y * block->size.y - block->ascent, 0);
    const matrix within = matrix_compose(scale3(origin, size), quaternion_identity(), splat3(size));
    frame_add_item(frame, (frame_item){.mesh = block->glyphs,
                                       .lod_meshes = data->in_world->lods,
                                       .material = world_material(self),
                                       .transform = matrix_multiply(transform, &within),
                                       .id = self->id,
                                       .moves = self->moves,
                                       .casts_shadow = self->values.cast_shadow});
}

frame_text text_for_screen(const text_block *block, uint64_t key) {
    return (frame_text){.key = key,
                        .extent = block->size,
                        .ascent = block->ascent,
                        .size = SCREEN_SIZE,
                        .color = splat3(1),
                        .opacity = 1,
                        .glyphs = block->glyphs};
}

static void emit_text(const object *self, const matrix *transform, frame *frame) {
    const text_data *data = self->data;
    if (data->in_world) emit_in_world(self, transform, frame);
    if (data->space == SPACE_WORLD) return;
    frame_text text = text_for_screen(&data->block, data->key);
    if (is_set(data->size)) text.size = data->size;
    text.color = data->color;
    text.opacity = data->opacity;
    text.card_opacity = data->card;
    text.offset = data->offset;
    text.place = text.anchor = anchor_of(data);
    text.is_label = data->space == SPACE_LABEL;
    if (text.is_label) text.position = transform->column[3].xyz;
    frame_add_text(frame, text);
}

static void destroy_text(object *self) { mesh_release(((text_data *)self->data)->block.glyphs); }

const object_type text_type = {"text",
                               "Unicode text in the world, on a label or on the screen",
                               &text_table,
                               .build = build_text,
                               .emit = emit_text,
                               .destroy = destroy_text};
