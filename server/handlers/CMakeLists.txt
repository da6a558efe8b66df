planyard_library(handlers
  LINKS planyard::messages planyard::language planyard::execution planyard::explanation)
