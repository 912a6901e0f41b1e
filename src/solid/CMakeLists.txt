mandelreel_library(solid color PkgConfig::HWY)
