# Every build compiles it, so that it is linted and never rots; only one with libFuzzer can link it.
add_library(planyard_fuzz_driver OBJECT driver.cc)
target_link_libraries(planyard_fuzz_driver PUBLIC planyard::fuzz_targets)
if(PLANYARD_FUZZ)
  add_executable(planyard-fuzz)
  target_link_libraries(planyard-fuzz PRIVATE planyard_fuzz_driver)
  target_link_options(planyard-fuzz PRIVATE -fsanitize=fuzzer)
  set_target_properties(planyard-fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/test-bin)
endif()
