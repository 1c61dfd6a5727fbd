# It is declared in every build so that the linter knows how to compile it.
add_executable(fuzzer EXCLUDE_FROM_ALL fuzzer.c images.c mutate_json.c ../app/views.c ../app/subject.c ../app/messages.c)
target_include_directories(fuzzer PRIVATE ../src)
target_link_libraries(fuzzer PRIVATE diorama_engine)
if(DIORAMA_FUZZ)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
