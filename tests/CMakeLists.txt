pkg_check_modules(test_modules REQUIRED IMPORTED_TARGET cmocka fftw3f)
set(DIORAMA_TEST_DATA "${PROJECT_SOURCE_DIR}/../shared/data" CACHE PATH "Public test files; tests that need them skip without")

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC . ../src)
target_compile_definitions(test_support PUBLIC
  TEST_DATA="${DIORAMA_TEST_DATA}" SOURCE_FOLDER="${PROJECT_SOURCE_DIR}" BUILD_FOLDER="${PROJECT_BINARY_DIR}")
target_link_libraries(test_support PUBLIC diorama_engine PkgConfig::test_modules)
add_dependencies(test_support diorama_program)

# tests/FOLDER/NAME.c becomes the program and the test FOLDER_NAME.
file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */*.c)
list(FILTER test_sources EXCLUDE REGEX "^(support|device)/")
if(NOT DIORAMA_SOUND)
  list(FILTER test_sources EXCLUDE REGEX "^audio/(files|mixing|speakers)")
endif()
if(NOT DIORAMA_ASSIMP)
  list(REMOVE_ITEM test_sources formats/assimp.c)
endif()
if(NOT DIORAMA_EMBREE)
  list(REMOVE_ITEM test_sources render/photo.c)
endif()
if(NOT DIORAMA_GL)
  list(FILTER test_sources EXCLUDE REGEX "^gl/|^window/screen")
endif()
if(NOT DIORAMA_WINDOW)
  list(REMOVE_ITEM test_sources gl/host_context.c)
endif()
foreach(source IN LISTS test_sources)
  string(REGEX REPLACE "(.*)/(.*)\\.c" "\\1_\\2" name "${source}")
  get_filename_component(folder "${source}" DIRECTORY)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name})
  # Tests draw on the CPU device, but for those of OpenGL itself. The picture tests run on both.
  set_tests_properties(${name} PROPERTIES ENVIRONMENT DIORAMA_DEVICE=$<IF:$<STREQUAL:${folder},gl>,gl,cpu>)
  if(DIORAMA_GL AND source MATCHES "^render/|^window/screen" AND NOT source STREQUAL "render/purity.c")
    add_test(NAME ${name}_gl COMMAND ${name})
    set_tests_properties(${name}_gl PROPERTIES ENVIRONMENT DIORAMA_DEVICE=gl LABELS gl)
  endif()
endforeach()

add_subdirectory(device)

if(TARGET gl_host_context)
  target_link_libraries(gl_host_context PRIVATE PkgConfig::window_modules)
endif()
target_sources(window_pacing PRIVATE ../app/view/pacer.c)
target_include_directories(window_pacing PRIVATE ../app)
find_program(DIORAMA_PYTHON python3)
if(DIORAMA_WINDOW AND DIORAMA_PYTHON)
  add_test(NAME window_session COMMAND "${DIORAMA_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/window/session.py"
    $<TARGET_FILE:diorama_program>)
  add_test(NAME editor_session COMMAND "${DIORAMA_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/window/editing.py"
    $<TARGET_FILE:diorama_program>)
  set_tests_properties(window_session editor_session PROPERTIES SKIP_RETURN_CODE 77)
endif()

if(DIORAMA_PYTHON)
  add_test(NAME tools_lint COMMAND "${DIORAMA_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/tools/lint_tools.py")
  add_test(NAME tools_shaders COMMAND "${DIORAMA_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/tools/shader_inputs.py"
    "${CMAKE_C_COMPILER}")
  add_test(NAME tools_programs COMMAND "${DIORAMA_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/tools/shader_programs.py"
    "${CMAKE_C_COMPILER}")
  add_test(NAME tools_refusals COMMAND "${DIORAMA_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/tools/shader_refusals.py")
endif()

# What the editor does is tested apart from its window.
set(editor_logic browser.c camera.c changes.c file_names.c framing.c gizmo.c lens.c objects.c outline.c paths.c
  picking.c placing.c rearranging.c relevance.c saving.c selection.c setting.c values.c workspace.c)
list(TRANSFORM editor_logic PREPEND ../app/editor/)
add_library(editor_logic OBJECT ${editor_logic})
set_target_properties(editor_logic PROPERTIES EXPORT_COMPILE_COMMANDS OFF) # The linter has those of the program.
target_include_directories(editor_logic PUBLIC ../app)
target_link_libraries(editor_logic PRIVATE test_support)
foreach(name actions arranging looking)
  target_link_libraries(editor_${name} PRIVATE editor_logic)
endforeach()
