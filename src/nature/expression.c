#include "nature/expression.h"

#include <assert.h>

// clang-format off
enum {
    NUMBER, VARIABLE,
    NEGATE, NOT, SINE, COSINE, ROOT, ABSOLUTE, FLOOR, // These take one operand, and the rest two.
    OR, AND, EQUAL, UNEQUAL, AT_MOST, AT_LEAST, LESS, MORE,
    ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER, POWER, SMALLER, LARGER, RANDOM,
};
// clang-format on

enum { PREFIX_RANK = 6 };

static const struct {
    const char *text;
    int operation, rank;
} operators[] = {
    {"||", OR, 1},       {"&&", AND, 2},   {"==", EQUAL, 3},    {"!=", UNEQUAL, 3}, {"<=", AT_MOST, 3},
    {">=", AT_LEAST, 3}, {"<", LESS, 3},   {">", MORE, 3},      {"+", ADD, 4},      {"-", SUBTRACT, 4},
    {"*", MULTIPLY, 5},  {"/", DIVIDE, 5}, {"%", REMAINDER, 5}, {"^", POWER, 7},
};

static const struct {
    const char *name;
    int operation;
} functions[] = {{"sin", SINE},    {"cos", COSINE},  {"sqrt", ROOT},  {"abs", ABSOLUTE},
                 {"floor", FLOOR}, {"min", SMALLER}, {"max", LARGER}, {"rand", RANDOM}};

typedef struct compiler {
    text_cursor *cursor;
    const expression_scope *scope;
    expression_code *code;
    report *report;
    int depth; ///< Each level leaves at most one value waiting, so this also bounds the machine's stack.
} compiler;

static bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
static bool is_letter(char letter) { return ((letter | 32) >= 'a' && (letter | 32) <= 'z') || letter == '_'; }

char cursor_peek(text_cursor *cursor) {
    cursor->at += strspn(cursor->at, " \t\r\n");
    return *cursor->at;
}

bool cursor_accept(text_cursor *cursor, const char *text) {
    if (!cursor_peek(cursor) || strncmp(cursor->at, text, strlen(text)) != 0) return false;
    cursor->at += strlen(text);
    return true;
}

bool cursor_fail(const text_cursor *cursor, const char *cause, report *report) {
    const bool foreign = (unsigned char)*cursor->at > 127;
    return FAIL(report, "column %td: %s%s", cursor->at - cursor->line + 1, cause,
                foreign ? ", but this character is not ASCII: is it a typographic dash or space?" : "");
}

static size_t name_length(text_cursor *cursor) {
    if (!is_letter(cursor_peek(cursor))) return 0;
    size_t length = 1;
    while (is_letter(cursor->at[length]) || is_digit(cursor->at[length])) length++;
    return length;
}

static int find_variable(const expression_scope *scope, const char *name, size_t length) {
    for (int i = 0; i < scope->count; i++)
        if (scope->names[i].length == length && memcmp(scope->names[i].start, name, length) == 0) return i;
    return -1;
}

bool expression_declare(text_cursor *cursor, expression_scope *scope, report *report) {
    size_t length = name_length(cursor);
    if (!length) return cursor_fail(cursor, "expected a parameter's name", report);
    if (find_variable(scope, cursor->at, length) >= 0)
        return cursor_fail(cursor, "this name is already in use", report);
    if (scope->count == EXPRESSION_MAX_VARIABLES) return cursor_fail(cursor, "too many parameters in one rule", report);
    scope->names[scope->count].start = cursor->at;
    scope->names[scope->count++].length = length;
    cursor->at += length;
    return true;
}

static bool emit(compiler *state, expression_step step) {
    PUSH(*state->code, step);
    return true;
}

static bool expect_closing(compiler *state) {
    return cursor_accept(state->cursor, ")") || cursor_fail(state->cursor, "expected ')'", state->report);
}

/// Digits are gathered as a whole number and scaled once, so that 0.1 here is the same double as 0.1 in C.
static bool compile_number(compiler *state) {
    const char *at = state->cursor->at;
    double digits = 0, exponent = 0;
    for (; is_digit(*at); at++) digits = digits * 10 + (*at - '0');
    if (*at == '.')
        for (at++; is_digit(*at); at++, exponent--) digits = digits * 10 + (*at - '0');
    if ((*at | 32) == 'e' && is_digit(at[1 + (at[1] == '-' || at[1] == '+')])) {
        double sign = at[1] == '-' ? -1 : 1, written = 0;
        for (at += is_digit(at[1]) ? 1 : 2; is_digit(*at); at++) written = written * 10 + (*at - '0');
        exponent += sign * written;
    }
    double number = exponent < 0 ? digits / pow(10, -exponent) : digits * pow(10, exponent);
    if (!isfinite(number)) return cursor_fail(state->cursor, "this number is too large", state->report);
    state->cursor->at = at;
    return emit(state, (expression_step){.operation = NUMBER, .number = number});
}

