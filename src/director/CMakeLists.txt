mandelreel_library(director sampling)
