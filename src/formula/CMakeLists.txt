mandelreel_library(formula core)
