#include "editor/rows.h"

#include "editor/widgets.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>

enum { LABEL_SIZE = 256, HELP_SIZE = 1024 };

static double limit_of(const setting *place, const char *keyword, double otherwise) {
    json_object *limit = member_of(place->schema, keyword);
    return limit ? json_object_get_double(limit) : otherwise;
}

static bool is_kind(const setting *place, const char *kind) {
    return is_string(member_of(place->schema, "x-kind"), kind);
}

// Any value can be typed as JSON. What does not parse counts as text, as it does for -D.
static void json_control(const setting *place, char *draft) {
    if (!widget_text_box(place->written ? json_of(place->written) : "", "JSON", draft)) return;
    json_object *value = json_tokener_parse(draft);
    setting_change(place, value || !*draft ? value : json_object_new_string(draft));
}

static void text_control(const setting *place, char *draft) {
    const char *hint = is_kind(place, "file") ? "a file" : "";
    if (widget_text_box(place->written ? json_object_get_string(place->written) : "", hint, draft))
        setting_change(place, *draft ? json_object_new_string(draft) : NULL);
}

static void boolean_control(const setting *place, char *draft) {
    (void)draft;
    bool value = json_object_get_boolean(setting_value(place));
    if (widget_checkbox(&value)) setting_change(place, json_object_new_boolean(value));
}

static void integer_control(const setting *place, char *draft) {
    (void)draft;
    int value = json_object_get_int(setting_value(place));
    if (widget_integer(&value, (int)fmax(limit_of(place, "minimum", -INT_MAX), -INT_MAX),
                       (int)fmin(limit_of(place, "maximum", INT_MAX), INT_MAX)))
        setting_change(place, json_object_new_int(value));
}

static void choice_control(const setting *place, char *draft) {
    (void)draft;
    json_object *value = setting_value(place), *choices = member_of(place->schema, "enum");
    if (!widget_begin_choice(value ? json_object_get_string(value) : "")) return;
    for (size_t i = 0; string_of(entry_of(choices, i)); i++)
        if (widget_selectable(string_of(entry_of(choices, i))))
            setting_change(place, json_object_get(entry_of(choices, i)));
    widget_end_choice();
}

/// How far a control stays above a minimum that is itself not allowed.
static const float EXCLUSIVE_MARGIN = 1e-4f;
/// From here on, three significant digits would print with an exponent.
static const float MIN_PRINTED_WHOLE = 999.5f;
/// A range this narrow holds a weight or a factor, whose scale is 1 whatever its default.
static const float NARROW_RANGE = 4;

// Dragging goes by a fraction of the range if that is narrow, and else by a fraction of the value.
static widget_range range_of(const setting *place, const float *numbers, int count) {
    float min = (float)limit_of(place, "minimum", limit_of(place, "exclusiveMinimum", -FLT_MAX));
    if (member_of(place->schema, "exclusiveMinimum")) min += EXCLUSIVE_MARGIN;
    widget_range range = {min, (float)limit_of(place, "maximum", FLT_MAX), 0, count > 1 ? "%.3g" : "%.4g"};
    float largest = 0, usual = fabsf((float)limit_of(place, "default", 0));
    for (int i = 0; i < count; i++) largest = fmaxf(largest, fabsf(numbers[i]));
    if (largest >= MIN_PRINTED_WHOLE) range.format = "%.0f";
    range.step = fmaxf(largest, usual > 0 ? usual / 2 : 1) / 200;
    if (is_kind(place, "color") || range.max - range.min <= NARROW_RANGE) range.step = fmaxf(largest, 1) / 250;
    if (is_string(member_of(place->schema, "x-unit"), "degrees")) range.step = 0.25f;
    return range;
}

static void numbers_control(const setting *place, char *draft) {
    json_object *value = setting_value(place);
    if (is_keyed(value)) {
        json_control(place, draft);
        return;
    }
    bool is_color = is_kind(place, "color"), changed = false;
    int count = (int)limit_of(place, "minItems", 1);
    float start = is_color ? 0.5f : 0, numbers[3] = {start, start, start};
    numbers_read(member_of(place->schema, "default"), numbers, count);
    numbers_read(value, numbers, count);
    if (is_switch(value)) numbers[0] = json_object_get_boolean(value) ? (float)limit_of(place, "x-true", 1) : 0;
    if (is_color) { // The swatch picks the hue of a light that is brighter than white, and keeps its strength.
        float strength = fmaxf(fmaxf(numbers[0], numbers[1]), fmaxf(numbers[2], 1)), srgb[3];
        for (int i = 0; i < 3; i++) srgb[i] = srgb_from_light(numbers[i] / strength);
        changed = widget_swatch(srgb);
        for (int i = 0; changed && i < 3; i++) numbers[i] = light_from_srgb(srgb[i]) * strength;
    }
    widget_range range = range_of(place, numbers, count);
    if (is_color && strcmp(range.format, "%.3g") == 0) range.format = "%.2f";
    if (!value) range.format = "auto";
    if (widget_numbers(numbers, count, &range) || changed) setting_change(place, numbers_value(numbers, count));
}

