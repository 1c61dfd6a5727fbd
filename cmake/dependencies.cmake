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

add_library(diorama_dependencies INTERFACE)
target_link_libraries(diorama_dependencies INTERFACE
  PkgConfig::diorama_modules meshoptimizer::meshoptimizer Threads::Threads ${CMAKE_DL_LIBS} m)
