find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(meshoptimizer REQUIRED)

set(modules epoxy json-c libutf8proc cglm)
list(APPEND modules spng libdeflate libjpeg libwebp stb OpenEXR)
if(DIORAMA_DRACO)
  list(APPEND modules draco)
endif()
if(DIORAMA_SOUND)
  list(APPEND modules openal sndfile)
endif()
pkg_check_modules(diorama_modules REQUIRED IMPORTED_TARGET ${modules})
# Debian 13's draco.pc says -Iinclude, which CMake refuses. Draco's headers are on the compiler's own path there.
list(FILTER diorama_modules_INCLUDE_DIRS INCLUDE REGEX "^([A-Za-z]:)?/")
set_property(TARGET PkgConfig::diorama_modules PROPERTY INTERFACE_INCLUDE_DIRECTORIES ${diorama_modules_INCLUDE_DIRS})

add_library(diorama_dependencies INTERFACE)
target_link_libraries(diorama_dependencies INTERFACE
  PkgConfig::diorama_modules meshoptimizer::meshoptimizer Threads::Threads ${CMAKE_DL_LIBS} m)

# Assimp is not linked but loaded when a file needs it, under the name of the version whose headers these are.
if(DIORAMA_ASSIMP)
  find_package(assimp REQUIRED)
  target_include_directories(diorama_dependencies SYSTEM INTERFACE
    $<TARGET_PROPERTY:assimp::assimp,INTERFACE_INCLUDE_DIRECTORIES>)
  set_source_files_properties(src/formats/assimp/library.c PROPERTIES
    COMPILE_DEFINITIONS ASSIMP_LIBRARY_NAME="$<TARGET_SONAME_FILE_NAME:assimp::assimp>")
endif()
