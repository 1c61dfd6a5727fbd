#include "view/scene_keys.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <assert.h>
#include <ctype.h>
#include <stdio.h>

// By its place on a US keyboard, so that W A S D lie together in every layout. Null if scenes have no name for it.
static const char *scene_key_name(int key, char spelled[8]) {
    static const char *const names[MAX_KEY_CODES] = {[GLFW_KEY_UP] = "up",
                                                     [GLFW_KEY_DOWN] = "down",
                                                     [GLFW_KEY_LEFT] = "left",
                                                     [GLFW_KEY_RIGHT] = "right",
                                                     [GLFW_KEY_SPACE] = "space",
                                                     [GLFW_KEY_LEFT_SHIFT] = "shift",
                                                     [GLFW_KEY_RIGHT_SHIFT] = "shift",
                                                     [GLFW_KEY_LEFT_CONTROL] = "ctrl",
                                                     [GLFW_KEY_RIGHT_CONTROL] = "ctrl",
                                                     [GLFW_KEY_LEFT_ALT] = "alt",
                                                     [GLFW_KEY_RIGHT_ALT] = "alt",
                                                     [GLFW_KEY_ENTER] = "enter",
                                                     [GLFW_KEY_BACKSPACE] = "backspace",
                                                     [GLFW_KEY_DELETE] = "delete",
                                                     [GLFW_KEY_INSERT] = "insert",
                                                     [GLFW_KEY_END] = "end",
                                                     [GLFW_KEY_PAGE_UP] = "page_up",
                                                     [GLFW_KEY_PAGE_DOWN] = "page_down",
                                                     [GLFW_KEY_F6] = "f6",
                                                     [GLFW_KEY_F7] = "f7",
                                                     [GLFW_KEY_F8] = "f8",
                                                     [GLFW_KEY_F10] = "f10"};
    if (key <= GLFW_KEY_SPACE || key > GLFW_KEY_GRAVE_ACCENT) return names[key];
    snprintf(spelled, 8, "%c", tolower(key)); // These keys' codes are ASCII.
    return spelled;
}

void scene_keys_give(viewer *viewer, int key, bool down) {
    assert(key >= 0 && key < MAX_KEY_CODES);
    char spelled[8];
    const char *name = scene_key_name(key, spelled);
    if (!name || !viewer->scene || viewer->controls.given[key] == down) return;
    viewer->controls.given[key] = down;
    dio_error error;
    viewer_check(viewer, (down ? dio_scene_press : dio_scene_release)(viewer->scene, name, &error), &error);
}

void scene_keys_release_lost(viewer *viewer) {
    for (int key = 0; key < MAX_KEY_CODES; key++)
        if (!viewer->controls.held[key]) scene_keys_give(viewer, key, false);
}
