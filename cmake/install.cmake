include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The program describes itself, so neither of these can fall behind it.
add_custom_command(OUTPUT diorama.1
  COMMAND "${PROJECT_SOURCE_DIR}/packaging/make-man-page.sh" $<TARGET_FILE:diorama_program> diorama.1
  DEPENDS diorama_program packaging/make-man-page.sh VERBATIM)
add_executable(scene_schema tools/scene_schema.c)
target_include_directories(scene_schema PRIVATE src)
target_link_libraries(scene_schema PRIVATE diorama_engine)
add_custom_command(OUTPUT scene.schema.json COMMAND scene_schema scene.schema.json DEPENDS scene_schema)
add_custom_target(diorama_documents ALL DEPENDS diorama.1 scene.schema.json)

install(TARGETS diorama_program)
install(TARGETS diorama_library EXPORT diorama INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/diorama TYPE INCLUDE)
install(DIRECTORY worlds DESTINATION ${CMAKE_INSTALL_DATADIR}/diorama)
install(FILES "${PROJECT_BINARY_DIR}/scene.schema.json" DESTINATION ${CMAKE_INSTALL_DATADIR}/diorama)
install(DIRECTORY docs examples TYPE DOC)
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
if(DIORAMA_FONT_LICENSE)
  install(FILES "${DIORAMA_FONT_LICENSE}" TYPE DOC RENAME copyright.dejavu)
endif()
install(FILES "${PROJECT_BINARY_DIR}/diorama.1" DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME diorama)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/diorama)
install(EXPORT diorama NAMESPACE diorama:: FILE dioramaConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(dioramaConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/dioramaConfigVersion.cmake" DESTINATION ${package_folder})

# Its paths count from its own folder, so the installed tree can be moved.
file(RELATIVE_PATH include_from_pkgconfig "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(packaging/diorama.pc.in diorama.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/diorama.pc" DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The Diorama authors")
  set(CPACK_PACKAGE_DESCRIPTION "Draws scenes and models to pictures, video and training data, or in a window.
This package holds the program, the C library with its headers, and the worlds.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # OpenGL and libtiff are loaded at run time, where dpkg-shlibdeps cannot see them. Only a graphics card and the window
  # need OpenGL.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS libtiff6)
  if(DIORAMA_GL)
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libegl1, libopengl0")
  endif()
  if(DIORAMA_WINDOW)
    string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", libgl1, fonts-dejavu-core")
  endif()
  if(DIORAMA_ASSIMP) # So is Assimp.
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libassimp${assimp_VERSION_MAJOR}")
  endif()
  if(DIORAMA_EMBREE) # And Embree.
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libembree${embree_version}-${embree_version}")
  endif()
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS ffmpeg)
  include(CPack)
endif()
