# Builds the default font into the library, so that text looks the same wherever that runs.
if(CMAKE_SCRIPT_MODE_FILE) # cmake -DFONT=... -P font.cmake
  file(READ "${FONT}" bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  file(WRITE default_font.c "#include \"font/default_font.h\"\nconst char default_font[] = \"${bytes}\";\n"
                            "const size_t default_font_size = sizeof default_font - 1;\n")
  return()
endif()

find_file(DIORAMA_FONT DejaVuSans.ttf REQUIRED DOC "The font that is built in"
  PATHS /usr/share/fonts /usr/local/share/fonts /Library/Fonts "$ENV{HOME}/Library/Fonts"
  PATH_SUFFIXES truetype/dejavu dejavu dejavu-sans-fonts truetype TTF)
find_file(DIORAMA_FONT_LICENSE NAMES copyright LICENSE NO_DEFAULT_PATH DOC "Its licence, which is installed"
  PATHS /usr/share/doc/fonts-dejavu-core /usr/share/licenses/dejavu-sans-fonts /usr/share/licenses/ttf-dejavu)
add_custom_command(OUTPUT default_font.c
  COMMAND "${CMAKE_COMMAND}" "-DFONT=${DIORAMA_FONT}" -P "${CMAKE_CURRENT_LIST_FILE}"
  DEPENDS "${DIORAMA_FONT}" "${CMAKE_CURRENT_LIST_FILE}" VERBATIM)
