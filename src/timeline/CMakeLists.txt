mandelreel_library(timeline scene)
