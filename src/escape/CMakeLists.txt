mandelreel_library(escape core PkgConfig::HWY TBB::tbb)
