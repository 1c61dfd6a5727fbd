find_program(DIORAMA_PYTHON python3 REQUIRED)
file(GLOB shader_tools CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/tools/shaders/*.py")

# Adds the shaders under ROOT/FOLDER to a target, whose sources then include "FOLDER/shaders.h".
function(target_shaders target root folder)
  set(output "${PROJECT_BINARY_DIR}/generated")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${root}/${folder}/*.glsl")
  file(RELATIVE_PATH short_root "${PROJECT_SOURCE_DIR}" "${root}") # Error messages name files from the project's root.
  add_custom_command(OUTPUT "${output}/${folder}/shaders.h" "${output}/${folder}/shaders.c"
    COMMAND "${DIORAMA_PYTHON}" -B tools/shaders/generate.py "${short_root}" "${folder}" "${output}"
    DEPENDS ${sources} ${shader_tools} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" VERBATIM)
  target_sources(${target} PRIVATE "${output}/${folder}/shaders.h" "${output}/${folder}/shaders.c")
  target_include_directories(${target} SYSTEM PUBLIC "${output}")
endfunction()