static void section_control(const setting *place, char *draft) {
    (void)draft;
    json_object *value = setting_value(place);
    bool given = value && (!is_switch(value) || json_object_get_boolean(value));
    if (place->key && widget_checkbox(&given))
        setting_change(place, given || !place->written ? json_object_new_boolean(given) : NULL);
}

static void list_control(const setting *place, char *draft) {
    (void)draft;
    if (!widget_button("Add", true)) return;
    json_object *list = spliced(place->written, 0, 0, NULL);
    if (place->written && !is_list(place->written)) json_object_array_add(list, json_object_get(place->written));
    json_object *last = entry_of(list, length_of(list) - 1);
    json_object_array_add(list, last ? json_object_get(last) : json_object_new_object());
    setting_change(place, list);
}

static void material_control(const setting *place, char *draft) {
    (void)draft;
    const char *name = string_of(place->written);
    if (!widget_begin_choice(name ? name : place->written ? "(its own)" : "(none)")) return;
    if (widget_selectable("(its own)") && !is_section(place->written)) {
        json_object *own = json_object_new_object();
        if (name) json_object_object_add(own, "base", json_object_new_string(name));
        setting_change(place, own);
    }
    json_object *named = shallow_copy(member_of(place->work->document, "materials"));
    json_object_object_foreach(named, key, definition)
        if (definition && widget_selectable(key)) setting_change(place, json_object_new_string(key));
    json_object_put(named);
    widget_end_choice();
}

// A material's name leads to the shared definition, so that is what gets edited.
static void material_rows(const setting *place, char *draft) {
    const setting *root = place;
    while (root->holder) root = root->holder;
    setting named = setting_member(root, "materials"), surface = *place;
    if (string_of(place->written)) surface = setting_member(&named, string_of(place->written));
    surface.schema = workspace_definition(place->work, "material");
    if (string_of(place->written)) widget_text("Shared with all that use this name", true);
    if (surface.written) show_rows(&surface, NULL, draft);
}

static void section_rows(const setting *place, char *draft) { show_rows(place, NULL, draft); }

static void list_rows(const setting *place, char *draft) {
    for (size_t i = 0; i < setting_length(place); i++) {
        setting entry = setting_entry(place, i);
        show_row(&entry, draft);
    }
}

typedef struct row_kind {
    const char *name;
    void (*control)(const setting *place, char *draft);
    void (*rows)(const setting *place, char *draft); ///< Null if it does not unfold.
} row_kind;

static const row_kind kinds[] = {
    {"boolean", boolean_control, NULL},
    {"integer", integer_control, NULL},
    {"numbers", numbers_control, NULL},
    {"color", numbers_control, NULL},
    {"choice", choice_control, NULL},
    {"text", text_control, NULL},
    {"file", text_control, NULL},
    {"json", json_control, NULL},
    {"section", section_control, section_rows},
    {"list", list_control, list_rows},
    {"material", material_control, material_rows},
};

static void describe(const setting *place, char label[LABEL_SIZE], char help[HELP_SIZE]) {
    const char *meaning = string_of(member_of(place->schema, "description"));
    const char *unit = string_of(member_of(place->schema, "x-unit"));
    if (place->key)
        snprintf(label, LABEL_SIZE, "%s", place->key);
    else
        snprintf(label, LABEL_SIZE, "%zu", place->index);
    snprintf(help, HELP_SIZE, "%s%s%s%s%s%s", label, unit ? " (" : "", unit ? unit : "", unit ? ")" : "",
             meaning ? "\n" : "", meaning ? meaning : "");
}

void show_row(const setting *place, char *draft) {
    const row_kind *kind = NULL;
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (is_kind(place, kinds[i].name)) kind = &kinds[i];
    if (!kind) return;
    char label[LABEL_SIZE], help[HELP_SIZE];
    describe(place, label, help);
    bool open = false, written = place->written != NULL,
         is_named = place->schema == workspace_definition(place->work, "material");
    if (kind->rows)
        open = widget_begin_folding_row(label, help, !written, !is_named && (written || !place->holder->holder));
    else
        widget_begin_row(label, help, !written);
    if (!is_named) kind->control(place, draft);
    if (widget_end_row(written)) setting_change(place, NULL);
    if (!open) return;
    widget_begin_fold(label);
    kind->rows(place, draft);
    widget_end_node();
}

void show_rows(const setting *section, const char *const *left_out, char *draft) {
    json_object_object_foreach(member_of(section->schema, "properties"), key, schema) {
        bool shown = schema != NULL;
        for (const char *const *name = left_out; name && *name; name++) shown &= strcmp(*name, key) != 0;
        setting place = setting_member(section, key);
        if (shown) show_row(&place, draft);
    }
}
