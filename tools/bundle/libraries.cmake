# QCustomPlot and lp_solve, from their sources in SOURCES. The build for Windows uses this too.
find_package(Qt6 REQUIRED COMPONENTS Widgets PrintSupport)
set(plot "${SOURCES}/qcustomplot")
add_library(qcustomplot-qt6 STATIC "${plot}/qcustomplot.cpp" "${plot}/qcustomplot.h")
set_target_properties(qcustomplot-qt6 PROPERTIES AUTOMOC ON PUBLIC_HEADER "${plot}/qcustomplot.h")
target_link_libraries(qcustomplot-qt6 PRIVATE Qt6::Widgets Qt6::PrintSupport)
target_compile_options(qcustomplot-qt6 PRIVATE -w -O1)

set(lp "${SOURCES}/lp-solve")
# Or it would look for a library called myBLAS for every linear program. That is slow, and Windows would run any file of
# that name in the model's folder.
file(READ "${lp}/lp_lib.h" lp_settings)
string(REPLACE [["myBLAS"]] NULL lp_settings "${lp_settings}")
file(WRITE "${lp}/lp_lib.h" "${lp_settings}")
file(GLOB lp_sources "${lp}/lp_*.c" "${lp}/shared/*.c")
list(FILTER lp_sources EXCLUDE REGEX "lp_solveDLL")
file(GLOB lp_headers "${lp}/*.h")
add_library(lpsolve55 STATIC ${lp_sources} "${lp}/ini.c" "${lp}/yacc_read.c" "${lp}/colamd/colamd.c"
  "${lp}/bfp/bfp_LUSOL/lp_LUSOL.c" "${lp}/bfp/bfp_LUSOL/LUSOL/lusol.c")
target_include_directories(lpsolve55 PRIVATE
  "${lp}" "${lp}/shared" "${lp}/colamd" "${lp}/bfp" "${lp}/bfp/bfp_LUSOL" "${lp}/bfp/bfp_LUSOL/LUSOL")
target_compile_definitions(lpsolve55 PRIVATE
  YY_NEVER_INTERACTIVE PARSER_LP INVERSE_ACTIVE=INVERSE_LUSOL RoleIsExternalInvEngine)
target_compile_options(lpsolve55 PRIVATE -w -O2 -std=gnu99 -ffp-contract=off)
install(FILES ${lp_headers} DESTINATION include/lpsolve)

install(TARGETS qcustomplot-qt6 lpsolve55 ARCHIVE DESTINATION lib PUBLIC_HEADER DESTINATION include)
