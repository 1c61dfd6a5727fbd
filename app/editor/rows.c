#include "editor/rows.h"

#include "editor/changes.h"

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
static void json_control(const setting *place, row_memory *memory) {
    char *draft = memory->draft;
    if (!widget_text_box(place->written ? json_of(place->written) : "", "JSON", draft)) return;
    json_object *value = json_tokener_parse(draft);
    setting_change(place, value || !*draft ? value : json_object_new_string(draft));
}

static void text_control(const setting *place, row_memory *memory) {
    char *draft = memory->draft;
    const char *inherited = place->written ? NULL : string_of(setting_value(place));
    if (widget_text_box(place->written ? json_object_get_string(place->written) : "", inherited ? inherited : "",
                        draft))
        setting_change(place, *draft ? json_object_new_string(draft) : NULL);
}

static void file_control(const setting *place, row_memory *memory) {
    if (widget_browse_button() && !memory->browsed) memory->browsed = setting_retain(place);
    text_control(place, memory);
}

static void boolean_control(const setting *place, row_memory *memory) {
    (void)memory;
    bool value = json_object_get_boolean(setting_value(place));
    if (widget_checkbox(&value)) setting_change(place, json_object_new_boolean(value));
}

static void integer_control(const setting *place, row_memory *memory) {
    (void)memory;
    int value = json_object_get_int(setting_value(place));
    if (widget_integer(&value, (int)fmax(limit_of(place, "minimum", -INT_MAX), -INT_MAX),
                       (int)fmin(limit_of(place, "maximum", INT_MAX), INT_MAX)))
        setting_change(place, json_object_new_int(value));
}

