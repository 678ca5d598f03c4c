# What every target of the project shares.
add_library(hypermatch_options INTERFACE)
target_include_directories(hypermatch_options INTERFACE "${PROJECT_SOURCE_DIR}")
target_compile_definitions(hypermatch_options INTERFACE HYPERMATCH_VERSION="${PROJECT_VERSION}"
  HYPERMATCH_NORMALIZ=$<BOOL:${HYPERMATCH_NORMALIZ}>)
if(MINGW) # Windows gives a thread 2 MB of stack, where Linux gives 8
  target_link_options(hypermatch_options INTERFACE LINKER:--stack,8388608 LINKER:--gc-sections)
  target_compile_options(hypermatch_options INTERFACE -Wa,-mbig-obj)
  # GCC 12's own semaphore can miss a wake-up here (its bug 106183), and a thread that is being stopped then hangs.
  target_compile_definitions(hypermatch_options INTERFACE _GLIBCXX_USE_POSIX_SEMAPHORE=1)
endif()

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
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU) # it collects its garbage less often, which shortens the build
    target_compile_options(hypermatch_options INTERFACE --param=ggc-min-heapsize=600000)
  endif()
  include(CheckCXXSymbolExists)
  check_cxx_symbol_exists(_LIBCPP_VERSION version HYPERMATCH_USES_LIBCXX)
  if(HYPERMATCH_USES_LIBCXX) # before version 20, libc++ offers std::stop_token only with this flag
    target_compile_options(hypermatch_options INTERFACE -fexperimental-library)
    target_link_options(hypermatch_options INTERFACE -fexperimental-library)
  endif()
  if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
    target_compile_options(hypermatch_options INTERFACE -Wno-pch-date-time) # pcg's header mentions __DATE__
    if(NOT HYPERMATCH_USES_LIBCXX) # std::stable_sort in GCC 12's library calls a function that it deprecates
      target_compile_options(hypermatch_options INTERFACE -Wno-deprecated-declarations)
    endif()
  endif()
  # -O3 makes no run faster, and the build much slower.
  string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
endif()

if(HYPERMATCH_SANITISE)
  set(sanitise "$<$<NOT:$<BOOL:$<TARGET_PROPERTY:UNSANITISED>>>:-fsanitize=${HYPERMATCH_SANITISE}>")
  target_compile_options(hypermatch_options INTERFACE
    ${sanitise} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  target_compile_definitions(hypermatch_options INTERFACE _GLIBCXX_ASSERTIONS)
  target_link_options(hypermatch_options INTERFACE ${sanitise})
endif()

# Every C++ file under the calling folder.
function(hypermatch_sources variable)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/*.cpp" "${CMAKE_CURRENT_SOURCE_DIR}/*.h")
  set(${variable} "${files}" PARENT_SCOPE)
endfunction()

# Compiles the files of each folder as one, since most of a file's time goes on headers and templates that its
# neighbours need too. So two files of a folder must not give one name to different things.
function(hypermatch_unity target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(files ${target} SOURCES)
  list(FILTER files INCLUDE REGEX "\\.cpp$")
  foreach(file IN LISTS files)
    cmake_path(ABSOLUTE_PATH file)
    cmake_path(GET file PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties("${file}" PROPERTIES UNITY_GROUP "${group}")
  endforeach()
endfunction()

# For a library that goes into the Python module too. With its names hidden, its calls stay as fast as a program's.
function(hypermatch_loadable target)
  set_target_properties(${target} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
endfunction()

# For code whose speed no one waits on. It replaces the level of an optimised build. Level 0 is only for tests: the
# linker keeps the first copy of each template that it meets, so the engine would then call unoptimised ones.
function(hypermatch_optimise target level)
  if(NOT MSVC AND NOT HYPERMATCH_SANITISE)
    target_compile_options(${target} PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O${level}>)
  endif()
endfunction()
