planyard_library(handlers
  LINKS planyard::wire planyard::language planyard::execution planyard::explanation)
