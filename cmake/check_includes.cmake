# Fails if a file under FOLDER includes one of our folders that is not in ALLOWED.
# Usage: cmake -DFOLDER=query -DALLOWED=query,graph,base -P check_includes.cmake
cmake_minimum_required(VERSION 3.25)

string(REPLACE "," ";" allowed ${ALLOWED})
get_filename_component(project ${CMAKE_CURRENT_LIST_DIR} DIRECTORY)
file(GLOB_RECURSE files ${FOLDER}/*.cc ${FOLDER}/*.h)
foreach(file IN LISTS files)
  file(STRINGS ${file} includes REGEX "^ *# *include *[\"<][^/\">]+/")
  foreach(line IN LISTS includes)
    string(REGEX REPLACE "^[^\"<]*[\"<]([^/]+)/.*" "\\1" used "${line}")
    if((IS_DIRECTORY ${project}/${used} AND NOT used IN_LIST allowed) OR line MATCHES "/\\.\\./")
      message(SEND_ERROR "${file} may not include ${used}/. It may include: ${ALLOWED}")
    endif()
  endforeach()
endforeach()
