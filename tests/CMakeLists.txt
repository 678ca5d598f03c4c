add_library(hypermatch_test_support STATIC support/models.cpp support/production_lines.cpp support/window_driver.cpp)
target_link_libraries(hypermatch_test_support PUBLIC hypermatch_widgets Qt6::Test)
target_compile_definitions(hypermatch_test_support PUBLIC HYPERMATCH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_precompile_headers(hypermatch_test_support PRIVATE
  <algorithm> <deque> <functional> <map> <optional> <set> <span> <stop_token> <thread> <variant>
  <QtWidgets> <QTest> <fmt/core.h> <gmpxx.h> <pcg_random.hpp>)
hypermatch_unity(hypermatch_test_support)
hypermatch_optimise(hypermatch_test_support 0)

set(test_environment QT_QPA_PLATFORM=offscreen "HYPERMATCH_BIN=$<TARGET_FILE_DIR:hypermatch-cli>")
if(HYPERMATCH_SANITISE)
  list(APPEND test_environment "LSAN_OPTIONS=suppressions='${CMAKE_CURRENT_SOURCE_DIR}/support/leaks.txt':print_suppressions=0")
endif()

# Each file is one test program. Its CTest label is its folder.
file(GLOB test_files CONFIGURE_DEPENDS engine/*.cpp widgets/*.cpp editor/*.cpp app/*.cpp)
foreach(file IN LISTS test_files)
  cmake_path(GET file STEM name)
  cmake_path(GET file PARENT_PATH folder)
  cmake_path(GET folder FILENAME label)
  add_executable(${name} "${file}")
  set_target_properties(${name} PROPERTIES AUTOMOC ON RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  target_link_libraries(${name} PRIVATE hypermatch_test_support)
  target_precompile_headers(${name} REUSE_FROM hypermatch_test_support)
  hypermatch_optimise(${name} 0)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS ${label} TIMEOUT 900 ENVIRONMENT "${test_environment}")
endforeach()

file(GLOB benchmark_files CONFIGURE_DEPENDS benchmarks/*.cpp)
add_executable(benchmarks ${benchmark_files})
set_target_properties(benchmarks PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/bin")
target_link_libraries(benchmarks PRIVATE hypermatch_test_support)
target_precompile_headers(benchmarks REUSE_FROM hypermatch_test_support)
hypermatch_optimise(benchmarks 0) # what they time is in the libraries

# The fuzz targets are compiled here too, so that they cannot rot. tests/fuzz makes programs of them.
file(GLOB fuzz_files CONFIGURE_DEPENDS fuzz/*.cpp)
add_library(fuzz_targets OBJECT ${fuzz_files})
target_link_libraries(fuzz_targets PRIVATE hypermatch_formats)
hypermatch_optimise(fuzz_targets 0)
