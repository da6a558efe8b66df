planyard_library(grounding LINKS planyard::model)
# Its loops run about 7% faster so.
target_compile_options(planyard_grounding PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O3>)
