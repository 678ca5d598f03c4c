hypermatch_sources(engine_sources)
if(WIN32)
  set(this_system windows)
  set(other_system posix)
else()
  set(this_system posix)
  set(other_system windows)
endif()
list(FILTER engine_sources EXCLUDE REGEX "/engine/base/(helper|system/${other_system})/[^/]*$")
set(helper_source base/system/${this_system}/helper.cpp)

# It links no Qt, so that other programs can load it alone.
add_library(hypermatch_engine STATIC ${engine_sources})
target_link_libraries(hypermatch_engine
  PUBLIC hypermatch_options fmt::fmt External::gmp External::pcg Threads::Threads
  PRIVATE Eigen3::Eigen nlohmann_json::nlohmann_json External::boost External::lpsolve External::flint External::mpfr
          External::graphviz External::fast_float External::zip External::expat External::utf8proc ${system_libraries})
target_precompile_headers(hypermatch_engine PRIVATE analysis/verdict.h <chrono> <numeric> <variant> <pcg_random.hpp>)
hypermatch_unity(hypermatch_engine)
hypermatch_loadable(hypermatch_engine)
# The headers of these libraries define macros with everyday names.
set_source_files_properties(exact/linear_algebra.cpp exact/proposal.cpp presentation/appearance/layout.cpp ${helper_source}
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(WIN32) # lp_solve's header goes by this name, which strict C++ leaves out
  set_source_files_properties(exact/proposal.cpp PROPERTIES COMPILE_DEFINITIONS WIN32)
endif()

file(GLOB examples CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/resources/examples/*.hmatch")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${examples})
foreach(example IN LISTS examples)
  cmake_path(GET example STEM name)
  file(READ "${example}" text)
  string(APPEND example_texts "{\"${name}\", R\"example(${text})example\"},\n")
endforeach()
file(CONFIGURE OUTPUT example_texts.inc CONTENT "@example_texts@" @ONLY)
target_include_directories(hypermatch_engine PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")

# It starts often, so it links as little as it can. A sanitiser would take it past its limit on memory.
add_executable(hypermatch-helper base/helper/main.cpp ${helper_source})
target_link_libraries(hypermatch-helper PRIVATE hypermatch_options fmt::fmt Threads::Threads
  $<TARGET_NAME_IF_EXISTS:External::normaliz> External::cdd External::gmp ${CMAKE_DL_LIBS})
set_target_properties(hypermatch-helper PROPERTIES UNSANITISED ON)
if(NOT HYPERMATCH_ENGINE_ONLY)
  add_dependencies(hypermatch_engine hypermatch-helper)
endif()
if(HYPERMATCH_TESTS)
  set_source_files_properties(${helper_source} PROPERTIES
    COMPILE_DEFINITIONS HYPERMATCH_BUILT_HELPER="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/hypermatch-helper")
endif()
