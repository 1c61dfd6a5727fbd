#include "editor/lens.h"

lens lens_of(dio_camera camera, pixel_box area) {
    const float height = area.max.y - area.min.y;
    bool orthographic = camera.orthographic > 0;
    return (lens){.eye = column_of(camera.pose, 3),
                  .right = column_of(camera.pose, 0),
                  .up = column_of(camera.pose, 1),
                  .forward = glms_vec3_negate(column_of(camera.pose, 2)),
                  .centre = glms_vec2_lerp(area.min, area.max, 0.5f),
                  .pixel_size = (orthographic ? camera.orthographic : 2 * tanf(glm_rad(camera.fov) / 2)) / height,
                  .orthographic = orthographic};
}

ray lens_ray(const lens *view, vec2s pixel) {
    vec3s across = along(glms_vec3_scale(view->right, (pixel.x - view->centre.x) * view->pixel_size), view->up,
                         (view->centre.y - pixel.y) * view->pixel_size);
    if (view->orthographic) return (ray){glms_vec3_add(view->eye, across), view->forward};
    return (ray){view->eye, glms_vec3_normalize(glms_vec3_add(view->forward, across))};
}

float lens_pixel_size(const lens *view, vec3s point) {
    return view->pixel_size * (view->orthographic ? 1 : glms_vec3_dot(glms_vec3_sub(point, view->eye), view->forward));
}

bool lens_project(const lens *view, vec3s point, vec2s *pixel) {
    vec3s offset = glms_vec3_sub(point, view->eye);
    float size = lens_pixel_size(view, point);
    if (!(size > 0)) return false;
    *pixel = (vec2s){{view->centre.x + glms_vec3_dot(offset, view->right) / size,
                      view->centre.y - glms_vec3_dot(offset, view->up) / size}};
    return true;
}

bool lens_project_segment(const lens *view, vec3s from, vec3s to, vec2s pixels[2]) {
    const float first = lens_pixel_size(view, from), second = lens_pixel_size(view, to);
    const float least = fmaxf(first, second) / 100; // Any nearer, and the pixel would be too far out to draw to.
    if (!(least > 0)) return false;
    const vec3s cut = glms_vec3_lerp(from, to, (least - first) / (second - first));
    return lens_project(view, first < least ? cut : from, &pixels[0]) &&
           lens_project(view, second < least ? cut : to, &pixels[1]);
}
