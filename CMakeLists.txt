cmake_minimum_required(VERSION 3.21)

file(STRINGS include/diorama/base.h version REGEX "^#define DIO_VERSION_(MAJOR|MINOR|PATCH) ")
list(TRANSFORM version REPLACE ".* " "")
list(JOIN version . version)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/diorama/base.h)
project(diorama VERSION ${version} LANGUAGES C CXX DESCRIPTION "Real-time renderer that needs no GPU and no display")

option(DIORAMA_GL "Draw with OpenGL on graphics cards. The CPU device needs none of it" ON)
option(DIORAMA_DRACO "Read Draco-compressed glTF meshes" ON)
option(DIORAMA_ASSIMP "Read COLLADA, 3DS and PMX, through Assimp" ON)
option(DIORAMA_EMBREE "Path trace at the quality photo, through Embree 3 or 4" ON)
option(DIORAMA_SOUND "Play and record sound, through OpenAL Soft and libsndfile" ON)
option(DIORAMA_WINDOW "Build the window and the editor, with GLFW and Dear ImGui" ${PROJECT_IS_TOP_LEVEL})
option(DIORAMA_SIMD "Add AVX2 versions of the hot loops, chosen at run time" ON)
option(DIORAMA_TESTS "Build the tests and the examples" ${PROJECT_IS_TOP_LEVEL})
option(DIORAMA_INSTALL "Add the rules for installing and packaging" ${PROJECT_IS_TOP_LEVEL})
option(DIORAMA_ASSERTIONS "Keep assertions in any build type, as a build with tests does" OFF)
option(DIORAMA_WERROR "Treat compiler warnings as errors" OFF)
option(DIORAMA_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(DIORAMA_FUZZ "Build the fuzzer, which needs Clang" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
elseif(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  add_compile_options(-O2) # The enclosing project chose nothing, and an unoptimised renderer crawls.
endif()

if(NOT DIORAMA_GL)
  set(DIORAMA_WINDOW OFF) # A window presents through OpenGL.
endif()

include(cmake/compiler.cmake)
include(cmake/dependencies.cmake)
include(cmake/shaders.cmake)
include(cmake/font.cmake)

file(GLOB_RECURSE builtin_files CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}"
  src/scene/presets/*.json worlds/*.json)
add_custom_command(OUTPUT builtin_files.c
  COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" "-DFILES=${builtin_files}" -DOUTPUT=builtin_files.c
          -P "${PROJECT_SOURCE_DIR}/cmake/embed.cmake"
  DEPENDS ${builtin_files} cmake/embed.cmake VERBATIM)

# The tests link the engine's objects directly, to reach what the shared library hides.
file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS src/*.c src/*.cpp)
if(DIORAMA_GL)
  list(FILTER engine_sources EXCLUDE REGEX "/src/device/gl_absent\\.c$")
else()
  list(FILTER engine_sources EXCLUDE REGEX "/src/device/gl/[^/]*$")
endif()
if(NOT DIORAMA_DRACO)
  list(FILTER engine_sources EXCLUDE REGEX "draco[^/]*\\.cpp$")
endif()
if(NOT DIORAMA_ASSIMP)
  list(FILTER engine_sources EXCLUDE REGEX "/src/formats/assimp/[^/]*$")
endif()
if(DIORAMA_EMBREE)
  list(FILTER engine_sources EXCLUDE REGEX "/src/device/rays/embree_absent\\.c$")
else()
  list(FILTER engine_sources EXCLUDE REGEX "/src/device/rays/embree\\.c$")
endif()
if(NOT DIORAMA_SOUND)
  list(FILTER engine_sources EXCLUDE REGEX "/src/(audio/mixer/[^/]*|api/record\\.c)$")
endif()
add_library(diorama_engine STATIC ${engine_sources} builtin_files.c default_font.c)
target_include_directories(diorama_engine PUBLIC include PRIVATE src)
target_shaders(diorama_engine "${PROJECT_SOURCE_DIR}/src" render)
file(GLOB kernel_sources CONFIGURE_DEPENDS src/device/cpu/kernels/*.c)
target_kernels(diorama_engine "" ${kernel_sources})
target_compile_definitions(diorama_engine PUBLIC
  DIORAMA_VERSION="${PROJECT_VERSION}"
  DIORAMA_GL=$<BOOL:${DIORAMA_GL}>
  DIORAMA_AVX2=$<BOOL:${DIORAMA_AVX2}>
  DIORAMA_DRACO=$<BOOL:${DIORAMA_DRACO}>
  DIORAMA_ASSIMP=$<BOOL:${DIORAMA_ASSIMP}>
  DIORAMA_EMBREE=$<BOOL:${DIORAMA_EMBREE}>
  DIORAMA_SOUND=$<BOOL:${DIORAMA_SOUND}>
  DIORAMA_SIMD=$<BOOL:${DIORAMA_SIMD}>)
target_link_libraries(diorama_engine PUBLIC diorama_dependencies)

add_library(diorama_library SHARED $<TARGET_OBJECTS:diorama_engine>)
add_library(diorama::diorama ALIAS diorama_library)
add_dependencies(diorama_library diorama_engine)
# Option structs may grow with each minor version, so the soname holds it.
set_target_properties(diorama_library PROPERTIES OUTPUT_NAME diorama EXPORT_NAME diorama
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_include_directories(diorama_library INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(diorama_library PRIVATE diorama_dependencies)
if(NOT APPLE) # Hidden visibility alone still lets the C++ library's templates out.
  target_link_options(diorama_library PRIVATE "LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map")
endif()

# The program sees only the public header. It holds its own copy of the engine, so it runs from any folder.
file(GLOB app_sources CONFIGURE_DEPENDS app/*.c)
add_executable(diorama_program ${app_sources})
set_target_properties(diorama_program PROPERTIES OUTPUT_NAME diorama)
target_link_libraries(diorama_program PRIVATE diorama_engine diorama_dependencies)
target_compile_definitions(diorama_program PRIVATE DIORAMA_WINDOW=$<BOOL:${DIORAMA_WINDOW}>)
if(DIORAMA_WINDOW)
  pkg_check_modules(window_modules REQUIRED IMPORTED_TARGET glfw3 imgui)
  file(GLOB window_sources CONFIGURE_DEPENDS app/*/*.c app/*/*.cpp)
  target_sources(diorama_program PRIVATE ${window_sources})
  target_include_directories(diorama_program PRIVATE app)
  target_link_libraries(diorama_program PRIVATE PkgConfig::window_modules)
endif()

if(DIORAMA_INSTALL)
  include(cmake/install.cmake)
endif()

if(SKBUILD AND PROJECT_IS_TOP_LEVEL)
  include(cmake/wheel.cmake)
endif()

if(DIORAMA_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(examples)
endif()

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(bench)
  add_subdirectory(fuzz)
  add_executable(scene_reference EXCLUDE_FROM_ALL tools/scene_reference.c)
  target_include_directories(scene_reference PRIVATE src)
  target_link_libraries(scene_reference PRIVATE diorama_engine)
endif()
