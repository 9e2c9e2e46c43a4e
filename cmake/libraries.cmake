# Compiles the files of each folder of a target as one unit. Most of the time for a file goes to the
# standard headers and their templates, and a unit pays for those once. The price is that the
# private names of a folder's files must differ. Headers of other libraries that bring macros or
# take long to compile are better kept apart, so the files that use them are named after the target.
function(sitepath_compile_together target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${SITEPATH_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${source})
    if(NOT path IN_LIST ARGN)
      get_filename_component(folder ${path} DIRECTORY)
      string(MAKE_C_IDENTIFIER ${folder} group)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()

# A folder is one library. USES names the folders and libraries that its headers rest on, and NEEDS
# the libraries that only its source files do. APART names files to compile by themselves.
# The build fails if a file includes a folder that is not among USES, or among theirs in turn.
# ROOMS lists its subfolders, with "." for the folder itself, and each may include only earlier ones.
function(sitepath_library folder)
  cmake_parse_arguments(ARG "" "" "USES;NEEDS;APART;ROOMS" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cc)
  file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${folder}/*.h)
  set(files ${sources} ${headers})
  list(FILTER sources EXCLUDE REGEX "/main\\.cc$")
  add_library(${folder} STATIC ${sources})
  target_include_directories(${folder} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(${folder} PUBLIC ${ARG_USES} PRIVATE ${ARG_NEEDS})
  sitepath_compile_together(${folder} ${ARG_APART})

  set(allowed ${folder})
  foreach(used IN LISTS ARG_USES)
    list(APPEND allowed ${SITEPATH_ALLOWED_${used}})
  endforeach()
  list(REMOVE_DUPLICATES allowed)
  set(SITEPATH_ALLOWED_${folder} ${allowed} PARENT_SCOPE)
  list(JOIN allowed "," allowed)
  list(JOIN ARG_ROOMS "," rooms)
  set(script ${PROJECT_SOURCE_DIR}/cmake/check_includes.cmake)
  add_custom_command(OUTPUT ${folder}.checked DEPENDS ${files} ${script} VERBATIM
                     COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/${folder}
                             -DALLOWED=${allowed} -DROOMS=${rooms} -P ${script}
                     COMMAND ${CMAKE_COMMAND} -E touch ${folder}.checked
                     COMMENT "Checking the includes of ${folder}/")
  target_sources(${folder} PRIVATE ${folder}.checked)
endfunction()
