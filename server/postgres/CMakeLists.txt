find_package(PostgreSQL REQUIRED)
planyard_library(postgres LINKS planyard::store)
target_link_libraries(planyard_postgres PRIVATE PostgreSQL::PostgreSQL)
# libpq loads the shared OpenSSL, whose calls must not end up in the copy that gRPC links.
target_link_options(planyard_postgres INTERFACE
  LINKER:--exclude-libs=libssl.a,--exclude-libs=libcrypto.a,--exclude-libs=libz.a)
