mandelreel_library(color formula PkgConfig::HWY)
