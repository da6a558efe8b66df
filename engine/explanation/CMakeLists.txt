planyard_library(explanation LINKS planyard::planning)
