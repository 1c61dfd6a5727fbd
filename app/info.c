// diorama info
#include "commands.h"
#include "stage.h"

#include <json.h>
#include <stdio.h>
#include <string.h>

static void print_value(json_object *value) {
    if (json_object_is_type(value, json_type_double)) {
        printf("%.5g", json_object_get_double(value));
    } else if (json_object_is_type(value, json_type_array)) {
        putchar('[');
        for (size_t i = 0; i < json_object_array_length(value); i++) {
            if (i) fputs(", ", stdout);
            print_value(json_object_array_get_idx(value, i));
        }
        putchar(']');
    } else { // As JSON, so that a name's control characters cannot reach the terminal.
        fputs(json_object_to_json_string_ext(value, JSON_C_TO_STRING_NOSLASHESCAPE), stdout);
    }
}

static void print_object(json_object *entry) {
    printf("%6d  %-12s", json_object_get_int(json_object_object_get(entry, "id")),
           json_object_get_string(json_object_object_get(entry, "type")));
    json_object_object_foreach(entry, key, value) {
        bool is_plain = json_object_is_type(value, json_type_array)
                            ? json_object_array_length(value) == 0
                            : json_object_get_boolean(value) == (strcmp(key, "visible") == 0);
        if (is_plain || strcmp(key, "id") == 0 || strcmp(key, "type") == 0) continue;
        printf("  %s ", key);
        print_value(value);
    }
    putchar('\n');
}

static void print_summary(const char *description) {
    json_object *root = json_tokener_parse(description);
    json_object *bounds = json_object_object_get(root, "bounds"), *objects = json_object_object_get(root, "objects");
    printf("triangles  %s\n", json_object_get_string(json_object_object_get(root, "triangles")));
    json_object *points = json_object_object_get(root, "points");
    if (json_object_get_int64(points) > 0) printf("points     %s\n", json_object_get_string(points));
    printf("lights     %s\nbounds     ", json_object_get_string(json_object_object_get(root, "lights")));
    print_value(json_object_object_get(bounds, "min"));
    fputs(" to ", stdout);
    print_value(json_object_object_get(bounds, "max"));
    printf("\nobjects    %zu\n", json_object_array_length(objects));
    for (size_t i = 0; i < json_object_array_length(objects); i++) print_object(json_object_array_get_idx(objects, i));
    json_object_put(root);
}

// With several inputs, each gets a heading, or as JSON one line that names it.
static void print_description(const options *chosen, const char *description) {
    const bool is_one = chosen->input_list.count == 1 && !chosen->input_list.has_folder;
    json_object *name = json_object_new_string(chosen->input);
    const char *quoted = json_object_to_json_string_ext(name, JSON_C_TO_STRING_NOSLASHESCAPE);
    if (chosen->json && is_one) {
        puts(description);
    } else if (chosen->json) {
        printf("{ \"input\": %s,%s\n", quoted, description + 1);
    } else {
        if (!is_one) printf("input      %s\n", quoted);
        print_summary(description);
        if (!is_one) putchar('\n');
    }
    json_object_put(name);
}

static bool describe_input(const options *chosen) {
    dio_scene *scene = load_scene(chosen);
    if (!scene) return false;
    dio_error error;
    const bool ok = dio_scene_set_time(scene, chosen->time, &error);
    if (ok)
        print_description(chosen, dio_scene_describe(scene));
    else
        fail_with(&error);
    dio_scene_destroy(scene);
    return ok;
}

int command_info(const options *chosen) {
    options each = *chosen;
    long failures = 0;
    for (long i = 0; i < chosen->input_list.count; i++) {
        each.input = chosen->input_list.items[i].path;
        failures += !describe_input(&each);
    }
    return finish_inputs(failures, chosen->input_list.count);
}
