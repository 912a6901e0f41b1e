mandelreel_library(color core PkgConfig::HWY)
