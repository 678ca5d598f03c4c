file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp cli/*.h)
add_executable(hypermatch-cli ${cli_sources})
target_link_libraries(hypermatch-cli PRIVATE hypermatch_commands hypermatch_widgets CLI11::CLI11)
hypermatch_unity(hypermatch-cli)
hypermatch_optimise(hypermatch-cli 1)

add_executable(hypermatch WIN32 window/main.cpp)
target_link_libraries(hypermatch PRIVATE hypermatch_widgets)
hypermatch_optimise(hypermatch 1)

if(WIN32) # the icon, the version and the manifest
  enable_language(RC)
  configure_file("${PROJECT_SOURCE_DIR}/tools/windows/program.rc.in" program.rc)
  target_sources(hypermatch PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/program.rc")
  target_sources(hypermatch-cli PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/program.rc")
else()
  target_precompile_headers(hypermatch REUSE_FROM hypermatch_widgets)
endif()
