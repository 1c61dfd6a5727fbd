// The light tree of IBL prefiltering. It halves the panorama again and again, always across the longer side as seen on
// the sphere, and sums each part's light.
#include "image/ibl/prefilter.h"

#include "image/panorama.h"

/// In radians: a little narrower than the sharpest lobe.
#define LEAF_SIDE 0.036f

typedef struct texel_row {
    float radius, y, solid_angle; ///< The last is of one texel.
} texel_row;

typedef struct tree_builder {
    const image *even;
    float3 *horizon; ///< The direction of each column, on the equator.
    texel_row *rows;
    ibl_light_tree tree;
} tree_builder;

/// `right` and `bottom` are past the end.
typedef struct rectangle {
    int left, top, right, bottom;
} rectangle;

/// Sums that add up over parts. `moment` is direction times brightness, and then brightness.
typedef struct light_sums {
    color4 flux, moment;
} light_sums;

static float3 direction_at(const tree_builder *builder, int x, int y) {
    texel_row row = builder->rows[y];
    return f3(builder->horizon[x].x * row.radius, row.y, builder->horizon[x].z * row.radius);
}

static light_sums sum_texels(const tree_builder *builder, rectangle area) {
    const float dimmest = 1e-20f; // Gives a black patch a direction too.
    light_sums sums = {0};
    for (int y = area.top; y < area.bottom; y++) {
        const color4 *colors = (const color4 *)builder->even->colors + y * builder->even->width;
        color4 flux = {0}, moment = {0};
        for (int x = area.left; x < area.right; x++) {
            color4 color = colors[x];
            flux += color;
            moment += (color4){builder->horizon[x].x, 1, builder->horizon[x].z, 1} *
                      (color[0] + color[1] + color[2] + dimmest);
        }
        texel_row row = builder->rows[y];
        flux[3] = (float)(area.right - area.left);
        sums.flux += flux * row.solid_angle;
        sums.moment += moment * (color4){row.radius, row.y, row.radius, 1} * row.solid_angle;
    }
    return sums;
}

static light_sums add_node(tree_builder *builder, rectangle area) {
    int columns = area.right - area.left, rows = area.bottom - area.top;
    int middle_x = area.left + columns / 2, middle_y = area.top + rows / 2;
    float widest = builder->rows[clampi(builder->even->height / 2, area.top, area.bottom - 1)].radius;
    float width = 2 * PI * widest * (float)columns / (float)builder->even->width;
    float height = PI * (float)rows / (float)builder->even->height;
    bool too_wide = columns > 1 && width > LEAF_SIDE, too_tall = rows > 1 && height > LEAF_SIDE;

    size_t index = builder->tree.count;
    RESERVE(builder->tree, 1);
    builder->tree.count++;
    light_sums sums;
    if (too_wide || too_tall) {
        rectangle first = area, second = area;
        if (too_wide && (width > height || !too_tall))
            first.right = second.left = middle_x;
        else
            first.bottom = second.top = middle_y;
        sums = add_node(builder, first);
        light_sums rest = add_node(builder, second);
        sums.flux += rest.flux;
        sums.moment += rest.moment;
    } else {
        sums = sum_texels(builder, area);
    }
    color4 mean = sums.moment / sums.moment[3];
    builder->tree.items[index] = (ibl_light_node){
        .light = {sums.flux, normalize3(f3(mean[0], mean[1], mean[2]))},
        .center = direction_at(builder, middle_x, middle_y),
        .radius = 0.5f * (width + height),
        .next = (uint32_t)builder->tree.count,
    };
    return sums;
}

static float brightness(const light_patch *patch) {
    return (patch->flux[0] + patch->flux[1] + patch->flux[2]) / patch->flux[3];
}

static void rate_coarseness(ibl_light_tree *tree) {
    float mean = brightness(&tree->items[0].light);
    EACH(node, *tree) node->coarseness = node->radius * clampf(sqrtf(brightness(&node->light) / mean), 1, 4);
}

ibl_light_tree ibl_light_tree_build(const image *even) {
    float width = (float)even->width, height = (float)even->height;
    tree_builder builder = {
        .even = even,
        .horizon = allocate(even->width, sizeof(float3)),
        .rows = allocate(even->height, sizeof(texel_row)),
    };
    for (int x = 0; x < even->width; x++) builder.horizon[x] = panorama_direction(f2(((float)x + 0.5f) / width, 0.5f));
    for (int y = 0; y < even->height; y++) {
        float3 meridian = panorama_direction(f2(0.5f, ((float)y + 0.5f) / height));
        builder.rows[y] = (texel_row){meridian.x, meridian.y, meridian.x * (2 * PI / width) * (PI / height)};
    }
    add_node(&builder, (rectangle){0, 0, even->width, even->height});
    rate_coarseness(&builder.tree);
    free(builder.horizon);
    free(builder.rows);
    return builder.tree;
}
