find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(meshoptimizer REQUIRED)

set(modules json-c libutf8proc freetype2 cglm libzip expat)
list(APPEND modules spng libdeflate libjpeg libwebp stb OpenEXR libzstd)
if(DIORAMA_GL)
  list(APPEND modules epoxy)
endif()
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

# libtiff and Assimp are not linked but loaded when a file needs them, under the name of the version whose headers these are.
pkg_check_modules(tiff REQUIRED libtiff-4>=4.5)
target_include_directories(diorama_dependencies SYSTEM INTERFACE ${tiff_INCLUDE_DIRS})
list(GET tiff_LINK_LIBRARIES 0 tiff_library)
file(REAL_PATH "${tiff_library}" tiff_library)
string(REGEX MATCH "libtiff(\\.so)?\\.[0-9]+(\\.dylib)?" tiff_soname "${tiff_library}")
set_source_files_properties(src/image/codecs/tiff.c PROPERTIES COMPILE_DEFINITIONS TIFF_LIBRARY_NAME="${tiff_soname}")
if(DIORAMA_ASSIMP)
  find_package(assimp REQUIRED)
  target_include_directories(diorama_dependencies SYSTEM INTERFACE
    $<TARGET_PROPERTY:assimp::assimp,INTERFACE_INCLUDE_DIRECTORIES>)
  set_source_files_properties(src/formats/assimp/library.c PROPERTIES
    COMPILE_DEFINITIONS ASSIMP_LIBRARY_NAME="$<TARGET_SONAME_FILE_NAME:assimp::assimp>")
endif()
