#include "scene/sim/keyboard.h"

#include "base/text.h"
#include <assert.h>

static const char *const names[] = {
    "up",  "down",  "left", "right",  "space",     "shift",  "ctrl",   "a",    "b",   "c",       "d",
    "e",   "f",     "g",    "h",      "i",         "j",      "k",      "l",    "m",   "n",       "o",
    "p",   "q",     "r",    "s",      "t",         "u",      "v",      "w",    "x",   "y",       "z",
    "0",   "1",     "2",    "3",      "4",         "5",      "6",      "7",    "8",   "9",       "f1",
    "f2",  "f3",    "f4",   "f5",     "f6",        "f7",     "f8",     "f9",   "f10", "f11",     "f12",
    "alt", "enter", "tab",  "escape", "backspace", "delete", "insert", "home", "end", "page_up", "page_down",
    "-",   "=",     "[",    "]",      ";",         "'",      ",",      ".",    "/",   "\\",      "`"};
_Static_assert(COUNT_OF(names) == KEY_COUNT, "every key has a name");

bool key_find(const char *name, key_code *key, report *report) {
    for (*key = 0; *key < KEY_COUNT; ++*key)
        if (text_equal_any_case(name, names[*key])) return true;
    suggestion best = {.word = name};
    for (int i = 0; i < KEY_COUNT; i++) suggestion_offer(&best, names[i]);
    return FAIL(report, "no key is named \"%s\"%s", name, suggestion_hint(&best));
}

const char *key_name(key_code key) { return names[key]; }
