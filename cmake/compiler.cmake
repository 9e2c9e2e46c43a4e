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
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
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

if(SITEPATH_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -g1)
  add_compile_definitions(_GLIBCXX_ASSERTIONS SITEPATH_SANITIZE)
  add_link_options(-fsanitize=address,undefined)
endif()

# Looking symbols up at the start, not on first use, keeps that time out of a query's.
add_link_options(LINKER:-z,now)
# The libraries that are linked in bring much that is never called, and that would only be relocated.
add_link_options(LINKER:--gc-sections)

if(SITEPATH_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link -O1)
endif()

add_compile_definitions(SITEPATH_VERSION="${PROJECT_VERSION}")
