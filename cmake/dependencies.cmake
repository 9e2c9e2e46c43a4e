# Each shared library adds to the time that every command takes to start, and most commands are over
# in a few milliseconds. So a library is either linked in, or loaded by the command that needs it.
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# Makes the target linked::NAME from the static archives of a package.
function(sitepath_link_in name package)
  pkg_check_modules(${name} REQUIRED ${package})
  set(SITEPATH_LINKED_VERSIONS ${SITEPATH_LINKED_VERSIONS}${name}-${${name}_VERSION}, PARENT_SCOPE)
  add_library(linked::${name} INTERFACE IMPORTED)
  target_include_directories(linked::${name} INTERFACE ${${name}_INCLUDE_DIRS})
  foreach(library IN LISTS ARGN)
    find_library(ARCHIVE_${library} NAMES lib${library}.a REQUIRED)
    target_link_libraries(linked::${name} INTERFACE ${ARCHIVE_${library}})
  endforeach()
endfunction()

sitepath_link_in(brotli libbrotlidec brotlidec brotlicommon)
sitepath_link_in(expat expat expat)
# gumbo must be linked in, since only then can we repair the calls between its own files.
sitepath_link_in(gumbo gumbo gumbo)
sitepath_link_in(icu icu-uc icuuc icudata)
sitepath_link_in(lz4 liblz4 lz4)
sitepath_link_in(re2 re2 re2)
sitepath_link_in(sqlite sqlite3 sqlite3)
sitepath_link_in(xxhash libxxhash xxhash)
sitepath_link_in(zlib zlib z)
sitepath_link_in(zstd libzstd zstd)

# Makes the target headers::NAME, for a package of which nothing is linked. It is loaded through
# base/shared_library.h.
function(sitepath_use_headers name package)
  pkg_check_modules(${name} REQUIRED ${package})
  add_library(headers::${name} INTERFACE IMPORTED)
  target_include_directories(headers::${name} INTERFACE ${${name}_INCLUDE_DIRS})
endfunction()

sitepath_use_headers(curl libcurl)
sitepath_use_headers(edit libedit)
sitepath_use_headers(microhttpd libmicrohttpd)
sitepath_use_headers(pq libpq)

# Debian has no static archive of these two, but their headers hold all their code. Each is compiled
# once from those.
pkg_check_modules(fmt REQUIRED fmt)
add_library(compiled_fmt STATIC cmake/compiled_fmt.cpp)
pkg_check_modules(toml REQUIRED tomlplusplus)
add_library(compiled_toml STATIC cmake/compiled_toml.cpp)
target_compile_definitions(compiled_toml PUBLIC TOML_HEADER_ONLY=0)

# Tests and benchmarks make their own servers with this.
if(SITEPATH_TESTS OR SITEPATH_BENCHMARKS)
  pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)
endif()
