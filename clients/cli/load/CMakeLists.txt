planyard_library(cli_load LINKS planyard::base planyard::client)
