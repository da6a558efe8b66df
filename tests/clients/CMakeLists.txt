if(PLANYARD_BUILD_SERVICE)
  planyard_test(cli_output LINKS planyard::cli_load planyard::cli_output planyard::request_fixtures)
endif()
