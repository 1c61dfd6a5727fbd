#include "editor/framing.h"

#include <float.h>

/// In radians.
static const float OVERVIEW_PITCH = -0.55f;
/// On each side, this fraction of the objects may be a backdrop. They are one if the rest span less than the other
/// fraction of the whole.
static const float BACKDROP_FRACTION = 0.05f, MAX_SUBJECT_FRACTION = 0.4f;
/// Finding one object's bounds goes through the whole frame.
enum { MAX_MEASURED = 1000 };
enum { MIN_WITH_BACKDROP = 5 };

static bool is_empty(const vec3s box[2]) { return !(glms_vec3_min(glms_vec3_sub(box[1], box[0])) >= 0); }

static void grow(vec3s box[2], const vec3s other[2]) {
    box[0] = glms_vec3_minv(box[0], other[0]);
    box[1] = glms_vec3_maxv(box[1], other[1]);
}

static bool is_buried(const dio_scene *scene, vec3s eye) {
    dio_hit hit;
    return dio_scene_raycast(scene, eye.raw, (const float[]){0, 1, 0}, &hit) &&
           !dio_scene_raycast(scene, eye.raw, (const float[]){0, -1, 0}, &hit);
}

// From far back, a level view shows the ground edge on. An orthographic one is level on purpose.
static void frame_box(editor_camera *camera, const dio_scene *scene, const vec3s box[2], float aspect) {
    if (is_empty(box)) return;
    const vec3s from = camera_eye(camera);
    camera_fit(camera, box, aspect);
    const bool backs_away = camera->distance > 2 * glms_vec3_distance(from, camera->pivot);
    if (camera->orthographic || camera->pitch <= OVERVIEW_PITCH ||
        !(backs_away || is_buried(scene, camera_eye(camera))))
        return;
    camera->pitch = OVERVIEW_PITCH;
    camera_fit(camera, box, aspect);
}

// In a room, it is better to cut the subject off than to show a wall from outside.
static void stay_in_front_of_walls(editor_camera *camera, const dio_scene *scene, const vec3s box[2]) {
    const vec3s back = glms_vec3_normalize(glms_vec3_sub(camera_eye(camera), camera->pivot));
    const float nearest = fmaxf(glms_vec3_distance(box[0], box[1]) / 2, camera->distance / 4);
    dio_hit hit;
    if (!camera->orthographic && dio_scene_raycast(scene, along(camera->pivot, back, nearest).raw, back.raw, &hit))
        camera->distance = fminf(camera->distance, nearest + 0.9f * hit.distance);
}

void frame_selection(editor_camera *camera, workspace *work, float aspect) {
    vec3s all[2] = {glms_vec3_broadcast(FLT_MAX), glms_vec3_broadcast(-FLT_MAX)}, box[2];
    const selection *chosen = &work->selected;
    for (size_t i = 0; i < chosen->count; i++) {
        dio_object each;
        if (!dio_scene_object(work->scene, chosen->ids[i], &each)) continue;
        if (chosen->count > MAX_MEASURED ||
            !dio_scene_object_bounds(work->scene, chosen->ids[i], box[0].raw, box[1].raw))
            box[0] = box[1] = column_of(each.transform, 3);
        grow(all, box);
    }
    frame_box(camera, work->scene, all, aspect);
    if (!is_empty(all)) stay_in_front_of_walls(camera, work->scene, all);
}

static int compare_floats(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

// The box that all but the outermost objects on each side lie in.
static void find_core(vec3s boxes[][2], size_t count, vec3s core[2]) {
    const size_t skipped = (size_t)ceilf(BACKDROP_FRACTION * (float)count);
    float sides[MAX_MEASURED];
    for (int i = 0; i < 6; i++) {
        for (size_t k = 0; k < count; k++) sides[k] = boxes[k][i / 3].raw[i % 3];
        qsort(sides, count, sizeof *sides, compare_floats);
        core[i / 3].raw[i % 3] = sides[i < 3 ? skipped : count - 1 - skipped];
    }
}

static void leave_out_backdrop(workspace *work, vec3s box[2]) {
    const outline *tree = workspace_outline(work);
    vec3s boxes[MAX_MEASURED][2], core[2];
    size_t count = 0;
    for (unsigned id = 1; id < tree->count; id += tree->count / MAX_MEASURED + 1)
        count += outline_at(tree, id)->end == id + 1 &&
                 dio_scene_object_bounds(work->scene, id, boxes[count][0].raw, boxes[count][1].raw);
    if (count < MIN_WITH_BACKDROP) return;
    find_core(boxes, count, core);
    const float size = glms_vec3_distance(core[0], core[1]);
    if (size >= MAX_SUBJECT_FRACTION * glms_vec3_distance(box[0], box[1])) return;
    memcpy(box, core, sizeof core);
    for (size_t k = 0; k < count; k++) { // What only just sticks out is no backdrop.
        const vec3s excess = glms_vec3_maxv(glms_vec3_sub(core[0], boxes[k][0]), glms_vec3_sub(boxes[k][1], core[1]));
        if (glms_vec3_max(excess) < size / 4) grow(box, boxes[k]);
    }
}

static void keep_within_camera_bounds(workspace *work, vec3s box[2]) {
    json_object *limits = workspace_value(work, 0, "camera.bounds");
    vec3s corners[2] = {{{0}}};
    for (size_t i = 0; i < 2; i++) numbers_read(entry_of(limits, i), corners[i].raw, 3);
    const vec3s within[2] = {glms_vec3_maxv(box[0], glms_vec3_minv(corners[0], corners[1])),
                             glms_vec3_minv(box[1], glms_vec3_maxv(corners[0], corners[1]))};
    if (limits && !is_empty(within)) memcpy(box, within, sizeof within);
}

void frame_scene(editor_camera *camera, workspace *work, float aspect) {
    json_object *description = parse_document(dio_scene_describe(work->scene));
    vec3s all[2] = {{{0}}};
    numbers_read(member_of(member_of(description, "bounds"), "min"), all[0].raw, 3);
    numbers_read(member_of(member_of(description, "bounds"), "max"), all[1].raw, 3);
    json_object_put(description);
    vec3s subject[2] = {all[0], all[1]};
    leave_out_backdrop(work, subject);
    keep_within_camera_bounds(work, subject);
    const vec3s from = camera_eye(camera);
    frame_box(camera, work->scene, subject, aspect);
    if (glms_vec3_distance(from, camera_eye(camera)) < 0.01f * camera->distance)
        frame_box(camera, work->scene, all, aspect);
}
