// Rewrites an L-system's words.
#include "nature/lsystem.h"

enum { NONE = -1 };

/// What one iteration knows about a symbol: its neighbours on its path through the tree, and the rule it takes.
typedef struct symbol_plan {
    int32_t before, after, rule;
} symbol_plan;

typedef struct derivation {
    const lsystem *grammar;
    lsystem_word word, next;
    size_t next_value_count, steps;
    symbol_plan *plans;
    double variables[EXPRESSION_MAX_VARIABLES];
    random_stream random;
    report *report;
} derivation;

/// Links each symbol to its neighbours past side branches. An opening bracket's `after` chains the open brackets.
static void link_neighbours(const lsystem_word *word, symbol_plan *plans) {
    int32_t last = NONE, open = NONE;
    bool branch_starts = false;
    for (int32_t i = 0; i < (int32_t)word->count; i++) {
        plans[i] = (symbol_plan){last, NONE, NONE};
        if (word->symbols[i].letter == '[') {
            plans[i].after = open;
            plans[i].rule = branch_starts; // Kept here until the bracket closes.
            open = i;
            branch_starts = true;
        } else if (word->symbols[i].letter == ']' && open != NONE) {
            last = plans[open].before;
            branch_starts = plans[open].rule;
            plans[open].rule = NONE;
            open = plans[open].after;
        } else {
            if (last != NONE && !branch_starts) plans[last].after = i;
            last = i;
            branch_starts = false;
        }
    }
}

static bool bind_symbol(derivation *state, lsystem_symbol pattern, int32_t index) {
    lsystem_symbol symbol = state->word.symbols[index];
    if (symbol.letter != pattern.letter || symbol.count != pattern.count) return false;
    for (int i = 0; i < symbol.count; i++) state->variables[pattern.first + i] = state->word.values[symbol.first + i];
    return true;
}

static bool is_skipped(char letter, char wanted) { return letter != wanted && strchr("+-^&\\/|$~T!\"", letter); }

static bool bind_context(derivation *state, const lsystem_symbols *context, int32_t index, bool leftward) {
    for (size_t i = 0; i < context->count; i++) {
        lsystem_symbol pattern = context->items[leftward ? context->count - 1 - i : i];
        do {
            index = leftward ? state->plans[index].before : state->plans[index].after;
            state->steps++;
        } while (index != NONE && is_skipped(state->word.symbols[index].letter, pattern.letter));
        if (index == NONE || !bind_symbol(state, pattern, index)) return false;
    }
    return true;
}

static bool bind_rule(derivation *state, const lsystem_rule *rule, int32_t index) {
    return bind_symbol(state, rule->input.items[0], index) && bind_context(state, &rule->left, index, true) &&
           bind_context(state, &rule->right, index, false);
}

static double evaluate(derivation *state, expression formula) {
    state->steps += formula.count + 4;
    return expression_evaluate(&state->grammar->code, formula, state->variables, &state->random);
}

static int32_t choose_rule(derivation *state, int32_t index) {
    double draw = -1;
    for (size_t i = 0; i < state->grammar->rules.count && ++state->steps <= LSYSTEM_MAX_STEPS; i++) {
        const lsystem_rule *rule = &state->grammar->rules.items[i];
        if (!bind_rule(state, rule, index) || (rule->condition.count && evaluate(state, rule->condition) == 0))
            continue;
        if (draw < 0) draw = random_unit(&state->random);
        draw -= rule->probability;
        if (draw < 0) return (int32_t)i;
    }
    return NONE;
}

static bool check_steps(const derivation *state) {
    return state->steps <= LSYSTEM_MAX_STEPS ||
           FAIL(state->report, "rewriting takes more than the limit of %d steps", LSYSTEM_MAX_STEPS);
}

