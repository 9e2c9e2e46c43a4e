set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

find_program(CCACHE ccache)
if(CCACHE)
  # With a base folder, build folders that lie side by side share what they compile alike.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
endif()

# mold links the program and its tests in a fraction of the time that the default linker takes.
find_program(MOLD mold)
if(MOLD)
  add_link_options(-fuse-ld=mold)
endif()

# Option structs are filled with designated initialisers that leave the rest at their defaults.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow=local -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 reports overlapping copies in std::string's operator+ that cannot happen (bug 105329).
  add_compile_options(-Wno-restrict)
  # By default GCC collects its garbage so often that a large unit spends a tenth of its time on that.
  add_compile_options(--param=ggc-min-heapsize=786432)
else()
  add_compile_options(-Wno-unknown-warning-option)
endif()
if(SITEPATH_WERROR)
  add_compile_options(-Werror)
endif()

# The sanitizers watch the code that ships, with its assertions on. Whatever they are not to watch
# is compiled just as in a plain build, so that ccache has it already.
function(sitepath_watch target)
  if(SITEPATH_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${SITEPATH_SANITIZE} -fno-sanitize-recover=all -O1 -g1
                                             -UNDEBUG -D_GLIBCXX_ASSERTIONS -Wno-maybe-uninitialized)
  endif()
endfunction()
if(SITEPATH_SANITIZE)
  add_link_options(-fsanitize=${SITEPATH_SANITIZE})
endif()

# Looking symbols up at the start, not on first use, keeps that time out of a query's.
add_link_options(LINKER:-z,now)
# The libraries that are linked in bring much that is never called, and that would only be relocated.
add_link_options(LINKER:--gc-sections)

if(SITEPATH_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link -O1)
endif()

add_compile_definitions(SITEPATH_VERSION="${PROJECT_VERSION}")
