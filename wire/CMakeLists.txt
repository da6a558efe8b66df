# What the server and its C++ clients both know about the messages.
planyard_library(wire LINKS planyard::messages absl::status)
planyard_install_library(wire client)
