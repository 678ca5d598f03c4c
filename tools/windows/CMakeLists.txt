# The libraries whose own build files cannot make a static library with mingw-w64. They are unpacked in SOURCES.
cmake_minimum_required(VERSION 3.22)
project(WindowsLibraries LANGUAGES C CXX)
set(CMAKE_C_FLAGS_RELEASE "-O2 -DNDEBUG -w -std=gnu99 -fcommon -ffp-contract=off")
include_directories("${CMAKE_INSTALL_PREFIX}/include" "${CMAKE_BINARY_DIR}")

include(../bundle/libraries.cmake) # QCustomPlot and lp_solve
include(flint.cmake)
include(graphviz.cmake)

add_library(utf8proc STATIC "${SOURCES}/utf8proc/utf8proc.c")
target_compile_definitions(utf8proc PRIVATE UTF8PROC_STATIC)

set(gif_sources dgif_lib.c egif_lib.c gif_err.c gif_hash.c gifalloc.c openbsd-reallocarray.c)
list(TRANSFORM gif_sources PREPEND "${SOURCES}/giflib/")
add_library(gif STATIC ${gif_sources})

install(TARGETS utf8proc gif)
install(FILES "${SOURCES}/utf8proc/utf8proc.h" "${SOURCES}/giflib/gif_lib.h" DESTINATION include)
