#include "scene/objects/geometry/model.h"

#include "base/file_log.h"
#include "base/hash.h"
#include "base/text.h"
#include "formats/model_file.h"
#include "model/model.h"
#include "model/pose.h"
#include "model/recenter.h"
#include "scene/describe.h"
#include "scene/load/part.h"
#include "scene/objects/geometry/model_overrides.h"

#include <string.h>

typedef struct loaded_pose {
    const model *source;
    pose *posed;
    cue_list cues;
} loaded_pose;

/// The keys of a cue. Those of the model itself describe its first.
typedef struct cue_values {
    bool given, loop;
    json_object *animation;
    float start, fade, offset, speed;
} cue_values;

typedef struct model_data {
    cue_values first; ///< It comes first, so that the same rows serve for both.
    const char *file, *variant;
    json_object *materials;
    value_list files, cues;
    float fps, point_size;
    int up;
    bool recenter;
    ARRAY(loaded_pose) poses; ///< One, or the pages of a flip-book.
    const pose *current;
    json_object *nodes;
    model_overrides overrides;
} model_data;

static const property pose_file_rows[] = {PATH(pose_file, file, .help = "A model file")};
const property_table pose_file_table = {ROWS(pose_file, pose_file_rows), .shorthand = true};

enum { MAX_CUES = 10000, MAX_DESCRIBED_NODES = 1000 };
enum { UP_Y, UP_Z };
static const char *const up_names[] = {"y", "z", NULL};

#define TIMING_ROWS                                                                                                    \
    FLOAT(cue_values, start, .max = 1e6f, .fixed = true, .unit = "s",                                                  \
          .help = "The scene's time at which the clip starts"),                                                        \
        FLOAT(cue_values, offset, .max = 1e6f, .fixed = true, .unit = "s", .help = "How far into the clip it starts"), \
        BOOL(cue_values, loop, .initial = {true}, .fixed = true,                                                       \
             .help = "False plays it once, and holds its last pose")

static const property cue_rows[] = {
    JSON(cue_values, animation, .form = "name, index or false", .absent = "the first clip",
         .help = "The clip that takes over; false for the rest pose"),
    TIMING_ROWS,
    FLOAT(cue_values, speed, .initial = {1}, .min = -1000, .max = 1000, .fixed = true,
          .help = "How fast it plays. Below 0 it runs backward"),
    FLOAT(cue_values, fade, .max = 1000, .fixed = true, .unit = "s", .help = "How long the cross-fade to it takes"),
};
static const property_table cue_table = {ROWS(cue_values, cue_rows)};

static const property model_rows[] = {
    PATH(model_data, file,
         .help = "A model, whose own materials a `material` replaces; or a scene file, as a reusable part"),
    JSON(model_data, materials, .form = "materials by name",
         .help = "For a part: materials, or names of them, that replace its own by name. For a model: keys to change "
                 "in its materials, by name or number"),
    JSON(model_data, nodes, .form = "keys by node",
         .help = "For a model: `visible` or a `material` for its nodes, by name or number"),
    CHOICE(model_data, up, .choices = up_names, .fixed = true,
           .help = "The model's axis that points up. `z` stands up one that lies on its back"),
    BOOL(model_data, recenter, .fixed = true,
         .help = "Moves a `file` that is in map coordinates to the origin, unless its `position` or the camera is as "
                 "far out"),
    FLOAT(model_data, point_size, .unit = "m",
          .help = "The diameter of a point cloud's points. 0 takes it from how far apart they lie"),
    JSON(cue_values, animation, .form = "name, index or false", .absent = "the first clip",
         .help = "The skeletal, morph or node animation clip that plays; false for none"),
    TEXT(model_data, variant, .help = "The name of one of the model's material variants"),
    FLOAT(cue_values, speed, .initial = {1}, .max = 1000, .fixed = true, .help = "How fast the clip plays"),
    TIMING_ROWS,
    LIST(model_data, cues, .table = &cue_table, .max = MAX_CUES,
         .help = "Further clips, in order of their `start`. Each takes the place of those before it"),
    LIST(model_data, files, .table = &pose_file_table, .max = MAX_POSE_FILES,
         .help = "In place of `file`: models shown in turn, as a flip-book"),
    FLOAT(model_data, fps, .initial = {24}, .max = 1000, .fixed = true, .help = "Pages of the flip-book a second"),
};
static const property_table model_table = {ROWS(model_data, model_rows)};

