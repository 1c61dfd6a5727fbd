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
enum { WIDGET_KEY_ESCAPE = 256, WIDGET_KEY_ENTER = 257, WIDGET_KEY_DELETE = 261 };

typedef struct widget_input {
    float x, y;
    bool pressed, down; ///< The left button.
    bool control, shift;
    bool over_panel;
    bool busy; ///< A control is being dragged or typed in, or a popup is open.
    bool held; ///< Only the former.
} widget_input;

widget_input widget_read_input(void);
bool widget_key_pressed(int key);
float widget_font_size(void);

// Containers

bool widget_begin_menu_bar(void);
/// Returns its height.
float widget_end_menu_bar(void);
bool widget_begin_menu(const char *label);
void widget_end_menu(void);
/// `shortcut` and `help` may be null.
bool widget_menu_item(const char *label, const char *shortcut, const char *help, bool enabled);
void widget_begin_panel(const char *id, float x, float y, float width, float height);
void widget_end_panel(void);
/// A height of 0 fills the panel.
void widget_begin_scroll(const char *id, float height);
void widget_end_scroll(void);
/// A box in the middle that blocks everything else, for as long as it is begun in every frame.
void widget_begin_dialog(const char *title);
void widget_end_dialog(bool closing);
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
/// Returns whether Enter was pressed.
bool widget_name_box(char *text, size_t size, bool take_focus);

typedef struct widget_node {
    const char *label, *note;
    bool selected, has_children, faint;
    bool reveal; ///< Opens it, or if it is selected scrolls to it.
} widget_node;

/// Returns whether its children follow, and then needs widget_end_node.
bool widget_begin_node(unsigned id, const widget_node *node, bool *clicked);
void widget_end_node(void);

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

/// `points` holds x and y in turn.
void widget_draw_line(const float *points, int count, uint32_t color, float thickness);
void widget_draw_shape(const float *points, int count, uint32_t color);
void widget_draw_disc(float x, float y, float radius, uint32_t color);

#ifdef __cplusplus
}
#endif
