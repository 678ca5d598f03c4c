file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp cli/*.h)
add_executable(hypermatch-cli ${cli_sources})
target_link_libraries(hypermatch-cli PRIVATE hypermatch_widgets CLI11::CLI11)
hypermatch_unity(hypermatch-cli)
hypermatch_optimise(hypermatch-cli 0)

add_executable(hypermatch WIN32 window/main.cpp)
target_link_libraries(hypermatch PRIVATE hypermatch_widgets)
hypermatch_optimise(hypermatch 0)