static void destroy_model(void *source) { model_destroy(source); }

static void destroy_sources(void *sources) {
    file_log_destroy(*(file_log **)sources);
    free(sources);
}

static model *read_noting_sources(builder *build, const char *path, file_log *sources) {
    const file_access *files = build->in.load->files;
    loader load = *build->in.load;
    load.files = &(file_access){.root = files->root, .log = sources, .given = files->given};
    model *made = model_read(path, &load);
    EACH(source, sources->paths) file_log_note(files->log, *source);
    return made;
}

/// What is done to a model once it is read.
typedef struct model_fitting {
    int up;
    enum { FAR_KEEP, FAR_WARN, FAR_RECENTER } if_far;
} model_fitting;

static bool fit_model(model *made, const char *path, model_fitting fitting, report *report) {
    const model_remoteness remoteness = model_measure_remoteness(made);
    if (fitting.if_far == FAR_RECENTER && remoteness.is_far) model_recenter(made, remoteness.center);
    if (fitting.up == UP_Z) model_turn(made, quaternion_from_axis_angle(f3(1, 0, 0), -PI / 2));
    return fitting.if_far != FAR_WARN || !remoteness.is_rough ||
           report_warning(
               report,
               "%s: so far from the origin it is drawn in steps; set `recenter`, or a `position` of [%.0f, %.0f, %.0f]",
               path, 0.0 - remoteness.center.x, 0.0 - (fitting.up == UP_Z ? remoteness.center.z : remoteness.center.y),
               0.0 - (fitting.up == UP_Z ? -remoteness.center.y : remoteness.center.z));
}

// A model is cached under the stamp of every file that it was read from: its buffers, material libraries and images
// too.
static const model *find_or_read(builder *build, const char *path, model_fitting fitting) {
    assets *cache = &build->scene->assets;
    const uint64_t key = hash_text(hash_text(hash_mix((uint64_t)fitting.up, fitting.if_far), "model"), path);
    file_log **sources = assets_find(cache, key);
    if (!sources) sources = assets_add_internal(cache, key, NEW(file_log *), destroy_sources);
    const model *kept = *sources ? assets_find(cache, hash_mix(key, file_log_stamp_now(*sources))) : NULL;
    if (kept) return kept;
    file_log_destroy(*sources);
    *sources = file_log_create();
    model *made = read_noting_sources(build, path, *sources);
    if (made && !fit_model(made, path, fitting, build_report(build))) {
        model_destroy(made);
        made = NULL;
    }
    kept = made ? assets_find(cache, hash_mix(key, (*sources)->stamp)) : NULL; // A file went missing, and is back.
    if (!kept) return assets_add(cache, hash_mix(key, (*sources)->stamp), made, destroy_model);
    model_destroy(made);
    return kept;
}

static const model *build_fitted_model(builder *build, const char *path, model_fitting fitting) {
    const model *source = find_or_read(build, path, fitting);
    // A bare model is its own scene, whose made-up place would only confuse.
    if (!source && strcmp(path, build->in.file) != 0) {
        reader_enter_key(&build->in, "file");
        reader_locate(&build->in);
    }
    return source;
}

const model *build_model_file(builder *build, const char *path) {
    return build_fitted_model(build, path, (model_fitting){UP_Y, FAR_WARN});
}

bool choose_model_clip(builder *build, const char *key, json_object *choice, const model *source, int *chosen) {
    bool is_switch = !choice || json_object_is_type(choice, json_type_boolean);
    *chosen = source->clips.count > 0 && (!choice || json_object_get_boolean(choice)) ? 0 : -1;
    if (is_switch) return true;
    const char *name = json_text(choice);
    suggestion best = {.word = name};
    double index = -1;
    for (size_t i = 0; i < source->clips.count; i++) {
        *chosen = (int)i;
        if (name ? strcmp(name, source->clips.items[i].name) == 0 : json_number(choice, &index) && index == (double)i)
            return true;
        if (name) suggestion_offer(&best, source->clips.items[i].name);
    }
    reader_enter_key(&build->in, key);
    if (best.nearest) return READ_FAIL(&build->in, "the model has no clip \"%s\"%s", name, suggestion_hint(&best));
    return READ_FAIL(&build->in, "the model has %zu clips, and none is %s", source->clips.count, json_brief(choice));
}

