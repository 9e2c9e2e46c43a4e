# What a database holds is used again only by the code that made it. So the build hashes that code,
# and nobody has to remember to raise a number.

# Run as a script, this writes OUTPUT from the files that LISTING names, and from the text VERSIONS.
if(CMAKE_SCRIPT_MODE_FILE)
  file(STRINGS ${LISTING} files)
  set(hashes "${VERSIONS}")
  foreach(file IN LISTS files)
    file(SHA256 ${SOURCE}/${file} hash)
    string(APPEND hashes " ${file} ${hash}")
  endforeach()
  string(SHA256 digest "${hashes}")
  string(SUBSTRING ${digest} 0 16 digest)
  file(WRITE ${OUTPUT} "#include <string_view>\nnamespace sitepath {\n"
       "std::string_view ${FUNCTION}() { return \"${digest}\"; }\n}\n")
  return()
endif()

# Gives a library `std::string_view FUNCTION()`, which returns a digest of every file in the folders
# and of the versions of the libraries that are linked in.
function(sitepath_digest target function)
  list(TRANSFORM ARGN APPEND /* OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${patterns})
  list(FILTER files INCLUDE REGEX "\\.(cc|h|js)$")
  list(JOIN files "\n" listing)
  set(output ${PROJECT_BINARY_DIR}/${function})
  file(CONFIGURE OUTPUT ${output}.files CONTENT "${listing}\n")
  add_custom_command(OUTPUT ${output}.cc DEPENDS ${files} ${output}.files VERBATIM
                     COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DLISTING=${output}.files
                             -DVERSIONS=${SITEPATH_LINKED_VERSIONS} -DFUNCTION=${function}
                             -DOUTPUT=${output}.cc -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE})
  target_sources(${target} PRIVATE ${output}.cc)
endfunction()
