// All the state of an open window, which the files of this folder share.
#pragma once

#include "editor/editor.h"
#include "options.h"
#include "view/loader.h"
#include "view/pacer.h"
#include "view/viewer.h"
#include "view/watch.h"
#include "view/window.h"

typedef enum display_mode { SHOW_PICTURE, SHOW_WIREFRAME, SHOW_DEPTH, SHOW_NORMALS, SHOW_IDS, SHOW_COUNT } display_mode;

enum { MAX_KEY_CODES = 512 };

typedef struct controls {
    bool held[MAX_KEY_CODES], given[MAX_KEY_CODES]; ///< Down; and down as far as the scene knows.
    float x, y;                                     ///< The pointer.
    bool dragging;
    int drag_button;
} controls;

typedef struct notice {
    char text[sizeof(dio_error)];
    bool alarming;
    double seconds_left;
} notice;

typedef struct help {
    bool visible;
    bool flies, follows, walks, drives; ///< Which of the built-in controls the scene answers.
} help;

typedef struct session {
    viewer view; ///< First, so that a pointer to it is also one to the session.
    const options *chosen;
    window *window;
    editor *editor;
    dio_speakers *speakers;
    double time; ///< The scene's.
    int status;  ///< The program's exit status.

    loader *loading; ///< Null unless a scene is on its way.
    load_progress progress;
    bool arrived; ///< Its first picture, which compiles shaders, is yet to be announced.
    watch watched;
    dio_error load_error; ///< Empty if the last load succeeded.
    bool saved_elsewhere; ///< The input is no longer the file that the scene was read from.
    bool recording;

    controls controls;
    pacer pacer;
    display_mode mode;
    help help;
    bool shows_frame_time;
    notice notice;
    bool exposed; ///< The system has lost what the window showed.
} session;

// input.c

/// Call after the interface's frame, which has first claim on the event.
void input_handle(session *open, const event *happened);
/// Tells the scene of the keys that were let go while it was being reloaded.
void input_release_lost_keys(session *open);
/// Lists the window's own keys on the current card.
void input_list_keys(void);

// cards.c

/// Adds the help, the frame time and all messages to the interface's frame.
void cards_show(session *open);

// help.c

void help_toggle(session *open);
void help_show(session *open);

// scenes.c

/// Starts to load a file or a world. The present scene stays until that succeeds.
void scenes_open(session *open, const char *input);
void scenes_reload(session *open);
/// Writes the file that --record names, if this scene is the one that it is for.
void scenes_save_recording(session *open);
/// Takes up a scene that has arrived, and reloads one whose files have changed. Call it outside the interface's frame.
void scenes_update(session *open);
/// Waits for a reload, saves the recording and stops watching.
void scenes_close(session *open);
/// Returns `ok`. If it is false, shows the error.
bool scenes_check(session *open, bool ok, const dio_error *error);

// screenshot.c

/// Writes the next free diorama-N.png in the working folder.
void screenshot_take(session *open);
