get_filename_component(DIORAMA_ROOT "${CMAKE_CURRENT_LIST_DIR}" DIRECTORY)

function(find_shader_tool variable program package)
  find_program(${variable} ${program})
  if(NOT ${variable})
    message(FATAL_ERROR "Translating the shaders needs the program ${program}, from the package ${package}. "
                        "`scripts/install-packages.sh build` installs, or lists, all that the build needs.")
  endif()
endfunction()

find_shader_tool(DIORAMA_PYTHON python3 python3)
find_shader_tool(DIORAMA_GLSLANG glslangValidator glslang-tools)
find_shader_tool(DIORAMA_SPIRV_DIS spirv-dis spirv-tools)
file(GLOB shader_tools CONFIGURE_DEPENDS "${DIORAMA_ROOT}/tools/shaders/*.py")

set(DIORAMA_AVX2 OFF)
if(DIORAMA_SIMD AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  set(DIORAMA_AVX2 ON)
endif()

# GCC then compiles a long function in half the time. Surfaces' shaders run as fast, but full-screen ones do not.
set(DIORAMA_QUICK_COMPILE -O1)
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
  list(APPEND DIORAMA_QUICK_COMPILE -fno-tree-pta -fno-tree-dse -fno-dse -fno-ivopts -fno-tree-loop-optimize
    -fno-move-loop-invariants -fira-region=one)
endif()

# Compiles the CPU device's kernels for any processor, and again for AVX2. Their vectors are written out, their
# integers wrap, and they read floats as integers.
function(target_kernels target extra_options)
  set(options -O2 -fno-tree-vectorize -fwrapv -fno-strict-aliasing ${extra_options})
  target_sources(${target} PRIVATE ${ARGN})
  set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS "${options}")
  if(NOT DIORAMA_AVX2)
    return()
  endif()
  set_property(SOURCE ${ARGN} APPEND PROPERTY COMPILE_OPTIONS -O1) # Few x86 processors need them, and it is quicker.
  foreach(source IN LISTS ARGN)
    get_filename_component(name "${source}" NAME)
    set(twin "${CMAKE_CURRENT_BINARY_DIR}/generated/avx2/${target}/${name}")
    file(RELATIVE_PATH included "${CMAKE_CURRENT_BINARY_DIR}/generated/avx2/${target}" "${source}")
    file(CONFIGURE OUTPUT "${twin}" CONTENT "#define KERNELS_AVX2\n#include \"${included}\"\n")
    target_sources(${target} PRIVATE "${twin}")
    set_source_files_properties("${twin}" PROPERTIES COMPILE_OPTIONS "${options};-mavx2" OBJECT_DEPENDS "${source}")
  endforeach()
endfunction()

# Adds the shaders under ROOT/FOLDER to a target, whose sources then include "FOLDER/shaders.h".
function(target_shaders target root folder)
  set(output "${PROJECT_BINARY_DIR}/generated")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${root}/${folder}/*.glsl")
  file(RELATIVE_PATH short_root "${DIORAMA_ROOT}" "${root}") # Error messages name files from the project's root.
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${sources})
  set(stages "")
  set(surfaces "")
  set(others "")
  foreach(source IN LISTS sources)
    file(STRINGS "${source}" pragmas REGEX "^#pragma shader ")
    foreach(pragma IN LISTS pragmas)
      string(REGEX REPLACE "^#pragma shader ([a-z0-9_]+).*" "\\1" name "${pragma}")
      set(stem "${output}/${folder}/${name}")
      add_custom_command(OUTPUT "${stem}.c"
        COMMAND "${DIORAMA_PYTHON}" -B tools/shaders/translate.py "${output}" "${folder}" "${name}"
        DEPENDS "${stem}.vert" "${stem}.frag" ${shader_tools} WORKING_DIRECTORY "${DIORAMA_ROOT}" VERBATIM)
      list(APPEND stages "${stem}.vert" "${stem}.frag")
      if(source MATCHES "/surfaces/[^/]*$")
        list(APPEND surfaces "${stem}.c")
      else()
        list(APPEND others "${stem}.c")
      endif()
    endforeach()
  endforeach()
  add_custom_command(OUTPUT "${output}/${folder}/shaders.h" "${output}/${folder}/shaders.c" ${stages}
    COMMAND "${DIORAMA_PYTHON}" -B tools/shaders/generate.py "${short_root}" "${folder}" "${output}"
    DEPENDS ${sources} ${shader_tools} WORKING_DIRECTORY "${DIORAMA_ROOT}" VERBATIM)
  target_sources(${target} PRIVATE "${output}/${folder}/shaders.h" "${output}/${folder}/shaders.c")
  target_include_directories(${target} SYSTEM PUBLIC "${output}")
  if(DIORAMA_FUZZ)
    return() # The fuzzer draws nothing and links no shader, and it is all that such a build is for.
  endif()
  # The engine's shaders would take minutes to compile with sanitizers. The tests' own have them, and call the same code.
  set(options -g0 -w)
  if(target STREQUAL "diorama_engine" AND DIORAMA_SANITIZE)
    list(APPEND options -fno-sanitize=all)
  endif()
  if(target STREQUAL "diorama_engine" AND CMAKE_BUILD_TYPE STREQUAL "Debug")
    list(APPEND options ${DIORAMA_QUICK_COMPILE}) # They compile sooner, and give the same bytes.
  endif()
  target_kernels(${target} "${options}" ${others})
  if(surfaces)
    target_kernels(${target} "${options};${DIORAMA_QUICK_COMPILE}" ${surfaces})
  endif()
endfunction()
