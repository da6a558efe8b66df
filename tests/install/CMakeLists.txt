# Another project cannot link sanitized libraries.
if(PLANYARD_BUILD_SERVICE AND NOT PLANYARD_SANITIZE)
  add_test(NAME Installation.RunsTheMainJobFromOutsideTheCheckout
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-installation ${PROJECT_BINARY_DIR})
  set_tests_properties(Installation.RunsTheMainJobFromOutsideTheCheckout PROPERTIES TIMEOUT 900)
endif()
