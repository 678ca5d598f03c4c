# Graphviz's layouts, as one static library with no plug-ins to load. The script "libraries" has made its generated files.
set(graphviz "${SOURCES}/graphviz")
set(folders cdt cgraph common gvc pathplan xdot label pack dotgen neatogen circogen fdpgen osage patchwork twopigen rbtree sparse)
list(TRANSFORM folders PREPEND "${graphviz}/lib/")
list(APPEND folders "${graphviz}/plugin/dot_layout" "${graphviz}/plugin/neato_layout")
list(TRANSFORM folders APPEND "/*.c" OUTPUT_VARIABLE patterns)
file(GLOB graphviz_sources ${patterns})
list(FILTER graphviz_sources EXCLUDE REGEX
  "main[0-9]?\\.c$|/p?test[a-z_]*\\.c$|/common/[a-z]+(gen|casecmp)\\.c$|/circogen/stack\\.c$|/cmpnd\\.c$|/gvbuffstderr\\.c$")

foreach(feature FCNTL_H STRINGS_H SYS_STAT_H SYS_TIME_H SYS_TYPES_H UNISTD_H CBRT GETENV STRCASECMP STRNCASECMP VSNPRINTF SSIZE_T INTPTR_T)
  set(HAVE_${feature} ON)
endforeach()
set(DEFAULT_DPI 96)
configure_file("${graphviz}/config-cmake.h.in" graphviz/config.h)
file(CONFIGURE OUTPUT graphviz/builddate.h CONTENT "#define BUILDDATE \"\"\n")
# It uses regular expressions only to measure pictures, which no model has.
file(CONFIGURE OUTPUT graphviz/regex.h CONTENT [[
typedef int regex_t;
typedef struct { int rm_so, rm_eo; } regmatch_t;
#define regcomp(...) 1
#define regexec(...) 1
]])

add_library(gvc STATIC ${graphviz_sources})
target_include_directories(gvc PRIVATE "${CMAKE_BINARY_DIR}/graphviz" "${graphviz}" ${folders})
target_compile_definitions(gvc PRIVATE GVC_EXPORTS PATHPLAN_EXPORTS YY_NO_UNISTD_H DIGCOLA GVLIBDIR="")
install(TARGETS gvc)
foreach(folder cdt cgraph common gvc pathplan)
  file(GLOB headers "${graphviz}/lib/${folder}/*.h")
  install(FILES ${headers} DESTINATION include/graphviz)
endforeach()
