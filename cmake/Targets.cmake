# What every target of the project shares.
add_library(hypermatch_options INTERFACE)
target_include_directories(hypermatch_options INTERFACE "${PROJECT_SOURCE_DIR}")
target_compile_definitions(hypermatch_options INTERFACE HYPERMATCH_VERSION="${PROJECT_VERSION}")

if(MSVC)
  target_compile_options(hypermatch_options INTERFACE /W4 /utf-8)
else()
  # Designated initialisers leave members at their defaults on purpose, and containers are indexed by int.
  target_compile_options(hypermatch_options INTERFACE
    -Wall -Wextra -Wconversion -Wno-sign-conversion -Wno-missing-field-initializers
    $<$<BOOL:${HYPERMATCH_WERROR}>:-Werror>
    -ffp-contract=off) # a fused multiply-add would make a run depend on the processor
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # In C++20, GCC 12 reports these inside its own std::string, for plain moves and concatenations.
    target_compile_options(hypermatch_options INTERFACE
      -Wno-array-bounds -Wno-restrict -Wno-stringop-overflow -Wno-stringop-overread)
  endif()
  # -O3 makes no run faster, and the build much slower.
  string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
endif()

if(HYPERMATCH_SANITISE)
  target_compile_options(hypermatch_options INTERFACE
    -fsanitize=${HYPERMATCH_SANITISE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  target_compile_definitions(hypermatch_options INTERFACE _GLIBCXX_ASSERTIONS)
  target_link_options(hypermatch_options INTERFACE -fsanitize=${HYPERMATCH_SANITISE})
endif()

# Every C++ file under the calling folder.
function(hypermatch_sources variable)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/*.cpp" "${CMAKE_CURRENT_SOURCE_DIR}/*.h")
  set(${variable} "${files}" PARENT_SCOPE)
endfunction()
