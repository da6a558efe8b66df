if(PLANYARD_BUILD_SERVICE)
  planyard_test(concurrency LINKS planyard::executions planyard::request_fixtures)
endif()
