# FLINT has thousands of files. These folders hold its matrices, and all that they call.
set(flint "${SOURCES}/flint")
set(folders fmpz fmpz_vec fmpz_mat fmpq fmpq_vec fmpq_mat nmod nmod_vec nmod_mat ulong_extras long_extras double_extras
  mpn_extras perm fft thread_pool thread_support)
list(TRANSFORM folders REPLACE "(.+)" "${flint}/\\1/*.c")
file(GLOB flint_sources ${folders} "${flint}/*printf.c")
foreach(part init clear fit_length realloc normalise)
  list(APPEND flint_sources "${flint}/fmpz_poly/${part}.c")
endforeach()

set(FLINT_USES_TLS ON)
set(FLINT_USES_PTHREAD ON)
set(FLINT_REENTRANT ON)
set(FLINT_USES_FENV ON)
configure_file("${flint}/config.h.in" flint-config.h)
configure_file("${flint}/fmpz-conversions-reentrant.in" fmpz-conversions.h COPYONLY)
configure_file("${flint}/fft_tuning64.in" fft_tuning.h COPYONLY)

add_library(flint STATIC ${flint_sources} "${flint}/fmpz/link/fmpz_reentrant.c" "${flint}/clz_tab.c"
  "${flint}/memory_manager.c" "${flint}/exception.c" "${flint}/inlines.c")
target_include_directories(flint PRIVATE "${flint}")
file(GLOB flint_headers "${flint}/*.h" "${CMAKE_BINARY_DIR}/f*.h")
install(TARGETS flint)
install(FILES ${flint_headers} DESTINATION include/flint)
