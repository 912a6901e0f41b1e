#pragma once

namespace mandelreel {

/// Keeps all vector code to the instruction set that the environment variable MANDELREEL_SIMD names, if it is set:
/// avx512, avx2, sse4 or none. Throws InputError for any other value.
void limitSimdFromEnvironment();

}  // namespace mandelreel
