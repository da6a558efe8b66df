if(PLANYARD_BUILD_SERVICE)
  planyard_test(input_forms LINKS planyard::cli_input planyard::request_fixtures)
endif()
