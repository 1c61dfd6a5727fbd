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

# The yardstick for bench_particle_step: the same sources with no vector code.
add_executable(bench_particle_step_scalar EXCLUDE_FROM_ALL particle_step.c ../src/motion/particles.c)
target_compile_options(bench_particle_step_scalar PRIVATE
  -UDIORAMA_SIMD -DDIORAMA_SIMD=0 -fno-tree-vectorize -fno-tree-slp-vectorize)
target_link_libraries(bench_particle_step_scalar PRIVATE diorama_engine)
target_include_directories(bench_particle_step_scalar PRIVATE ../src)
add_dependencies(bench_programs bench_particle_step_scalar)
