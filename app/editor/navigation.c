#include "editor/navigation.h"

#include "editor/framing.h"

static const float RADIANS_PER_HEIGHT = GLM_PIf, ZOOM_PER_NOTCH = 1.15f, SHIFT_FACTOR = 3;
/// Wheel events merge during a stall, and a frame may take long. Neither may add up to a leap that loses the scene.
static const float MAX_NOTCHES = 30, MAX_SECONDS = 0.25f;
/// In distances to the pivot a second.
static const float USUAL_SPEED = 0.6f, MIN_SPEED = 0.01f, MAX_SPEED = 100;

static void copy_scene_camera(editor *self) {
    self->navigation.camera = camera_like_scenes(self->work.scene, aspect_of(self->layout.picture));
}

void navigation_start(editor *self) {
    navigation *way = &self->navigation;
    way->drag = DRAG_NOTHING;
    if (way->has_moved) return;
    copy_scene_camera(self);
    way->speed = USUAL_SPEED;
}

dio_camera navigation_camera(const editor *self) {
    return self->navigation.shows_scene_camera ? dio_scene_camera(self->work.scene, aspect_of(self->layout.picture))
                                               : camera_for_drawing(&self->navigation.camera);
}

editor_camera *navigation_take_camera(editor *self) {
    navigation *way = &self->navigation;
    if (way->shows_scene_camera) copy_scene_camera(self);
    way->shows_scene_camera = way->is_click = false;
    way->has_moved = true;
    return &way->camera;
}

void navigation_frame_selection(editor *self) {
    frame_selection(navigation_take_camera(self), &self->work, aspect_of(self->layout.picture));
}

static void start_drag(editor *self) {
    navigation *way = &self->navigation;
    const widget_input *input = &self->input;
    for (int button = 0; button < WIDGET_BUTTON_COUNT; button++) {
        if (!input->pressed[button] || (button == WIDGET_LEFT && !input->alt)) continue;
        way->drag = button == WIDGET_RIGHT ? DRAG_LOOK : DRAG_ORBIT;
        way->button = button;
        way->from = way->last = pointer_of(self);
        way->is_click = true;
    }
}

static void follow_drag(editor *self) {
    navigation *way = &self->navigation;
    if (!self->input.down[way->button]) {
        self->opens_menu = way->drag == DRAG_LOOK && way->is_click;
        way->drag = DRAG_NOTHING;
        return;
    }
    if (way->is_click && !has_left(self, way->from)) return;
    const float height = self->layout.picture.max.y - self->layout.picture.min.y;
    const vec2s shift = {{(self->input.x - way->last.x) / height, (way->last.y - self->input.y) / height}};
    way->last = pointer_of(self);
    editor_camera *camera = navigation_take_camera(self);
    if (way->drag == DRAG_LOOK)
        camera_look(camera, glms_vec2_scale(shift, RADIANS_PER_HEIGHT / 2));
    else if (self->input.shift)
        camera_pan(camera, glms_vec2_negate(shift));
    else
        camera_orbit(camera, glms_vec2_scale(shift, RADIANS_PER_HEIGHT));
}

static float key_axis(int more, int less) { return (float)(widget_key_held(more) - widget_key_held(less)); }

static void fly(editor *self) {
    const navigation *way = &self->navigation;
    const vec3s wish = {{key_axis('D', 'A'), key_axis('E', 'Q'), key_axis('W', 'S')}};
    if (glms_vec3_eq(wish, 0) || self->input.busy || (way->shows_scene_camera && way->drag != DRAG_LOOK)) return;
    editor_camera *camera = navigation_take_camera(self);
    const float speed = way->speed * camera->distance * (self->input.shift ? SHIFT_FACTOR : 1);
    camera_fly(camera, glms_vec3_scale_as(wish, speed * fminf((float)self->host.elapsed, MAX_SECONDS)));
}

void navigate(editor *self) {
    navigation *way = &self->navigation;
    if (self->grip.kind != GRIP_NOTHING) return;
    if (way->drag)
        follow_drag(self);
    else if (points_at_picture(self))
        start_drag(self);
    fly(self);
    if (self->input.wheel == 0 || (!way->drag && !points_at_picture(self))) return;
    const float factor = powf(ZOOM_PER_NOTCH, glm_clamp(self->input.wheel, -MAX_NOTCHES, MAX_NOTCHES));
    editor_camera *camera = navigation_take_camera(self);
    if (way->drag == DRAG_LOOK)
        way->speed = glm_clamp(way->speed * factor, MIN_SPEED, MAX_SPEED);
    else
        camera_zoom(camera, factor);
}