static bool start_next_word(derivation *state, size_t symbols, size_t values) {
    if (symbols > LSYSTEM_MAX_SYMBOLS)
        return FAIL(state->report, "%zu symbols are past the limit of %d", symbols, LSYSTEM_MAX_SYMBOLS);
    if (values > LSYSTEM_MAX_VALUES)
        return FAIL(state->report, "%zu parameters are past the limit of %d", values, LSYSTEM_MAX_VALUES);
    state->next.symbols = try_allocate(symbols, sizeof(lsystem_symbol), state->report);
    state->next.values = try_allocate(values, sizeof(double), state->report);
    state->next_value_count = 0;
    return state->next.symbols && state->next.values;
}

/// Returns where the symbol's parameters go.
static double *append_symbol(derivation *state, lsystem_symbol symbol) {
    symbol.first = (uint32_t)state->next_value_count;
    state->next.symbols[state->next.count++] = symbol;
    state->next_value_count += symbol.count;
    return state->next.values + symbol.first;
}

static bool append_template(derivation *state, const lsystem_template *output) {
    for (size_t at = 0; at < output->symbols.count; at++) {
        const lsystem_symbol *symbol = &output->symbols.items[at];
        double *values = append_symbol(state, *symbol);
        for (int i = 0; i < symbol->count; i++) {
            values[i] = evaluate(state, output->formulas.items[symbol->first + i]);
            if (!isfinite(values[i]))
                return FAIL(state->report, "a parameter of '%c' is not a finite number", symbol->letter);
        }
    }
    return check_steps(state);
}

static void take_next_word(derivation *state) {
    lsystem_word_free(&state->word);
    state->word = state->next;
    state->next = (lsystem_word){0};
}

static bool rewrite(derivation *state) {
    const lsystem_word *word = &state->word;
    const lsystem_rule *rules = state->grammar->rules.items;
    link_neighbours(word, state->plans);
    size_t symbols = 0, values = 0;
    for (int32_t i = 0; i < (int32_t)word->count; i++) {
        int32_t rule = state->plans[i].rule = choose_rule(state, i);
        symbols += rule == NONE ? 1 : rules[rule].output.symbols.count;
        values += rule == NONE ? word->symbols[i].count : rules[rule].output.formulas.count;
    }
    if (!check_steps(state) || !start_next_word(state, symbols, values)) return false;
    for (int32_t i = 0; i < (int32_t)word->count; i++) {
        lsystem_symbol symbol = word->symbols[i];
        int32_t rule = state->plans[i].rule;
        if (rule == NONE)
            memcpy(append_symbol(state, symbol), word->values + symbol.first, symbol.count * sizeof(double));
        else if (!bind_rule(state, &rules[rule], i) || !append_template(state, &rules[rule].output))
            return FAIL_WITHIN(state->report, "rule %d", rule + 1);
    }
    return true;
}

bool lsystem_derive(const lsystem *grammar, int iterations, uint64_t seed, lsystem_word *word, report *report) {
    *word = (lsystem_word){0};
    if (iterations > LSYSTEM_MAX_ITERATIONS)
        return FAIL(report, "%d iterations are past the limit of %d", iterations, LSYSTEM_MAX_ITERATIONS);
    derivation state = {.grammar = grammar, .random = random_start(seed, hash_text(0, "rewriting")), .report = report};
    bool fine = start_next_word(&state, grammar->start.symbols.count, grammar->start.formulas.count) &&
                (append_template(&state, &grammar->start) || FAIL_WITHIN(report, "Start"));
    for (int i = 1; fine && i <= iterations; i++) {
        take_next_word(&state);
        state.plans = try_allocate(state.word.count, sizeof(symbol_plan), report);
        fine = (state.plans && rewrite(&state)) || FAIL_WITHIN(report, "iteration %d", i);
        free(state.plans);
    }
    lsystem_word_free(&state.word);
    if (!fine) lsystem_word_free(&state.next);
    *word = state.next;
    return fine;
}

void lsystem_word_free(lsystem_word *word) {
    free(word->symbols);
    free(word->values);
    *word = (lsystem_word){0};
}
