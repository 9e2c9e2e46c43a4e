find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cc)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(bench_${name} ${source})
  target_link_libraries(bench_${name} PRIVATE experiments benchmark::benchmark_main)
endforeach()
target_link_libraries(bench_site_server PRIVATE PkgConfig::httplib)
