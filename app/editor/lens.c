#include "editor/lens.h"

lens lens_of(const dio_scene *scene, float width, float height) {
    dio_camera camera = dio_scene_camera(scene, width / height);
    bool orthographic = camera.orthographic > 0;
    return (lens){.eye = column_of(camera.pose, 3),
                  .right = column_of(camera.pose, 0),
                  .up = column_of(camera.pose, 1),
                  .forward = glms_vec3_negate(column_of(camera.pose, 2)),
                  .centre = {{width / 2, height / 2}},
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
