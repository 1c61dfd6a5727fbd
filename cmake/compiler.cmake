set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(_GNU_SOURCE)
# Without contraction, every instruction set rounds alike, so a frame is the same on every machine.
add_compile_options(-ffp-contract=off -fno-math-errno -fno-trapping-math)
add_compile_options(-Wall -Wextra -Wformat=2 -Wundef -Wvla -Wpointer-arith -Wwrite-strings -Wfloat-conversion
  "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes>")
# A parameter may take the name of its type, as in `view *view`. Only GCC counts that as shadowing.
add_compile_options($<IF:$<C_COMPILER_ID:GNU>,-Wshadow=local,-Wshadow>)
# Assertions guard the programmer's invariants, whatever the build type, wherever tests are built.
if(DIORAMA_ASSERTIONS OR DIORAMA_TESTS OR DIORAMA_FUZZ)
  add_compile_options(-UNDEBUG)
endif()
if(DIORAMA_WERROR)
  add_compile_options(-Werror)
endif()
if(DIORAMA_SANITIZE)
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()
if(DIORAMA_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
