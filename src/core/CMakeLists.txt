find_package(Boost 1.74 REQUIRED)
pkg_check_modules(MPFR REQUIRED IMPORTED_TARGET mpfr gmp)
mandelreel_library(core fmt::fmt Boost::headers PkgConfig::MPFR PkgConfig::HWY TBB::tbb)
target_compile_definitions(core PUBLIC MANDELREEL_VERSION="${PROJECT_VERSION}")
