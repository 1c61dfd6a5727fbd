// Reads an L-system's rules from text.
#include "nature/lsystem.h"

/// Reads either a template, whose parameters are formulas, or a pattern, whose parameters are new names.
typedef struct word_reader {
    text_cursor cursor;
    expression_scope *scope;
    expression_code *code;
    lsystem_template *output; ///< Null for a pattern.
    report *report;
} word_reader;

static bool is_absent(const char *text) {
    text_cursor cursor = {text, text};
    return !text || (cursor_accept(&cursor, "*"), !cursor_peek(&cursor));
}

static bool check_length(const char *text, report *report) {
    return strlen(text) <= LSYSTEM_MAX_TEXT_LENGTH ||
           FAIL(report, "longer than the limit of %d characters", LSYSTEM_MAX_TEXT_LENGTH);
}

static bool read_parameter(word_reader *reader) {
    if (!reader->output) return expression_declare(&reader->cursor, reader->scope, reader->report);
    expression formula;
    if (!expression_compile(&reader->cursor, reader->scope, reader->code, &formula, reader->report)) return false;
    PUSH(reader->output->formulas, formula);
    return true;
}

static bool read_parameters(word_reader *reader, lsystem_symbol *symbol) {
    text_cursor *cursor = &reader->cursor;
    symbol->first = reader->output ? (uint32_t)reader->output->formulas.count : (uint32_t)reader->scope->count;
    bool round = cursor_accept(cursor, "(");
    if (!round && !cursor_accept(cursor, "{")) return true;
    do {
        if (symbol->count++ == LSYSTEM_MAX_PARAMETERS)
            return cursor_fail(cursor, "too many parameters for one symbol", reader->report);
        if (!read_parameter(reader)) return false;
    } while (cursor_accept(cursor, ","));
    return cursor_accept(cursor, round ? ")" : "}") ||
           cursor_fail(cursor, round ? "expected ')'" : "expected '}'", reader->report);
}

static bool read_word(word_reader *reader, lsystem_symbols *symbols) {
    text_cursor *cursor = &reader->cursor;
    if (!check_length(cursor->line, reader->report)) return false;
    int depth = 0;
    for (char letter = cursor_peek(cursor); letter; letter = cursor_peek(cursor)) {
        bool bracket = letter == '[' || letter == ']';
        if (letter < '!' || letter > '~' || strchr("(){},", letter))
            return cursor_fail(cursor, "expected a symbol", reader->report);
        if (bracket && !reader->output) return cursor_fail(cursor, "a bracket cannot be matched", reader->report);
        depth += (letter == '[') - (letter == ']');
        if (depth < 0) return cursor_fail(cursor, "this ']' closes nothing", reader->report);
        cursor->at++;
        lsystem_symbol symbol = {.letter = letter};
        if (!bracket && !read_parameters(reader, &symbol)) return false;
        PUSH(*symbols, symbol);
    }
    return depth == 0 || cursor_fail(cursor, "expected ']'", reader->report);
}

static bool read_pattern(const char *text, expression_scope *scope, lsystem_symbols *pattern, report *report) {
    return read_word(&(word_reader){{text, text}, scope, NULL, NULL, report}, pattern);
}

static bool read_template(const char *text, expression_scope *scope, expression_code *code, lsystem_template *output,
                          report *report) {
    return read_word(&(word_reader){{text, text}, scope, code, output, report}, &output->symbols);
}

static bool read_condition(const char *text, const expression_scope *scope, expression_code *code,
                           expression *condition, report *report) {
    text_cursor cursor = {text, text};
    if (!check_length(text, report) || !expression_compile(&cursor, scope, code, condition, report)) return false;
    return !cursor_peek(&cursor) || cursor_fail(&cursor, "expected an operator", report);
}

bool lsystem_set_start(lsystem *grammar, const char *text, report *report) {
    expression_scope scope = {0};
    return read_template(text, &scope, &grammar->code, &grammar->start, report) || FAIL_WITHIN(report, "Start");
}

bool lsystem_add_rule(lsystem *grammar, const lsystem_rule_text *text, report *report) {
    PUSH(grammar->rules, (lsystem_rule){.probability = text->probability});
    lsystem_rule *rule = &grammar->rules.items[grammar->rules.count - 1];
    expression_scope scope = {0};
    if (!read_pattern(text->input, &scope, &rule->input, report)) return FAIL_WITHIN(report, "Input");
    if (rule->input.count != 1) return FAIL(report, "Input: column 1: expected exactly one symbol");
    if (!is_absent(text->left) && !read_pattern(text->left, &scope, &rule->left, report))
        return FAIL_WITHIN(report, "Left Context");
    if (!is_absent(text->right) && !read_pattern(text->right, &scope, &rule->right, report))
        return FAIL_WITHIN(report, "Right Context");
    if (!is_absent(text->condition) &&
        !read_condition(text->condition, &scope, &grammar->code, &rule->condition, report))
        return FAIL_WITHIN(report, "Condition");
    return read_template(text->output, &scope, &grammar->code, &rule->output, report) || FAIL_WITHIN(report, "Output");
}

static void free_template(lsystem_template *output) {
    free(output->symbols.items);
    free(output->formulas.items);
}

void lsystem_free(lsystem *grammar) {
    EACH(rule, grammar->rules) {
        free(rule->input.items);
        free(rule->left.items);
        free(rule->right.items);
        free_template(&rule->output);
    }
    free_template(&grammar->start);
    free(grammar->rules.items);
    free(grammar->code.items);
    *grammar = (lsystem){0};
}