static bool choose_variant(builder *build, const char *name, const loaded_pose *loaded) {
    suggestion best = {.word = name};
    EACH(each, loaded->source->variants) {
        if (strcmp(*each, name) == 0) {
            pose_use_variant(loaded->posed, (int)(each - loaded->source->variants.items));
            return true;
        }
        suggestion_offer(&best, *each);
    }
    reader_enter_key(&build->in, "variant");
    if (!best.nearest) return READ_FAIL(&build->in, "the model has no variants");
    return READ_FAIL(&build->in, "the model has no variant \"%s\"%s", name, suggestion_hint(&best));
}

static bool is_far_point(float3 point) { return is_set(point.x) && max_component3(abs3(point)) >= FAR_DISTANCE; }

// A scene that itself speaks in map coordinates means the model to stay in them.
static model_fitting choose_fitting(const builder *build, const object *self) {
    const model_data *data = self->data;
    const camera_values *camera = &build->scene->values.camera;
    bool stays = is_far_point(camera->position) || is_far_point(camera->target);
    for (const object *each = self; each; each = each->parent) stays |= is_far_point(each->values.placing.position);
    return (model_fitting){data->up, stays                                      ? FAR_KEEP
                                     : data->recenter && data->files.count == 0 ? FAR_RECENTER
                                                                                : FAR_WARN};
}

static bool add_cue(builder *build, const cue_values *values, loaded_pose *loaded) {
    int chosen = -1;
    if (!choose_model_clip(build, "animation", values->animation, loaded->source, &chosen)) return false;
    PUSH(loaded->cues, (cue){chosen >= 0 ? &loaded->source->clips.items[chosen] : NULL, values->start, values->fade,
                             values->offset, values->speed, values->loop});
    return true;
}

static bool add_cues(builder *build, const model_data *data, loaded_pose *loaded) {
    if (!add_cue(build, &data->first, loaded)) return false;
    const cue_values *values = data->cues.items;
    for (size_t i = 0; i < data->cues.count; i++) {
        const size_t mark = reader_enter_key(&build->in, "cues");
        reader_enter_index(&build->in, i);
        if (i > 0 && values[i].start < values[i - 1].start)
            return READ_FAIL(&build->in, "it starts at %g s, before the cue above it", values[i].start);
        if (!add_cue(build, &values[i], loaded)) return false;
        reader_leave(&build->in, mark);
    }
    return true;
}

/// The time by which each cue has played through once.
static double cues_length(const cue_list *cues) {
    double length = 0;
    EACH(each, *cues)
        if (each->clip && each->speed != 0)
            length = fmax(length, each->start + each->clip->duration / fabsf(each->speed));
    return length;
}

static bool add_pose(builder *build, object *self, const char *path) {
    model_data *data = self->data;
    if (!path) return READ_FAIL(&build->in, "a model needs a `file`");
    PUSH(data->poses, (loaded_pose){.source = build_fitted_model(build, path, choose_fitting(build, self))});
    loaded_pose *loaded = &data->poses.items[data->poses.count - 1];
    if (!loaded->source || !add_cues(build, data, loaded)) return false;
    const clip *first = loaded->cues.items->clip;
    const int chosen = loaded->cues.count > 1 ? POSE_BLENDED : first ? (int)(first - loaded->source->clips.items) : -1;
    loaded->posed = pose_create(loaded->source, chosen, build_report(build));
    if (!loaded->posed) return FAIL_WITHIN(build_report(build), "%s", path);
    self->clip_seconds = fmax(self->clip_seconds, cues_length(&loaded->cues));
    return !data->variant || choose_variant(build, data->variant, loaded);
}

static bool build_model(builder *build, object *self) {
    model_data *data = self->data;
    if (data->file && is_scene_file(data->file)) return build_part(build, data->file, data->materials, self);
    const pose_file *files = data->files.items;
    for (size_t i = 0; i < data->files.count; i++)
        if (!add_pose(build, self, files[i].file)) return false;
    bool is_plain_group = self->type == &group_type && !data->file;
    if (data->files.count == 0 && !is_plain_group && !add_pose(build, self, data->file)) return false;
    EACH(page, data->poses) self->part_count = (uint32_t)maxi((int)self->part_count, model_mesh_nodes(page->source));
    if (data->poses.count > 1 && data->nodes) return READ_FAIL(&build->in, "a flip-book cannot have `nodes`");
    return data->poses.count != 1 ||
           model_overrides_build(build, data->poses.items->source, data->materials, data->nodes, &data->overrides);
}

