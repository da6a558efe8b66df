planyard_library(fuzz_targets
  LINKS planyard::cli_input planyard::cli_output planyard::flags planyard::request_fixtures planyard::rpc)
target_compile_options(planyard_fuzz_targets PRIVATE -O0)
