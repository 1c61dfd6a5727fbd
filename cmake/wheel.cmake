# What goes into the Python package beside its modules. pyproject.toml builds this target and installs this component.
set_property(TARGET diorama_library PROPERTY VERSION) # A wheel cannot hold the links to a versioned name.
set_property(TARGET diorama_library PROPERTY SOVERSION)

# The program without its own copy of the engine.
add_executable(diorama_wheel ${app_sources})
set_target_properties(diorama_wheel PROPERTIES OUTPUT_NAME diorama RUNTIME_OUTPUT_DIRECTORY wheel INSTALL_RPATH $ORIGIN)
target_compile_definitions(diorama_wheel PRIVATE
  $<TARGET_PROPERTY:diorama_engine,INTERFACE_COMPILE_DEFINITIONS> DIORAMA_WINDOW=0)
target_link_libraries(diorama_wheel PRIVATE diorama_library diorama_dependencies)

# auditwheel finds only the libraries that are linked, and renames them. So the engine opens an empty module in place
# of each library that it loads on demand. The module links that library, and dlsym searches through to it.
file(CONFIGURE OUTPUT empty.c CONTENT "typedef int nothing;\n")
function(load_through_module name library source macro)
  add_library(diorama_${name} MODULE "${PROJECT_BINARY_DIR}/empty.c")
  target_link_libraries(diorama_${name} PRIVATE -Wl,--no-as-needed ${library})
  add_dependencies(diorama_wheel diorama_${name})
  install(TARGETS diorama_${name} DESTINATION diorama COMPONENT wheel)
  set_source_files_properties(${source} PROPERTIES COMPILE_DEFINITIONS ${macro}="$ORIGIN/libdiorama_${name}.so")
endfunction()
load_through_module(tiff "${tiff_library}" src/image/codecs/tiff.c TIFF_LIBRARY_NAME)
if(DIORAMA_ASSIMP)
  load_through_module(assimp assimp::assimp src/formats/assimp/library.c ASSIMP_LIBRARY_NAME)
endif()
if(DIORAMA_EMBREE)
  load_through_module(embree "${embree_library}" src/device/rays/embree.c EMBREE_LIBRARY_NAME)
endif()

install(TARGETS diorama_library diorama_wheel DESTINATION diorama COMPONENT wheel)
install(FILES python/diorama_command.py DESTINATION . COMPONENT wheel)
if(DIORAMA_FONT_LICENSE)
  install(FILES "${DIORAMA_FONT_LICENSE}" DESTINATION diorama RENAME copyright.dejavu COMPONENT wheel)
endif()

# The licences of the libraries that auditwheel will bundle.
install(CODE "
  file(GLOB binaries \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/diorama/*.so\")
  execute_process(COMMAND \"${PROJECT_SOURCE_DIR}/packaging/copy-licences.sh\"
    \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/diorama/licenses\" \${binaries} COMMAND_ERROR_IS_FATAL ANY)"
  COMPONENT wheel)
