#include "support/support.h"

#include "nature/lsystem.h"

/// The derived word as text, or the error. To be freed. `rules` ends with an empty one.
static char *derive(const char *start, const lsystem_rule_text *rules, int iterations, uint64_t seed) {
    report report = {0};
    lsystem grammar = {0};
    lsystem_word word = {0};
    bool fine = lsystem_set_start(&grammar, start, &report);
    for (; fine && rules->input; rules++) {
        lsystem_rule_text rule = *rules;
        if (rule.probability == 0) rule.probability = 1;
        fine = lsystem_add_rule(&grammar, &rule, &report);
    }
    if (fine) lsystem_derive(&grammar, iterations, seed, &word, &report);
    text_builder text = {0};
    text_append(&text, "%s", report.error);
    for (size_t i = 0; i < word.count; i++) {
        lsystem_symbol symbol = word.symbols[i];
        text_append(&text, "%c", symbol.letter);
        for (int k = 0; k < symbol.count; k++)
            text_append(&text, "%c%g%s", k ? ',' : '(', word.values[symbol.first + k],
                        k + 1 == symbol.count ? ")" : "");
    }
    lsystem_word_free(&word);
    lsystem_free(&grammar);
    return text.items;
}

static void assert_derives(const char *start, const lsystem_rule_text *rules, int iterations, const char *expected) {
    char *text = derive(start, rules, iterations, 1);
    assert_string_equal(text, expected);
    free(text);
}

#define RULES(...) ((const lsystem_rule_text[]){__VA_ARGS__, {0}})
#define RULE(from, ...) \
    { .input = (from), .output = __VA_ARGS__ }

static const lsystem_rule_text no_rules[1];

TEST(all_symbols_are_rewritten_at_once) {
    assert_derives("A", RULES(RULE("A", "AB"), RULE("B", "A")), 5, "ABAABABAABAAB");
    assert_derives("A+B", RULES(RULE("+", "+C+"), RULE("B", "")), 1, "A+C+");
}

TEST(formulas_follow_the_usual_precedence) {
    assert_derives("A(1 + 2 * 3, 8 / 4 / 2, 5 - 2 - 1, -2 ^ 2, 2 ^ 3 ^ 2, 7 % 4, 1.5e2, .25)", no_rules, 0,
                   "A(7,1,2,-4,512,3,150,0.25)");
    assert_derives("A{1 || 0 && 0, 1 < 2 == 1, !3, 2 >= 2, 1 != 1, max(sqrt(9), abs(-2)), min(floor(1.9), cos(0) + 1)}",
                   no_rules, 0, "A(1,1,0,1,0,3,1)");
}

TEST(the_first_rule_with_the_right_parameters_and_condition_is_used) {
    assert_derives("A(1)A(5)A(1,2)A",
                   RULES(RULE("A(x)", "B(x * 2)", .condition = "x > 2"), RULE("A{x}", "C"), RULE("A(x, y)", "D(y, x)")),
                   1, "CB(10)D(2,1)A");
}

TEST(contexts_skip_branches_and_turns) {
    assert_derives("B[+A]A[-A]A", RULES(RULE("A", "B", .left = "B")), 1, "B[+B]B[-A]A");
    assert_derives("A[B]A[[C]C]+B[A]B", RULES(RULE("A", "X", .right = "B")), 1, "A[B]X[[C]C]+B[A]B");
    assert_derives("A[[C]B]", RULES(RULE("A", "X", .right = "B")), 1, "A[[C]B]");
    assert_derives("B+A B-A", RULES(RULE("A", "X", .left = "B+")), 1, "B+XB-A");
    assert_derives("P(1)[Z]Q(2)A(3)/R(4)", RULES(RULE("A(c)", "A(a, b, c, d)", .left = "P(a)Q(b)", .right = "R(d)")), 1,
                   "P(1)[Z]Q(2)A(1,2,3,4)/R(4)");
}

TEST(probabilities_are_shares_of_one_seeded_draw) {
    const lsystem_rule_text *rules =
        RULES(RULE("A(n)", "A(n - 1)A(n - 1)", .condition = "n > 0"), RULE("A(n)", "x", .probability = 0.25),
              RULE("A(n)", "y", .probability = 0.75));
    char *first = derive("A(12)", rules, 13, 1), *again = derive("A(12)", rules, 13, 1);
    char *other = derive("A(12)", rules, 13, 2);
    assert_int_equal(strspn(first, "xy"), 4096);
    int rare = 0;
    for (const char *at = first; *at; at++) rare += *at == 'x';
    ASSERT_NEAR(rare, 1024, 100);
    assert_string_equal(first, again);
    assert_string_not_equal(first, other);
    free(first);
    free(again);
    free(other);
}

TEST(errors_give_the_column) {
    assert_derives("F(1", no_rules, 0, "Start: column 4: expected ')'");
    assert_derives(
        "F(1\u20132)", no_rules, 0,
        "Start: column 4: expected ')', but this character is not ASCII: is it a typographic dash or space?");
    assert_derives("F]", no_rules, 0, "Start: column 2: this ']' closes nothing");
    assert_derives("A", RULES(RULE("A(x)", "F(x * y)")), 1, "Output: column 7: unknown name 'y'");
    assert_derives("A", RULES(RULE("A(x)", "[F")), 1, "Output: column 3: expected ']'");
    assert_derives("A", RULES(RULE("A(x)", "F", .condition = "x = 1")), 1, "Condition: column 3: expected an operator");
    assert_derives("A(0)", RULES(RULE("A(x)", "F(1 / x)")), 1,
                   "iteration 1: rule 1: a parameter of 'F' is not a finite number");
    char deep[200] = "F";
    memset(deep + 1, '(', sizeof deep - 2);
    assert_derives(deep, no_rules, 0, "Start: column 66: nested too deeply");
}

TEST(growth_is_limited) {
    assert_derives("A", RULES(RULE("A", "AAAAAAAAAAAAAAAAAAAA")), 9,
                   "iteration 5: 3200000 symbols are past the limit of 2000000");
    assert_derives("A", no_rules, 65, "65 iterations are past the limit of 64");
}

RUN_TESTS(cmocka_unit_test(all_symbols_are_rewritten_at_once), cmocka_unit_test(formulas_follow_the_usual_precedence),
          cmocka_unit_test(the_first_rule_with_the_right_parameters_and_condition_is_used),
          cmocka_unit_test(contexts_skip_branches_and_turns),
          cmocka_unit_test(probabilities_are_shares_of_one_seeded_draw), cmocka_unit_test(errors_give_the_column),
          cmocka_unit_test(growth_is_limited))
