mandelreel_library(escape formula PkgConfig::HWY)
