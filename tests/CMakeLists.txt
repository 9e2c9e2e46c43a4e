find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX "/fuzz/[^/]*$")
add_subdirectory(fuzz)
add_executable(tests ${sources})
sitepath_compile_together(tests tests/support/test_server.cc)
add_dependencies(tests sitepath)
target_link_libraries(tests PRIVATE cli GTest::gmock linked::sqlite nlohmann_json::nlohmann_json PkgConfig::httplib)
target_compile_definitions(tests PRIVATE SITEPATH_SOURCE="${PROJECT_SOURCE_DIR}")
# Optimising the tests would take longer than it saves, and it is the product that the sanitizers
# are to watch.
target_compile_options(tests PRIVATE -O0)

# The longest that a test may take.
set(seconds 600)
if(SITEPATH_SANITIZE)
  set(seconds 1800)
endif()
gtest_discover_tests(tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT ${seconds})

# The crawl tests again, through PostgreSQL and two workers. Those left out give the crawl command
# what in a cluster is the workers' to have, or watch its own processes.
set(alone *.Secrets* *.APassword* *.GoesThroughAProxy *.VerifiesCertificates *.SpeaksHttp2 *.*NoParserBehind)
list(JOIN alone : alone)
gtest_discover_tests(tests DISCOVERY_MODE PRE_TEST TEST_PREFIX cluster/
                     TEST_FILTER "Crawl*:Scheduled.*-CrawlLoopTest.*:${alone}"
                     PROPERTIES TIMEOUT ${seconds} ENVIRONMENT SITEPATH_TEST_CLUSTER=1)

# The tests that need Debian's Python libraries as independent readers.
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.py)
foreach(script IN LISTS scripts)
  add_test(NAME ${script} COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  set_tests_properties(${script} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT ${seconds} ENVIRONMENT
                       "SITEPATH=$<TARGET_FILE:sitepath>;PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}")
endforeach()
