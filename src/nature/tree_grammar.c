#include "nature/tree_grammar.h"

#include "base/text.h"

#define FIELD(name) offsetof(tree_grammar, name)

static const struct {
    const char *key;
    size_t offset;
    double initial, low, high;
} numbers[] = {
    {"branchRadius", FIELD(radius), 0.08, 0, 1000},
    {"branchStep", FIELD(step), 0.4, 0, 1000},
    {"branchAngle", FIELD(angle), 0.6, -1000, 1000},
    {"branchThicknessRatio", FIELD(radius_ratio), 0.87, 0, 100},
    {"branchStepRatio", FIELD(step_ratio), 0.85, 0, 100},
    {"minRadius", FIELD(min_radius), 0.03, 0, 1000},
    {"maxLeafRadius", FIELD(max_leaf_radius), 0.13, 0, 1000},
    {"leafLength", FIELD(leaf_length), 0.6, 0, 1000},
    {"leafWidth", FIELD(leaf_width), 0.35, 0, 1000},
    {"leafDensity", FIELD(leaf_density), 8, 0, 10000},
    {"leafAngle", FIELD(leaf_angle), 0.95, 0, 3.15},
};

const char *tree_grammar_key(size_t index) {
    static const char *const others[] = {"LSystem", "iterations", "Turtle", "leafTextureFile", "woodTextureFile"};
    if (index < COUNT_OF(others)) return others[index];
    return index - COUNT_OF(others) < COUNT_OF(numbers) ? numbers[index - COUNT_OF(others)].key : NULL;
}

static const json_object *find_member(const json_object *object, const char *key) {
    json_object_object_foreach(object, name, value) {
        if (text_equal_any_case(name, key)) return value;
    }
    return NULL;
}

/// `keys` ends with null.
static bool check_object(const json_object *object, const char *const *keys, report *report) {
    if (!json_object_is_type(object, json_type_object)) return FAIL(report, "expected an object");
    for (const struct lh_entry *entry = lh_table_head(json_object_get_object(object)); entry; entry = entry->next) {
        suggestion best = {.word = lh_entry_k(entry)};
        const char *const *key = keys;
        for (; *key && !text_equal_any_case(*key, best.word); key++) suggestion_offer(&best, *key);
        if (!*key && !report_warning(report, "unknown key \"%s\" in a tree's grammar; the nearest is \"%s\"", best.word,
                                     best.nearest))
            return false;
    }
    return true;
}

/// Like `read_text`, it leaves the result alone when the key is absent.
static bool read_number(const json_object *object, const char *key, double low, double high, double *number,
                        report *report) {
    const json_object *value = find_member(object, key);
    if (!value || (json_number(value, number) && *number >= low && *number <= high)) return true;
    return FAIL(report, "%s: expected a number from %g to %g", key, low, high);
}

static bool read_text(const json_object *object, const char *key, const char **text, report *report) {
    const json_object *value = find_member(object, key);
    if (value) *text = json_text(value);
    return !value || *text || FAIL(report, "%s: expected text", key);
}

static bool read_rule(const json_object *object, lsystem *system, report *report) {
    static const char *const keys[] = {"Input",        "Output",        "Condition", "Probability",
                                       "Left Context", "Right Context", NULL};
    lsystem_rule_text text = {.probability = 1};
    if (!check_object(object, keys, report) || !read_text(object, "Input", &text.input, report) ||
        !read_text(object, "Output", &text.output, report) ||
        !read_text(object, "Condition", &text.condition, report) ||
        !read_text(object, "Left Context", &text.left, report) ||
        !read_text(object, "Right Context", &text.right, report) ||
        !read_number(object, "Probability", 0, 1, &text.probability, report))
        return false;
    if (!text.input || !text.output) return FAIL(report, "\"%s\" is missing", text.input ? "Output" : "Input");
    return lsystem_add_rule(system, &text, report);
}

static bool read_system(const json_object *object, lsystem *system, report *report) {
    static const char *const keys[] = {"Start", "Rules", NULL};
    if (!object) return FAIL(report, "\"LSystem\" is missing");
    const char *start = NULL;
    if (!check_object(object, keys, report) || !read_text(object, "Start", &start, report))
        return FAIL_WITHIN(report, "LSystem");
    if (!start) return FAIL(report, "LSystem: \"Start\" is missing");
    if (!lsystem_set_start(system, start, report)) return false;
    const json_object *rules = find_member(object, "Rules");
    if (rules && !json_object_is_type(rules, json_type_array)) return FAIL(report, "Rules: expected a list");
    for (size_t i = 0; i < json_count(rules); i++)
        if (!read_rule(json_object_array_get_idx(rules, i), system, report))
            return FAIL_WITHIN(report, "rule %zu", i + 1);
    return true;
}

static bool read_start(const json_object *object, float3 *start, report *report) {
    static const char *const keys[] = {"x", "y", "z", NULL};
    if (!check_object(object, keys, report)) return false;
    for (int axis = 0; axis < 3; axis++) {
        double coordinate = 0;
        if (!read_number(object, keys[axis], -1e6, 1e6, &coordinate, report)) return false;
        start->at[axis] = (float)coordinate;
    }
    return true;
}

static bool read_file_name(const json_object *object, const char *key, char **name, report *report) {
    const char *text = NULL;
    if (!read_text(object, key, &text, report)) return false;
    if (text && *text) *name = copy_text(text);
    return true;
}

static bool read_grammar(const json_object *object, tree_grammar *grammar, report *report) {
    if (!json_object_is_type(object, json_type_object)) return FAIL(report, "a tree's grammar must be an object");
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        double number = numbers[i].initial;
        if (!read_number(object, numbers[i].key, numbers[i].low, numbers[i].high, &number, report)) return false;
        memcpy((char *)grammar + numbers[i].offset, &number, sizeof number);
    }
    double iterations = 5;
    if (!read_number(object, "iterations", 0, LSYSTEM_MAX_ITERATIONS, &iterations, report)) return false;
    if (iterations != floor(iterations)) return FAIL(report, "iterations: expected a whole number");
    grammar->iterations = (int)iterations;
    const json_object *turtle = find_member(object, "Turtle");
    if (turtle && !read_start(turtle, &grammar->start, report)) return FAIL_WITHIN(report, "Turtle");
    return read_file_name(object, "leafTextureFile", &grammar->leaf_texture, report) &&
           read_file_name(object, "woodTextureFile", &grammar->wood_texture, report) &&
           read_system(find_member(object, "LSystem"), &grammar->system, report);
}

tree_grammar *tree_grammar_read(const json_object *object, report *report) {
    tree_grammar *grammar = NEW(tree_grammar);
    if (read_grammar(object, grammar, report)) return grammar;
    tree_grammar_destroy(grammar);
    return NULL;
}

void tree_grammar_destroy(tree_grammar *grammar) {
    if (!grammar) return;
    lsystem_free(&grammar->system);
    free(grammar->leaf_texture);
    free(grammar->wood_texture);
    free(grammar);
}
