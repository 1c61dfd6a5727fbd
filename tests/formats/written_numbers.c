#include "base/random.h"
#include "formats/write/number.h"
#include "support/support.h"

#include <float.h>

static void expect_text(float number, const char *expected) {
    char text[NUMBER_MAX_LENGTH];
    *put_float(text, number) = '\0';
    assert_string_equal(text, expected);
}

TEST(plain_numbers_look_plain) {
    expect_text(0.1f, "0.1");
    expect_text(-0.0f, "0");
    expect_text(1000, "1000");
    expect_text(-12.5f, "-12.5");
    expect_text(0.00025f, "0.00025");
    expect_text(16777216, "16777216");
    expect_text(3e-20f, "3e-20");
    expect_text(FLT_MAX, "34028235e31");
    expect_text(NAN, "0");
}

TEST(every_float_reads_back_the_same) {
    random_stream random = random_start(1, 0);
    for (int i = 0; i < 200000; i++) {
        uint32_t bits = random_bits(&random);
        float number = 0;
        memcpy(&number, &bits, sizeof number);
        char text[NUMBER_MAX_LENGTH];
        *put_float(text, number) = '\0';
        REQUIRE(!isfinite(number) || strtof(text, NULL) == number, "%.9g is written as %s", number, text);
    }
}

RUN_TESTS(cmocka_unit_test(plain_numbers_look_plain), cmocka_unit_test(every_float_reads_back_the_same))
