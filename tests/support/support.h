// What every test includes: cmocka, scratch files and the public test data.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/maths.h"
#include "base/memory.h"

#include <string.h>

#define TEST(name) static void name(void **state __attribute__((unused)))

/// Defines main(). Its arguments are cmocka_unit_test entries; the program's one optional argument picks tests by
/// pattern.
#define RUN_TESTS(...)                                                \
    int main(int argument_count, char **arguments) {                  \
        const struct CMUnitTest tests[] = {__VA_ARGS__};              \
        if (argument_count > 1) cmocka_set_test_filter(arguments[1]); \
        return cmocka_run_group_tests(tests, NULL, remove_scratch);   \
    }

/// Fails with a printf-style message. Unlike cmocka's own checks, it tells the compiler that it does not return.
#define REQUIRE(condition, ...)       \
    do {                              \
        if (!(condition)) {           \
            print_error(__VA_ARGS__); \
            print_error("\n");        \
            fail();                   \
            abort();                  \
        }                             \
    } while (0)

#define ASSERT_NEAR(actual, expected, tolerance)                                                       \
    do {                                                                                               \
        double got = (actual), wanted = (expected);                                                    \
        REQUIRE(fabs(got - wanted) <= (tolerance), "%s is %g, not %g within %g", #actual, got, wanted, \
                (double)(tolerance));                                                                  \
    } while (0)

#define ASSERT_NEAR3(actual, expected, tolerance)                                                                     \
    do {                                                                                                              \
        float3 got = (actual), wanted = (expected);                                                                   \
        REQUIRE(distance3(got, wanted) <= (tolerance), "%s is (%g, %g, %g), not (%g, %g, %g)", #actual, got.x, got.y, \
                got.z, wanted.x, wanted.y, wanted.z);                                                                 \
    } while (0)

#define ASSERT_CONTAINS(text, part) REQUIRE(strstr(text, part), "\"%s\" lacks \"%s\"", text, part)

/// Returns `thing`, and releases it when the program's tests end, the newest first.
void *keep_until_end(void *thing, void (*release)(void *thing));

// The texts and paths below stay valid until then.

const char *text_of(const char *format, ...) PRINTF_LIKE(1);
const char *file_text(const char *path);

/// A path in a folder that is removed afterwards. Folders on the way to it are made.
const char *scratch_path(const char *name);
const char *scratch_bytes(const char *name, const void *bytes, size_t size);
const char *scratch_text(const char *name, const char *text);

/// A path in the public test data. Skips the test, and says so, if that folder is absent.
const char *data_path(const char *name);

int remove_scratch(void **state);
