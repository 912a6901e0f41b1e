mandelreel_library(bulb core PkgConfig::HWY)
