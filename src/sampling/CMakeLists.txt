mandelreel_library(sampling timeline escape)
# Only for `#pragma omp simd`, which needs no library.
target_compile_options(sampling PRIVATE -fopenmp-simd)
