// Parametric, conditional, stochastic and context-sensitive L-systems, after Prusinkiewicz and Lindenmayer (1990).
#pragma once

#include "nature/expression.h"

enum {
    LSYSTEM_MAX_SYMBOLS = 2000000,
    LSYSTEM_MAX_VALUES = 4000000, ///< Parameters, over all the symbols.
    LSYSTEM_MAX_PARAMETERS = 8,   ///< Of one symbol.
    LSYSTEM_MAX_ITERATIONS = 64,
    LSYSTEM_MAX_STEPS = 100000000, ///< Rules tried and operations evaluated, in one derivation.
    LSYSTEM_MAX_TEXT_LENGTH = 65536,
};

/// One character, with `count` parameters that start at `first` in its word's list.
typedef struct lsystem_symbol {
    char letter;
    uint8_t count;
    uint32_t first;
} lsystem_symbol;

typedef ARRAY(lsystem_symbol) lsystem_symbols;

/// Symbols whose parameters are still formulas.
typedef struct lsystem_template {
    lsystem_symbols symbols;
    ARRAY(expression) formulas;
} lsystem_template;

/// The parameters of its patterns are numbered as the variables of its formulas.
typedef struct lsystem_rule {
    lsystem_symbols input, left, right;
    expression condition; ///< Empty when there is none.
    double probability;
    lsystem_template output;
} lsystem_rule;

/// All zeros is empty.
typedef struct lsystem {
    lsystem_template start;
    ARRAY(lsystem_rule) rules;
    expression_code code;
} lsystem;

/// A rule as it is written. The condition and the contexts may be null, empty or "*".
typedef struct lsystem_rule_text {
    const char *input, *output, *condition;
    /// The symbols before the input on the way from the root, and after it on its own branch. Side branches are
    /// skipped, and so are turns and scalings that the context does not name.
    const char *left, *right;
    /// The rules that match a symbol share one draw, in order: 0.3 and then 0.7 always rewrite it, one way or the
    /// other.
    double probability;
} lsystem_rule_text;

/// Its brackets are balanced.
typedef struct lsystem_word {
    lsystem_symbol *symbols;
    double *values;
    size_t count;
} lsystem_word;

/// Errors name the part and the column. Free the system even after one.
bool lsystem_set_start(lsystem *grammar, const char *text, report *report);
bool lsystem_add_rule(lsystem *grammar, const lsystem_rule_text *text, report *report);
void lsystem_free(lsystem *grammar);

/// Rewrites all symbols at once, `iterations` times. Each word is measured against the limits before it is made.
bool lsystem_derive(const lsystem *grammar, int iterations, uint64_t seed, lsystem_word *word, report *report);
void lsystem_word_free(lsystem_word *word);
