find_package(Freetype REQUIRED)
mandelreel_library(render timeline escape color Freetype::Freetype TBB::tbb)
