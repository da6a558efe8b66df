planyard_library(cli_input LINKS planyard::handlers)
