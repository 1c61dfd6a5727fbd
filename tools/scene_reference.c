// Prints docs/scene-reference.md from the property tables. `make docs` runs it.
#include "scene/objects/types.h"
#include "scene/property/read_track.h"
#include "scene/sections/material_maps.h"
#include "scene/sections/materials.h"
#include "scene/sim/actions.h"
#include "scene/sim/inputs.h"

#include <stdio.h>

/// A table that has been printed, or soon will be, and the heading above it.
typedef struct section {
    const property_table *table;
    char *title;
} section;

typedef struct page {
    ARRAY(section) sections;
    size_t printed;
} page;

static const char INTRODUCTION[] =
    "# Scene reference\n\n"
    "Every key of a scene file. `make docs` writes this page from the reader's own tables.\n\n"
    "A colour is linear `[r, g, b]`, one number for a grey, or sRGB `\"#rrggbb\"`. A file's path is relative to the\n"
    "scene file. A value marked ~ may be a [track](#track) of keyframes, `{\"keys\": [[time, value], ...]}`.\n"
    "A track is linear, and holds its values at its ends, unless it is `smooth` or loops. A key whose value links to a "
    "table\n"
    "of its own may be `true`, for all of that table's defaults.\n";

// A nested table gets a section of its own, once, named after the first key that leads to it.
static const char *title_for(page *manual, const property *row) {
    EACH(each, manual->sections)
        if (each->table == row->table) return each->title;
    const char *outer = manual->sections.items[manual->printed - 1].title;
    char *title = manual->printed == 1 ? copy_text(row->name) : format_text("%s.%s", outer, row->name);
    PUSH(manual->sections, (section){row->table, title});
    return title;
}

static void print_link(const char *title) {
    printf("[%s](#", title);
    for (const char *letter = title; *letter; letter++)
        if (*letter != '.') putchar(*letter);
    putchar(')');
}

static void print_limits(const property *row) {
    if (row->positive)
        fputs(", above 0", stdout);
    else if (row->min > -ANY)
        printf(", from %.7g", row->min);
    if (row->max != 0) printf("%s %.8g", row->positive ? ", up to" : " to", round(row->max * 1e5) / 1e5);
}

static void print_numbers_kind(const property *row) {
    if (row->kind == PROPERTY_INT)
        fputs("whole number", stdout);
    else if (row->width == 1)
        fputs(row->when_true != 0 ? "number or boolean" : "number", stdout);
    else
        printf("%s%d numbers", row->broadcast ? "1 or " : "", row->width);
    print_limits(row);
    if (row->unit) printf(" (%s)", row->unit);
}

static void print_kind(page *manual, const property *row) {
    switch (row->kind) {
    case PROPERTY_BOOL: fputs("boolean", stdout); break;
    case PROPERTY_INT:
    case PROPERTY_NUMBERS: print_numbers_kind(row); break;
    case PROPERTY_COLOR: fputs("colour", stdout); break;
    case PROPERTY_TEXT: fputs("text", stdout); break;
    case PROPERTY_FILE: fputs("file", stdout); break;
    case PROPERTY_CHOICE:
        for (int i = 0; row->choices[i]; i++) printf("%s`%s`", i ? ", " : "", row->choices[i]);
        break;
    case PROPERTY_ARRAY:
    case PROPERTY_POINTS:
        if (row->width == 1) fputs("list of numbers", stdout);
        if (row->width > 1) printf("list of %d-number points", row->width);
        if (row->unit) printf(" (%s)", row->unit);
        break;
    case PROPERTY_LIST: fputs("list of ", stdout); break;
    case PROPERTY_JSON:
    case PROPERTY_CUSTOM: fputs(row->form ? row->form : "JSON", stdout); break;
    case PROPERTY_SECTION: break;
    }
    if (row->table) print_link(title_for(manual, row));
    if ((row->kind == PROPERTY_LIST || row->kind == PROPERTY_POINTS || row->kind == PROPERTY_ARRAY) && row->max != 0)
        printf(", up to %.0f", row->max);
    if ((row->kind == PROPERTY_NUMBERS || row->kind == PROPERTY_COLOR) && !row->fixed) fputs(" ~", stdout);
}

