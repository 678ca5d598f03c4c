# The three libraries that the bundle takes from Debian's source packages, which are unpacked in SOURCES.
# conda-forge lacks QCustomPlot and pcg-cpp, and its shared lp_solve clashes with cddlib.
cmake_minimum_required(VERSION 3.22)
project(BundleLibraries LANGUAGES C CXX)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

file(GLOB pcg_headers "${SOURCES}/pcg-cpp/include/*.hpp")
install(FILES ${pcg_headers} DESTINATION include)

include(libraries.cmake)
