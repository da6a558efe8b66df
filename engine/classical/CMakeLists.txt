planyard_library(classical LINKS planyard::grounding CaDiCaL::CaDiCaL)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  # Searches count bits for every state.
  target_compile_options(planyard_classical PRIVATE -mpopcnt)
endif()
# Its loops run about 7% faster so.
target_compile_options(planyard_classical PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O3>)
