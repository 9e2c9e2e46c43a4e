# Compiles text files into a library. HEADER is the library's own header that declares
# `std::string_view NAME(std::string_view path)`, where NAME is the header's name without its
# ending. That function gives each file that matches one of the patterns, by its path in the source
# tree, and an empty text for any other path.
function(sitepath_embed target header)
  get_filename_component(function ${header} NAME_WE)
  file(GLOB paths CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${ARGN})
  set(entries "")
  foreach(path IN LISTS paths)
    file(READ ${PROJECT_SOURCE_DIR}/${path} text)
    string(APPEND entries "  if (path == \"${path}\") return R\"embedded(${text})embedded\";\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  endforeach()
  configure_file(${PROJECT_SOURCE_DIR}/cmake/embedded.cc.in ${function}.cc @ONLY)
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${function}.cc)
endfunction()
