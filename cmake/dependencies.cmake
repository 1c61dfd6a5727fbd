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
# So is Embree, when paths are traced. Its own CMake package would ask for TBB's headers too.
if(DIORAMA_EMBREE)
  find_library(DIORAMA_EMBREE_LIBRARY NAMES embree4 embree3)
  string(REGEX MATCH "libembree([34])" embree_name "${DIORAMA_EMBREE_LIBRARY}")
  set(embree_version ${CMAKE_MATCH_1})
  if(embree_name)
    find_path(DIORAMA_EMBREE_INCLUDE embree${embree_version}/rtcore.h)
  endif()
  if(NOT DIORAMA_EMBREE_INCLUDE)
    message(WARNING "Embree (libembree-dev) was not found, so this build will lack the quality photo. "
                    "Set DIORAMA_EMBREE to OFF if that is meant.")
    set(DIORAMA_EMBREE OFF)
  endif()
endif()
if(DIORAMA_EMBREE)
  file(REAL_PATH "${DIORAMA_EMBREE_LIBRARY}" embree_library)
  string(REGEX MATCH "libembree[34](\\.so)?\\.[0-9]+(\\.dylib)?" embree_soname "${embree_library}")
  set_source_files_properties(src/device/rays/embree.c PROPERTIES
    COMPILE_OPTIONS "-DEMBREE_VERSION=${embree_version};-idirafter;${DIORAMA_EMBREE_INCLUDE}"
    COMPILE_DEFINITIONS EMBREE_LIBRARY_NAME="${embree_soname}")
endif()
