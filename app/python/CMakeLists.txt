find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

file(GLOB native_sources CONFIGURE_DEPENDS native/*.cpp native/*.h)
nanobind_add_module(_engine NB_SUPPRESS_WARNINGS NOMINSIZE ${native_sources})
target_link_libraries(_engine PRIVATE hypermatch_commands)
hypermatch_unity(_engine)
hypermatch_optimise(_engine 1)

if(SKBUILD)
  set_target_properties(_engine hypermatch-helper PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS _engine hypermatch-helper LIBRARY DESTINATION hypermatch RUNTIME DESTINATION hypermatch)
  return()
endif()

# For the tests, the package is put together in the build's folder python.
set(package "${CMAKE_BINARY_DIR}/python/hypermatch")
set_target_properties(_engine PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${package}")
file(GLOB modules CONFIGURE_DEPENDS hypermatch/*.py)
file(MAKE_DIRECTORY "${package}")
foreach(module IN LISTS modules)
  cmake_path(GET module FILENAME name)
  file(CREATE_LINK "${module}" "${package}/${name}" SYMBOLIC)
endforeach()
if(HYPERMATCH_TESTS)
  add_test(NAME python COMMAND "${Python_EXECUTABLE}" -m pytest -q -p no:cacheprovider tests/python
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_tests_properties(python PROPERTIES LABELS python TIMEOUT 900
    ENVIRONMENT "PYTHONPATH=${CMAKE_BINARY_DIR}/python;HYPERMATCH_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
endif()
