// Keys, commands and camera moves. What is done at the scene's current time joins its inputs, so going back and forward
// again repeats it.
#ifndef DIORAMA_INPUT_H
#define DIORAMA_INPUT_H

#include "scene.h"

/// Replaces the inputs with a replay file's, as --inputs takes it, and goes to time 0.
DIO_API bool dio_scene_load_inputs(dio_scene *scene, const char *path, dio_error *error);
/// Writes all the inputs so far as such a file, whole or not at all.
DIO_API bool dio_scene_save_inputs(const dio_scene *scene, const char *path, dio_error *error);
/// `key` is a name such as "w", "up" or "shift". Each press runs the key's actions, so leave out auto-repeats.
DIO_API bool dio_scene_press(dio_scene *scene, const char *key, dio_error *error);
/// Lets go of the key, which is held until then.
DIO_API bool dio_scene_release(dio_scene *scene, const char *key, dio_error *error);
/// Gives the object named `to` a command, such as a swarm's "die".
DIO_API bool dio_scene_send(dio_scene *scene, const char *command, const char *to, dio_error *error);

// These move the camera as its controller sees fit: `orbit` circles its target, `fly` turns on the spot, and `follow`
// circles what it follows and does not pan.

/// Turns the view, in degrees.
DIO_API bool dio_scene_look(dio_scene *scene, float right, float up, dio_error *error);
/// Slides the camera, in heights of the picture.
DIO_API bool dio_scene_pan(dio_scene *scene, float right, float up, dio_error *error);
/// A `factor` of 2 goes twice as near.
DIO_API bool dio_scene_zoom(dio_scene *scene, float factor, dio_error *error);
/// Fills the picture with the object of that name, or with everything if it is null. `follow` goes back to its start.
DIO_API bool dio_scene_fit(dio_scene *scene, const char *name, dio_error *error);

#endif
