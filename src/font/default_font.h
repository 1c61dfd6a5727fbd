// DejaVu Sans, which cmake/font.cmake takes from the system at build time. docs/installing.md gives its licence.
#pragma once

#include <stddef.h>

extern const char default_font[];
extern const size_t default_font_size;