static void update_model(object *self, scene *scene) {
    model_data *data = self->data;
    if (data->poses.count == 0) return;
    const double now = scene->frame.time;
    const double played = data->first.offset + fmax(now - data->first.start, 0) * data->first.speed;
    // The nudge keeps frame n at n / fps from rounding down to the page before.
    const size_t turned = (size_t)(played * data->fps + 1e-6), pages = data->poses.count;
    const loaded_pose *page = &data->poses.items[data->first.loop || turned < pages ? turned % pages : pages - 1];
    if (page->cues.count > 1)
        cues_apply(&page->cues, now, page->posed);
    else
        pose_set_time(page->posed, cue_seconds(page->cues.items, now));
    data->current = page->posed;
}

void object_emit_pose(const object *self, const pose *posed, const matrix *transform, bool changes, frame *frame) {
    const bool is_model = self->type->table == &model_table;
    const model_overrides *overrides = is_model ? &((const model_data *)self->data)->overrides : NULL;
    EACH(part, posed->parts) {
        const material *surface =
            model_overrides_material(overrides, part, self->values.material ? self->material : NULL);
        if (!surface) continue;
        frame_add_item(frame, (frame_item){.mesh = part->mesh,
                                           .material = surface,
                                           .transform = matrix_multiply(transform, &part->transform),
                                           .id = self->id,
                                           .numbers.part = part->mesh_node,
                                           .moves = self->moves || part->moves || changes,
                                           .casts_shadow = self->values.cast_shadow});
    }
    bool steady = !self->moves && !changes && !pose_plays(posed);
    EACH(source, posed->lights) {
        light placed = *source;
        placed.steady = steady;
        frame_add_light(frame, placed, transform);
    }
}

static void emit_model(const object *self, const matrix *transform, frame *frame) {
    const model_data *data = self->data;
    size_t first = frame->items.count;
    if (data->current) object_emit_pose(self, data->current, transform, data->poses.count > 1, frame);
    for (size_t i = first; i < frame->items.count; i++) frame->items.items[i].point_size = data->point_size;
}

static void describe_model(const object *self, json_object *entry) {
    const model_data *data = self->data;
    if (!data->current) return;
    json_object *names = json_object_new_array();
    EACH(each, data->poses.items[0].source->clips) {
        char *name = text_to_utf8(each->name, strlen(each->name));
        json_object_array_add(names, json_object_new_string(name));
        free(name);
    }
    json_object_object_add(entry, "animations", names);
    json_object *nodes = json_object_new_array();
    EACH(node, data->poses.items[0].source->nodes)
        if (node->name && json_count(nodes) < MAX_DESCRIBED_NODES)
            json_object_array_add(nodes, json_object_new_string(node->name));
    json_object_object_add(entry, "nodes", nodes);
    describe_count(entry, "cameras", data->current->cameras.count);
    const float3 origin = data->poses.items[0].source->origin;
    if (length3(origin) > 0) describe_vector(entry, "origin", origin);
}

static void destroy_poses(object *self) {
    model_data *data = self->data;
    EACH(loaded, data->poses) {
        pose_destroy(loaded->posed);
        free(loaded->cues.items);
    }
    free(data->poses.items);
}

static const pose *current_pose(const object *self) { return ((const model_data *)self->data)->current; }

const cue_list *object_cues(const object *self) {
    const model_data *data = self->data;
    return self->type->table == &model_table && data->poses.count > 0 ? &data->poses.items->cues : NULL;
}

#define MODEL_FUNCTIONS                                                                           \
    .build = build_model, .update = update_model, .emit = emit_model, .describe = describe_model, \
    .pose = current_pose, .destroy = destroy_poses

const object_type group_type = {"group", "Holds children. It takes a model's keys too", &model_table, MODEL_FUNCTIONS};
const object_type model_type = {"model", "A model from a file", &model_table, MODEL_FUNCTIONS};
