cmake_minimum_required(VERSION 3.25)
project(sitepath VERSION 1.1.0 LANGUAGES CXX
        DESCRIPTION "Crawl a web site and query its link structure")

option(SITEPATH_TESTS "Build the tests" OFF)
option(SITEPATH_BENCHMARKS "Build the benchmarks" OFF)
option(SITEPATH_WERROR "Treat compiler warnings as errors" OFF)
option(SITEPATH_UNITY "Compile the files of each folder together" ON)
set(SITEPATH_SANITIZE "" CACHE STRING "The sanitizers to build with: address,undefined or thread")
option(SITEPATH_FUZZ "Build the fuzz targets for libFuzzer; needs Clang" OFF)

include(cmake/compiler.cmake)
include(cmake/dependencies.cmake)
include(cmake/digest.cmake)
include(cmake/embed.cmake)
include(cmake/libraries.cmake)

sitepath_library(base USES compiled_fmt compiled_toml Threads::Threads APART base/allocator.cc base/toml_file.cc
                 NEEDS linked::icu linked::lz4 linked::zstd linked::zlib linked::xxhash linked::re2)
sitepath_library(graph USES base NEEDS linked::sqlite linked::icu)
sitepath_library(query USES graph)
sitepath_library(schema USES query)
sitepath_library(indexer USES schema)
sitepath_library(site USES indexer)
sitepath_library(optimizer USES site)
sitepath_library(html USES graph ROOMS parse stream . APART html/linked_data.cc
                 NEEDS linked::gumbo linked::icu nlohmann_json::nlohmann_json)
# html/parse/gumbo_repairs.cc stands in for these when gumbo's files call each other.
foreach(function gumbo_tagn_enum gumbo_normalized_tagname gumbo_lex gumbo_add_error)
  target_link_options(html INTERFACE LINKER:--wrap=${function})
endforeach()
sitepath_library(crawler USES html ROOMS . fetch render loop cluster record explore log
                 NEEDS headers::curl linked::icu linked::expat headers::pq linked::zlib linked::brotli linked::zstd
                       nlohmann_json::nlohmann_json)
sitepath_library(audit USES crawler optimizer)
sitepath_library(pipeline USES audit)
sitepath_library(report USES pipeline)
sitepath_library(experiments USES pipeline)
sitepath_library(cli USES experiments report APART cli/command_line.cc cli/explorer/http_server.cc cli/output/json.cc
                 NEEDS CLI11::CLI11 nlohmann_json::nlohmann_json headers::edit headers::microhttpd)

# A stored page rests on how it was asked for, rendered and read, and a graph on all that a crawl runs.
sitepath_digest(base reader_digest ${SITEPATH_ALLOWED_html} crawler/fetch crawler/render crawler/loop)
sitepath_digest(base pipeline_digest ${SITEPATH_ALLOWED_pipeline})

sitepath_embed(base crawler/render/page_watch.js configs/checks.toml configs/experiments/*.toml cli/audit/report.css
               cli/explorer/assets/*)

# These only call the code that does the work, so optimising them further would only slow the build.
foreach(library pipeline experiments cli)
  target_compile_options(${library} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()

add_executable(sitepath cli/main.cc)
# Of a template's copies the linker keeps the first, so the fully optimised libraries go first.
target_link_libraries(sitepath PRIVATE audit cli)
# The sanitizers need the shared C++ library, to see exceptions being thrown.
if(NOT SITEPATH_SANITIZE)
  target_link_options(sitepath PRIVATE -static-libstdc++ -static-libgcc)
endif()

set(watched ${SITEPATH_ALLOWED_cli} sitepath)
if(SITEPATH_SANITIZE STREQUAL thread)
  # No thread of a crawl runs any of these, apart from the first.
  list(REMOVE_ITEM watched cli experiments optimizer report)
endif()
foreach(target IN LISTS watched)
  sitepath_watch(${target})
endforeach()

include(cmake/packaging.cmake)

if(SITEPATH_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(SITEPATH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
