if(PLANYARD_BUILD_SERVICE)
  planyard_subdirectories()
  planyard_test(fuzz LINKS planyard::fuzz_targets)
endif()
