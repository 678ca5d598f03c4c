add_library(hypermatch_test_support STATIC support/models.cpp support/production_lines.cpp support/window_driver.cpp
  support/workbooks.cpp support/workshops.cpp ../app/commands/remedies.cpp)
target_link_libraries(hypermatch_test_support PUBLIC hypermatch_widgets Qt6::Test External::zip)
target_compile_definitions(hypermatch_test_support PUBLIC HYPERMATCH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_precompile_headers(hypermatch_test_support PRIVATE support/window_driver.h <QApplication> <QLineEdit> <QSpinBox>)
hypermatch_unity(hypermatch_test_support)
hypermatch_optimise(hypermatch_test_support 0)

set(test_environment QT_QPA_PLATFORM=offscreen "HYPERMATCH_BIN=$<TARGET_FILE_DIR:hypermatch-cli>")
set(test_seconds 900)
if(HYPERMATCH_SANITISE OR WIN32) # the sanitisers and Wine's allocator both make tests several times slower
  set(test_seconds 3600)
  list(APPEND test_environment QTEST_FUNCTION_TIMEOUT=3600000)
endif()
if(HYPERMATCH_SANITISE)
  list(APPEND test_environment "LSAN_OPTIONS=suppressions='${CMAKE_CURRENT_SOURCE_DIR}/support/leaks.txt':print_suppressions=0")
endif()

# Each file is one suite. Its CTest label is its folder.
file(GLOB test_files CONFIGURE_DEPENDS engine/*.cpp widgets/*.cpp editor/*.cpp app/*.cpp)
add_executable(tests main.cpp ${test_files})
set_target_properties(tests PROPERTIES AUTOMOC ON RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/bin")
target_link_libraries(tests PRIVATE hypermatch_test_support)
target_precompile_headers(tests REUSE_FROM hypermatch_test_support)
hypermatch_unity(tests)
hypermatch_optimise(tests 0)
if(WIN32) # there it looks for the helper only beside itself
  set_target_properties(tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
  qt_import_plugins(tests INCLUDE Qt6::QOffscreenIntegrationPlugin)
  # Wine passes on a variable of Qt's only with this prefix.
  list(APPEND test_environment WINEQT_QPA_PLATFORM=offscreen WINEQT_QPA_FONTDIR=/usr/share/fonts/truetype/dejavu
    WINEQT_FORCE_STDERR_LOGGING=1)
endif()
if(Qt6_VERSION VERSION_GREATER_EQUAL 6.7) # its QTRY macros narrow a long to an int
  set_target_properties(tests PROPERTIES UNITY_BUILD_CODE_BEFORE_INCLUDE [[#pragma GCC diagnostic ignored "-Wconversion"]])
endif()
foreach(file IN LISTS test_files)
  cmake_path(GET file STEM name)
  cmake_path(GET file PARENT_PATH folder)
  cmake_path(GET folder FILENAME label)
  add_test(NAME ${name} COMMAND tests ${name})
  set_tests_properties(${name} PROPERTIES LABELS ${label} TIMEOUT ${test_seconds} ENVIRONMENT "${test_environment}")
endforeach()

file(GLOB benchmark_files CONFIGURE_DEPENDS benchmarks/*.cpp)
list(FILTER benchmark_files EXCLUDE REGEX "bare_longest")
add_library(yardstick OBJECT benchmarks/bare_longest.cpp) # optimised, unlike the rest
target_link_libraries(yardstick PRIVATE hypermatch_engine)
add_executable(benchmarks ${benchmark_files})
set_target_properties(benchmarks PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/bin")
target_link_libraries(benchmarks PRIVATE hypermatch_test_support yardstick)
target_precompile_headers(benchmarks REUSE_FROM hypermatch_test_support)
hypermatch_unity(benchmarks)
hypermatch_optimise(benchmarks 0) # what they time is in the libraries
if(CMAKE_SYSTEM_NAME STREQUAL "Linux") # the engine goes first, so that it keeps its own, optimised templates
  target_link_options(benchmarks PRIVATE "LINKER:--whole-archive,$<TARGET_FILE:hypermatch_engine>,--no-whole-archive")
endif()

add_executable(pictures pictures/main.cpp)
set_target_properties(pictures PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/bin")
target_link_libraries(pictures PRIVATE hypermatch_test_support)
target_precompile_headers(pictures REUSE_FROM hypermatch_test_support)
hypermatch_optimise(pictures 0)

# The fuzz targets are compiled here too, so that they cannot rot. tests/fuzz makes programs of them.
file(GLOB fuzz_files CONFIGURE_DEPENDS fuzz/*.cpp)
add_library(fuzz_targets OBJECT ${fuzz_files})
target_link_libraries(fuzz_targets PRIVATE hypermatch_engine)
hypermatch_optimise(fuzz_targets 0)
