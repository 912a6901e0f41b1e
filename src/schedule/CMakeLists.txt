pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash)
mandelreel_library(schedule render director media TBB::tbb nlohmann_json::nlohmann_json PkgConfig::XXHASH)
