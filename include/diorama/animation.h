// A model's animation clips, and its nodes and joints.
#ifndef DIORAMA_ANIMATION_H
#define DIORAMA_ANIMATION_H

#include "scene.h"

/// All zeros loops the clip from its beginning, at once.
typedef struct dio_play_options {
    float fade;   ///< How many seconds the cross-fade from what was playing takes.
    float offset; ///< How many seconds into the clip it starts.
    float speed;  ///< 0 means 1. Below 0 it runs backward.
    bool once;    ///< It holds its last pose instead of looping.
    bool paused;  ///< Its speed is 0.
} dio_play_options;

/// Plays a model's clip from the scene's current time on, by adding to the object's `cues`. A null `clip` is the rest
/// pose. A clip that is looping already just carries on, at the new speed, so you may call this in every frame.
DIO_API bool dio_object_play(dio_scene *scene, dio_handle object, const char *clip, const dio_play_options *options,
                             dio_error *error);

typedef struct dio_playback {
    const char *clip; ///< Null at rest. Valid until the scene changes.
    float seconds, duration;
    bool finished; ///< It was played once, and has reached its end.
} dio_playback;

/// The clip that a model started last.
DIO_API bool dio_object_playback(dio_scene *scene, dio_handle object, dio_playback *playback, dio_error *error);

typedef struct dio_node {
    const char *name;    ///< May be empty. Valid until the scene changes.
    int parent;          ///< An index, or -1.
    bool joint;          ///< It moves a skin.
    float transform[16]; ///< Into the world now, for the object's first copy, column by column.
} dio_node;

/// One of the nodes of a model or a character, from index 0 until false. To make an object follow one, add it as a
/// child, with the node's name as its `attach`.
DIO_API bool dio_object_node(dio_scene *scene, dio_handle object, int index, dio_node *node);
/// The index of its first node of that name, or -1.
DIO_API int dio_object_find_node(dio_scene *scene, dio_handle object, const char *name);

#endif
