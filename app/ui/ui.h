// Dear ImGui behind a C interface: its input, its frames, and the few kinds of text that the window shows.
//
// Its units are the window's pixels, and its key numbers are GLFW's.
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

#include "ui/window.h"

void ui_create(void);
void ui_destroy(void);
/// Sizes the font and the style, and gives the font's picture to the renderer. Call it outside a frame.
bool ui_set_scale(float scale, dio_renderer *renderer, dio_error *error);

/// ImGui sees only the state at the start of a frame, so give each event a frame of its own.
void ui_take_event(const event *happened);
void ui_begin_frame(int width, int height, double elapsed_seconds);
void ui_end_frame(void);
/// What the last frame drew, and whether that differs from the last call's. Valid until the next call.
const dio_overlay *ui_overlays(size_t *count, bool *changed);

/// Whether a widget has the use of it, so that the scene should not.
bool ui_wants_pointer(void);
bool ui_wants_keys(void);
/// Whether this frame's event pressed it. Letters follow the keyboard's layout.
bool ui_key_pressed(int key);
/// Whether the key at that place on a US keyboard is down, and did not go down for a shortcut or for typing.
bool ui_key_held(int key);

typedef enum ui_tone { UI_PLAIN, UI_FAINT, UI_HEADING, UI_ALARM } ui_tone;

/// A box that fits its text and takes no input. `x` and `y` place it: 0 at the left or top, 1 at the right or bottom.
void ui_begin_card(const char *id, float x, float y);
void ui_end_card(void);
/// Long text wraps.
void ui_card_text(ui_tone tone, const char *text);
/// A line of a table of keys.
void ui_card_key(const char *key, const char *meaning);
/// `fraction` runs from 0 to 1.
void ui_card_progress_bar(float fraction);

#ifdef __cplusplus
}
#endif
