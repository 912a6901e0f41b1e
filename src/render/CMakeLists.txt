find_package(Freetype REQUIRED)
mandelreel_library(render timeline escape bulb color Freetype::Freetype TBB::tbb)
