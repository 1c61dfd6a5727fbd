# The linter would check these twice in one process if they had a second compile command, and then misread va_list.
add_library(fuzzed_commands OBJECT EXCLUDE_FROM_ALL ../app/views.c ../app/messages.c ../app/progress.c)
set_target_properties(fuzzed_commands PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_link_libraries(fuzzed_commands PRIVATE diorama_engine)

# It is declared in every build so that the linter knows how to compile it.
add_executable(fuzzer EXCLUDE_FROM_ALL fuzzer.c images.c mutate_json.c)
target_include_directories(fuzzer PRIVATE ../src)
target_link_libraries(fuzzer PRIVATE diorama_engine fuzzed_commands)
if(DIORAMA_FUZZ)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
