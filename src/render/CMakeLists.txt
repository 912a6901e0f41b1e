find_package(Freetype REQUIRED)
mandelreel_library(render timeline escape bulb color Freetype::Freetype TBB::tbb)
# Only for `#pragma omp simd`, which needs no library.
target_compile_options(render PRIVATE -fopenmp-simd)
