# bench/NAME.c becomes the program bench_NAME, built only when asked for by name or as bench_programs.
# FFTW is a peer to measure against. It is under the GPL, so nothing that is shipped links it.
pkg_check_modules(bench_modules QUIET IMPORTED_TARGET fftw3f)
if(NOT bench_modules_FOUND)
  return()
endif()

add_custom_target(bench_programs)
file(GLOB bench_sources CONFIGURE_DEPENDS *.c)
foreach(source IN LISTS bench_sources)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(bench_${name} EXCLUDE_FROM_ALL "${source}")
  target_link_libraries(bench_${name} PRIVATE diorama_engine PkgConfig::bench_modules)
  target_include_directories(bench_${name} PRIVATE ../src)
  add_dependencies(bench_programs bench_${name})
endforeach()
