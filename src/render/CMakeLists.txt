mandelreel_library(render sampling overlay)
