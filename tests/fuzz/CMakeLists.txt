# See docs/architecture.md for how to run these.
target_compile_options(hypermatch_engine PRIVATE -fsanitize=fuzzer-no-link)

foreach(parser expression formula model matrix pnml table workbook hif log)
  add_executable(fuzz_${parser} ${parser}.cpp)
  target_compile_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
  target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(fuzz_${parser} PRIVATE hypermatch_engine)
endforeach()
