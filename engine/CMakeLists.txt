hypermatch_sources(engine_sources)
set(format_sources "${engine_sources}")
list(FILTER engine_sources EXCLUDE REGEX "/engine/(formats|logs)/[^/]*$")
list(FILTER format_sources INCLUDE REGEX "/engine/(formats|logs)/[^/]*$")

# The mathematics. It does not link Qt, so it cannot come to use it.
add_library(hypermatch_engine STATIC ${engine_sources})
target_link_libraries(hypermatch_engine
  PUBLIC hypermatch_options fmt::fmt External::gmp External::pcg Threads::Threads
  PRIVATE Eigen3::Eigen Boost::headers External::lpsolve External::normaliz External::flint External::mpfr
          External::cdd External::graphviz)
target_precompile_headers(hypermatch_engine PRIVATE analysis/verdict.h <chrono> <numeric> <variant> <pcg_random.hpp>)
hypermatch_unity(hypermatch_engine)
# The headers of these libraries define macros with everyday names.
set_source_files_properties(exact/cones.cpp exact/linear_algebra.cpp exact/proposal.cpp model/layout.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_library(hypermatch_formats STATIC ${format_sources})
target_link_libraries(hypermatch_formats PUBLIC hypermatch_engine PRIVATE Qt6::Core nlohmann_json::nlohmann_json External::zip)
hypermatch_unity(hypermatch_formats)
hypermatch_optimise(hypermatch_formats 1)

file(GLOB examples CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/resources/examples/*.hmatch")
qt_add_resources(hypermatch_formats examples PREFIX / BASE "${PROJECT_SOURCE_DIR}/resources" FILES ${examples})