static void choice_control(const setting *place, row_memory *memory) {
    (void)memory;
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

static void numbers_control(const setting *place, row_memory *memory) {
    json_object *value = setting_value(place);
    if (is_keyed(value)) {
        json_control(place, memory);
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

static void section_control(const setting *place, row_memory *memory) {
    (void)memory;
    json_object *value = setting_value(place);
    bool given = value && (!is_switch(value) || json_object_get_boolean(value));
    const char *summary = string_of(setting_member(place, string_of(member_of(place->schema, "x-shorthand"))).written);
    if (!place->key && summary) widget_text(summary, true);
    if (place->key && widget_checkbox(&given))
        setting_change(place, given || !place->written ? json_object_new_boolean(given) : NULL);
}

static void list_control(const setting *place, row_memory *memory) {
    (void)memory;
    if (!widget_button("Add", true)) return;
    json_object *list = spliced(place->written, 0, 0, NULL);
    if (place->written && !is_list(place->written)) json_object_array_add(list, json_object_get(place->written));
    json_object *last = entry_of(list, length_of(list) - 1);
    json_object_array_add(list, last ? json_object_get(last) : json_object_new_object());
    setting_change(place, list);
}

// An object that has no material takes that of its nearest ancestor that has one.
static setting material_in_effect(const setting *place) {
    if (place->written || !place->holder->object || strcmp(place->key, "material") != 0) return *place;
    for (const setting *above = setting_owner(place->holder->holder); above; above = setting_owner(above->holder))
        if (member_of(above->written, "material")) return setting_member(above, "material");
    return *place;
}

static void material_control(const setting *place, row_memory *memory) {
    (void)memory;
    json_object *present = material_in_effect(place).written;
    const char *name = string_of(present);
    if (!widget_begin_choice(name ? name : place->written ? "(its own)" : present ? "(inherited)" : "(none)")) return;
    if (widget_selectable("(its own)") && !is_section(place->written)) {
        json_object *own = shallow_copy(present);
        if (name) json_object_object_add(own, "base", json_object_new_string(name));
        setting_change(place, own);
    }
    json_object *named = shallow_copy(member_of(setting_document(place)->written, "materials"));
    json_object_object_foreach(named, key, definition)
        if (definition && widget_selectable(key)) setting_change(place, json_object_new_string(key));
    json_object_put(named);
    widget_end_choice();
}

// A material's name leads to the shared definition, so that is what gets edited. Only one that a part defines needs the
// part to be copied.
static void material_rows(const setting *place, row_memory *memory) {
    setting surface = material_in_effect(place), root = setting_root(place->work);
    const char *name = string_of(surface.written);
    if (!member_of(member_of(root.written, "materials"), name)) root = *setting_document(place);
    json_object_get(root.written);
    const setting named = setting_member(&root, "materials");
    if (name) surface = setting_member(&named, name);
    surface.schema = workspace_definition(place->work, "material");
    if (surface.written && surface.holder != place->holder)
        widget_text(name ? "Shared with all that use this name" : "Shared with the object that it comes from", true);
    if (surface.written) show_groups(&surface, material_groups, "", memory);
    json_object_put(root.written);
}

static void section_rows(const setting *place, row_memory *memory) {
    if (place->schema == workspace_definition(place->work, "material"))
        show_groups(place, material_groups, "", memory);
    else
        show_rows(place, "", memory);
}

static void list_rows(const setting *place, row_memory *memory) {
    for (size_t i = 0; i < setting_length(place); i++) {
        setting entry = setting_entry(place, i);
        show_row(&entry, memory);
    }
}

typedef struct row_kind {
    const char *name;
    void (*control)(const setting *place, row_memory *memory);
    void (*rows)(const setting *place, row_memory *memory); ///< Null if it does not unfold.
} row_kind;

static const row_kind kinds[] = {
    {"boolean", boolean_control, NULL},
    {"integer", integer_control, NULL},
    {"numbers", numbers_control, NULL},
    {"color", numbers_control, NULL},
    {"choice", choice_control, NULL},
    {"text", text_control, NULL},
    {"file", file_control, NULL},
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

void show_row(const setting *place, row_memory *memory) {
    const row_kind *kind = NULL;
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (is_kind(place, kinds[i].name)) kind = &kinds[i];
    if (!kind) return;
    char label[LABEL_SIZE], help[HELP_SIZE];
    describe(place, label, help);
    bool open = false, written = place->written != NULL,
         is_named = place->schema == workspace_definition(place->work, "material");
    const bool has_value = is_kind(place, "material") ? material_in_effect(place).written != NULL : written;
    const bool is_in_list = !place->key || (!place->holder->key && place->holder->holder && !place->holder->object);
    if (kind->rows)
        open = widget_begin_folding_row(label, help, !written,
                                        !is_named && !is_in_list && (has_value || !place->holder->holder));
    else
        widget_begin_row(label, help, !written);
    if (!is_named) kind->control(place, memory);
    if (widget_end_row(written)) setting_change(place, NULL);
    if (!open) return;
    widget_begin_fold(label);
    kind->rows(place, memory);
    widget_end_node();
}

static bool is_grouped(const char *key, const key_group *groups) {
    while (groups && groups->keys && !is_among(key, groups->keys)) groups++;
    return groups && groups->keys;
}

static void show_ungrouped(const setting *section, const key_group *groups, const char *left_out, row_memory *memory) {
    json_object_object_foreach(member_of(section->schema, "properties"), key, schema) {
        if (!schema || is_among(key, left_out) || is_grouped(key, groups) || !key_applies(section, key)) continue;
        const setting place = setting_member(section, key);
        show_row(&place, memory);
    }
}

void show_rows(const setting *section, const char *left_out, row_memory *memory) {
    show_ungrouped(section, NULL, left_out, memory);
}

// Without `memory` it shows nothing. Returns 0 if none of the keys applies, 2 if one is written, and else 1.
static int visit_keys(const setting *section, const char *keys, row_memory *memory) {
    int found = 0;
    for (size_t length; (length = strcspn(keys, " ")); keys += length + (keys[length] == ' ')) {
        char key[LABEL_SIZE];
        snprintf(key, sizeof key, "%.*s", (int)length, keys);
        const setting place = setting_member(section, key);
        if (!key_applies(section, key)) continue;
        found = place.written || found == 2 ? 2 : 1;
        if (memory) show_row(&place, memory);
    }
    return found;
}

void show_keys(const setting *section, const char *keys, row_memory *memory) { visit_keys(section, keys, memory); }

void show_groups(const setting *section, const key_group *groups, const char *left_out, row_memory *memory) {
    show_ungrouped(section, groups, left_out, memory);
    for (const key_group *group = groups; group->keys; group++) {
        const int found = visit_keys(section, group->keys, NULL);
        if (!found || !widget_begin_group(group->title, found == 2 || group == groups)) continue;
        show_keys(section, group->keys, memory);
        widget_end_group();
    }
}
