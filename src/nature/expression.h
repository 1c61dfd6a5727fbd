// The formulas in L-system rules, compiled to steps for a stack machine.
//
// From loosest to tightest: `||`, `&&`, `== != < <= > >=`, `+ -`, `* / %`, the prefixes `- + !`, and `^` for powers.
// The functions are sin, cos, sqrt, abs, floor, min, max and rand(low, high). True is 1 and false is 0.
#pragma once

#include "base/memory.h"
#include "base/random.h"

enum { EXPRESSION_MAX_VARIABLES = 24, EXPRESSION_MAX_DEPTH = 64 };

/// A place in a line of text.
typedef struct text_cursor {
    const char *line, *at;
} text_cursor;

/// The names that a formula may use. They point into text that must outlive the compiling.
typedef struct expression_scope {
    struct {
        const char *start;
        size_t length;
    } names[EXPRESSION_MAX_VARIABLES];
    int count;
} expression_scope;

typedef struct expression_step {
    int operation, variable;
    double number;
} expression_step;

/// Holds the steps of any number of formulas.
typedef ARRAY(expression_step) expression_code;

typedef struct expression {
    size_t first, count;
} expression;

/// Skips spaces, and returns the character that follows them.
char cursor_peek(text_cursor *cursor);
/// Skips spaces, then `text` if it comes next.
bool cursor_accept(text_cursor *cursor, const char *text);
/// Fails with "column C: CAUSE".
bool cursor_fail(const text_cursor *cursor, const char *cause, report *report);

/// Reads a new variable's name into `scope`.
bool expression_declare(text_cursor *cursor, expression_scope *scope, report *report);
/// Reads one formula and stops at the first character that cannot continue it.
bool expression_compile(text_cursor *cursor, const expression_scope *scope, expression_code *code, expression *formula,
                        report *report);
/// `variables` are in the scope's order.
double expression_evaluate(const expression_code *code, expression formula, const double *variables,
                           random_stream *random);
