# NAME.c becomes the program example_NAME. This folder also builds alone, against an installed Diorama.
cmake_minimum_required(VERSION 3.21)
project(diorama_examples LANGUAGES C)

if(NOT TARGET diorama::diorama)
  find_package(diorama REQUIRED)
endif()
find_package(glfw3 QUIET)

file(GLOB sources CONFIGURE_DEPENDS *.c)
foreach(source IN LISTS sources)
  get_filename_component(name "${source}" NAME_WE)
  file(STRINGS "${source}" needs_window REGEX "GLFW/glfw3.h")
  if(glfw3_FOUND OR NOT needs_window)
    add_executable(example_${name} "${source}")
    target_link_libraries(example_${name} PRIVATE diorama::diorama m $<$<BOOL:${needs_window}>:glfw>)
  endif()
endforeach()
