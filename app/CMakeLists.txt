file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp cli/*.h)
add_executable(hypermatch-cli ${cli_sources})
target_link_libraries(hypermatch-cli PRIVATE hypermatch_widgets CLI11::CLI11)

add_executable(hypermatch WIN32 window/main.cpp)
target_link_libraries(hypermatch PRIVATE hypermatch_widgets)