static bool compile_from_rank(compiler *state, int rank);

static bool compile_call(compiler *state, int operation) {
    if (!cursor_accept(state->cursor, "(")) return cursor_fail(state->cursor, "expected '('", state->report);
    if (!compile_from_rank(state, 0)) return false;
    if (operation > FLOOR) {
        if (!cursor_accept(state->cursor, ",")) return cursor_fail(state->cursor, "expected ','", state->report);
        if (!compile_from_rank(state, 0)) return false;
    }
    return expect_closing(state) && emit(state, (expression_step){.operation = operation});
}

static bool compile_name(compiler *state, size_t length) {
    const char *name = state->cursor->at;
    int variable = find_variable(state->scope, name, length);
    state->cursor->at += length;
    if (variable >= 0) return emit(state, (expression_step){.operation = VARIABLE, .variable = variable});
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (strlen(functions[i].name) == length && memcmp(functions[i].name, name, length) == 0)
            return compile_call(state, functions[i].operation);
    return FAIL(state->report, "column %td: unknown name '%.*s'", name - state->cursor->line + 1,
                length < 40 ? (int)length : 40, name);
}

static bool compile_operand(compiler *state) {
    text_cursor *cursor = state->cursor;
    char next = cursor_peek(cursor);
    if (is_digit(next) || (next == '.' && is_digit(cursor->at[1]))) return compile_number(state);
    if (is_letter(next)) return compile_name(state, name_length(cursor));
    if (cursor_accept(cursor, "(")) return compile_from_rank(state, 0) && expect_closing(state);
    if (next != '-' && next != '+' && next != '!') return cursor_fail(cursor, "expected a value", state->report);
    cursor->at++;
    if (!compile_from_rank(state, PREFIX_RANK)) return false;
    return next == '+' || emit(state, (expression_step){.operation = next == '-' ? NEGATE : NOT});
}

/// Precedence climbing: reads an operand, then every operator that binds at least as tightly as `rank`.
static bool compile_from_rank(compiler *state, int rank) {
    if (++state->depth >= EXPRESSION_MAX_DEPTH) return cursor_fail(state->cursor, "nested too deeply", state->report);
    if (!compile_operand(state)) return false;
    for (size_t i = 0; i < COUNT_OF(operators);) {
        if (operators[i].rank < rank || !cursor_accept(state->cursor, operators[i].text)) {
            i++;
            continue;
        }
        int operation = operators[i].operation;
        if (!compile_from_rank(state, operators[i].rank + (operation != POWER))) return false;
        emit(state, (expression_step){.operation = operation});
        i = 0;
    }
    state->depth--;
    return true;
}

bool expression_compile(text_cursor *cursor, const expression_scope *scope, expression_code *code, expression *formula,
                        report *report) {
    compiler state = {cursor, scope, code, report, 0};
    formula->first = code->count;
    bool compiled = compile_from_rank(&state, 0);
    formula->count = code->count - formula->first;
    return compiled;
}

static double apply(int operation, double a, double b, random_stream *random) {
    switch (operation) {
    case NEGATE: return -a;
    case NOT: return a == 0;
    case SINE: return sin(a);
    case COSINE: return cos(a);
    case ROOT: return sqrt(a);
    case ABSOLUTE: return fabs(a);
    case FLOOR: return floor(a);
    case OR: return a != 0 || b != 0;
    case AND: return a != 0 && b != 0;
    case EQUAL: return a == b;
    case UNEQUAL: return a != b;
    case AT_MOST: return a <= b;
    case AT_LEAST: return a >= b;
    case LESS: return a < b;
    case MORE: return a > b;
    case ADD: return a + b;
    case SUBTRACT: return a - b;
    case MULTIPLY: return a * b;
    case DIVIDE: return a / b;
    case REMAINDER: return fmod(a, b);
    case POWER: return pow(a, b);
    case SMALLER: return fmin(a, b);
    case LARGER: return fmax(a, b);
    default: return a + (b - a) * random_unit(random);
    }
}

double expression_evaluate(const expression_code *code, expression formula, const double *variables,
                           random_stream *random) {
    assert(formula.first + formula.count <= code->count);
    double waiting[EXPRESSION_MAX_DEPTH + 1] = {0}, top = 0;
    int count = 0;
    for (size_t i = 0; i < formula.count; i++) {
        const expression_step *step = &code->items[formula.first + i];
        if (step->operation <= VARIABLE) {
            waiting[count++] = top;
            top = step->operation == NUMBER ? step->number : variables[step->variable];
        } else if (step->operation <= FLOOR) {
            top = apply(step->operation, top, 0, random);
        } else if (count > 0) {
            top = apply(step->operation, waiting[--count], top, random);
        }
    }
    return top;
}