// Null if `initial` is the default.
static const char *default_in_words(const property *row) {
    if (row->absent) return row->absent;
    if (row->kind > PROPERTY_COLOR) return "none";
    return !is_set(row->initial[0]) || (row->kind == PROPERTY_CHOICE && row->initial[0] < 0) ? "automatic" : NULL;
}

static void print_default(const property *row) {
    if (default_in_words(row)) {
        fputs(default_in_words(row), stdout);
        return;
    }
    if (row->kind == PROPERTY_BOOL) fputs(row->initial[0] != 0 ? "true" : "false", stdout);
    if (row->kind == PROPERTY_CHOICE) printf("`%s`", row->choices[(int)row->initial[0]]);
    if (row->kind == PROPERTY_INT) printf("%.0f", row->initial[0]);
    if (row->kind != PROPERTY_NUMBERS && row->kind != PROPERTY_COLOR) return;
    for (int i = 0; i < row->width; i++) printf("%s%g", i ? ", " : row->width > 1 ? "[" : "", row->initial[i]);
    if (row->width > 1) putchar(']');
}

static void print_row(page *manual, const property *row) {
    printf("| `%s` | ", row->name);
    print_kind(manual, row);
    fputs(" | ", stdout);
    print_default(row);
    printf(" | %s |\n", row->help);
}

// The first section whose keys are exactly those from `part` on.
static const char *title_sharing(const page *manual, const property_table *part) {
    for (size_t i = 0; i + 1 < manual->printed; i++) {
        const property_table *earlier = manual->sections.items[i].table;
        if (earlier->rows == part->rows && earlier->more == part->more) return manual->sections.items[i].title;
    }
    return NULL;
}

static void print_next_section(page *manual, const char *level, const char *help) {
    section current = manual->sections.items[manual->printed++];
    printf("\n%s %s\n", level, current.title);
    if (help) printf("\n%s.\n", help);
    if (!help && current.table->shorthand) printf("\nA bare value stands for `%s`.\n", current.table->rows->name);
    for (const property_table *part = current.table; part; part = part->more) {
        const char *shared = title_sharing(manual, part);
        if (shared) {
            printf("\nIt %stakes the keys of ", part == current.table ? "" : "also ");
            print_link(shared);
            puts(".");
            return;
        }
        if (part == current.table && part->count)
            puts("\n| Key | Value | Default | Meaning |\n| --- | --- | --- | --- |");
        for (size_t i = 0; i < part->count; i++) print_row(manual, &part->rows[i]);
    }
}

static void print_section(page *manual, const char *title, const char *help, const property_table *table) {
    PUSH(manual->sections, (section){table, copy_text(title)});
    print_next_section(manual, "##", help);
    while (manual->printed < manual->sections.count) print_next_section(manual, "###", NULL);
}

static void print_commands(void) {
    puts("\n### Commands\n\nWhat `send` can tell each type. [Simulation](simulation.md#swarm) and [motion](motion.md) "
         "say what they do.\n\n| Type | Commands |\n| --- | --- |");
    for (const object_type *const *type = object_types; *type; type++) {
        if (!(*type)->commands) continue;
        fputs("| ", stdout);
        print_link((*type)->name);
        for (size_t i = 0; (*type)->commands[i]; i++) printf("%s`%s`", i ? ", " : " | ", (*type)->commands[i]);
        puts(" |");
    }
}

int main(void) {
    page manual = {0};
    fputs(INTRODUCTION, stdout);
    print_section(&manual, "scene", "The top level", &scene_table);
    property_table material_keys = material_table;
    material_keys.more = &map_table;
    print_section(&manual, "material", "An entry of `materials`, or an object's `material`", &material_keys);
    print_section(&manual, "object", "Every object has these keys, and those of its `type` below", &object_table);
    for (const object_type *const *type = object_types; *type; type++)
        print_section(&manual, (*type)->name, (*type)->help, (*type)->table);
    print_section(&manual, "action",
                  "What a key in `keys` or an entry of a replay does. It has one of `set`, `toggle` and `send`, or "
                  "else it moves the camera",
                  &action_table);
    print_commands();
    print_section(&manual, "replay",
                  "An entry of the list that `--inputs` reads. It may also hold an [action](#action)", &event_table);
    print_section(&manual, "track", "Keyframes, in place of any value that is marked ~", &track_table);
    EACH(each, manual.sections) free(each->title);
    free(manual.sections.items);
    return fflush(stdout) != 0;
}
