// The Dear ImGui widgets that the editor uses, behind a C interface. Lengths are in pixels.
//
// A `begin` that returns true needs its `end`. A control returns true when the user has changed its value.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { WIDGET_TEXT_SIZE = 16384 };

/// Key numbers that are not a capital letter's or a digit's own code.
enum {
    WIDGET_KEY_ESCAPE = 256,
    WIDGET_KEY_ENTER = 257,
    WIDGET_KEY_DELETE = 261,
    WIDGET_KEY_HOME = 268,
    WIDGET_KEY_PAD_0 = 320, ///< The keypad's other digits follow it.
};
enum { WIDGET_LEFT, WIDGET_RIGHT, WIDGET_MIDDLE, WIDGET_BUTTON_COUNT };

typedef struct widget_input {
    float x, y;
    bool pressed[WIDGET_BUTTON_COUNT], down[WIDGET_BUTTON_COUNT];
    bool doubled; ///< That press of the left button was the second of a double click.
    float wheel;  ///< In notches.
    bool control, shift, alt;
    bool over_panel;
    bool busy; ///< A control is being dragged or typed in, or a popup is open.
    bool held; ///< Only the former.
} widget_input;

widget_input widget_read_input(void);
bool widget_key_pressed(int key);
/// By its place on a US keyboard.
bool widget_key_held(int key);
float widget_font_size(void);

// Containers

bool widget_begin_menu_bar(void);
void widget_end_menu_bar(void);
float widget_menu_bar_height(void);
bool widget_begin_menu(const char *label, bool enabled);
void widget_end_menu(void);
/// `shortcut` and `help` may be null.
bool widget_menu_item(const char *label, const char *shortcut, const char *help, bool ticked, bool enabled);
/// A menu at the pointer, which shows from the frame in which it `opens` until something is clicked.
bool widget_begin_context_menu(bool opens);
void widget_end_context_menu(void);
void widget_begin_panel(const char *id, float x, float y, float width, float height);
void widget_end_panel(void);
/// A height of 0 fills the panel.
void widget_begin_scroll(const char *id, float height);
void widget_end_scroll(void);
/// A box in the middle that blocks everything else, for as long as it is begun in every frame.
void widget_begin_dialog(const char *title);
void widget_end_dialog(bool closing);
/// A heading that folds away what follows it.
bool widget_begin_group(const char *title, bool starts_open);
void widget_end_group(void);
/// Keeps apart controls that have the same label.
void widget_push_id(const char *id);
void widget_pop_id(void);
void widget_same_line(void);
void widget_separator(void);

// Plain controls

void widget_text(const char *text, bool faint);
void widget_alarm(const char *text);
bool widget_button(const char *label, bool enabled);
/// One of `count` buttons that share a line, of which one is lit.
void widget_segments(const char *const *labels, int count, int *chosen);
bool widget_selectable(const char *label);
/// A line of a list of names. Returns how often it was clicked: 0, 1, or 2 for a double click.
int widget_list_entry(const char *name, bool selected);
bool widget_switch(const char *label, bool *value);
/// Returns whether Enter was pressed.
bool widget_name_box(char *text, size_t size, const char *hint, bool take_focus);
void widget_tooltip(const char *text);

typedef struct widget_node {
    const char *key; ///< Keeps it apart from its siblings.
    const char *label, *note;
    bool selected, has_children, faint, in_part;
    bool opens, scrolls; ///< Opens it, and scrolls to it.
} widget_node;

/// How the pointer stands to a line of a tree.
typedef struct widget_touch {
    bool hovered; ///< Also during a drag, but not where a click would fold it.
    float height; ///< From 0 at its top to 1 at its bottom.
} widget_touch;

/// Returns whether its children follow, and then needs widget_end_node.
bool widget_begin_node(const widget_node *node, widget_touch *touch);
void widget_end_node(void);
/// Draws a frame round the last line, between two such heights.
void widget_mark_line(float from, float to);
/// The rest of a list, and at least one line of it. Returns whether the pointer is there.
bool widget_empty_space(void);

// Rows: a label, then one control, then widget_end_row.

void widget_begin_row(const char *label, const char *help, bool faint);
/// The same with an arrow. Returns whether it is open.
bool widget_begin_folding_row(const char *label, const char *help, bool faint, bool starts_open);
/// Indents the rows under an open one, up to widget_end_node.
void widget_begin_fold(const char *label);
/// Returns whether the row's reset button was pressed.
bool widget_end_row(bool can_reset);

typedef struct widget_range {
    float min, max, step; ///< `step` is for each pixel of dragging.
    const char *format;   ///< As printf takes it.
} widget_range;

/// Put it before the control. Returns whether it was pressed.
bool widget_browse_button(void);
bool widget_checkbox(bool *value);
bool widget_numbers(float *numbers, int count, const widget_range *range);
bool widget_integer(int *number, int min, int max);
/// Leaves room for a further control on its line.
bool widget_swatch(float srgb[3]);
bool widget_begin_choice(const char *current);
void widget_end_choice(void);
/// True once the user has finished typing; `draft` then holds the text. All boxes can share one draft.
bool widget_text_box(const char *current, const char *hint, char draft[WIDGET_TEXT_SIZE]);

// Drawing over the picture and under the panels. Colours are 0xRRGGBBAA.

/// Nothing is drawn outside this box until widget_end_drawing.
void widget_begin_drawing(float left, float top, float right, float bottom);
void widget_end_drawing(void);
/// `points` holds x and y in turn.
void widget_draw_line(const float *points, int count, uint32_t color, float thickness);
void widget_draw_shape(const float *points, int count, uint32_t color);
void widget_draw_disc(float x, float y, float radius, uint32_t color);

#ifdef __cplusplus
}
#endif
