#pragma once

namespace mandelreel {

/// Keeps all vector code to the instruction set that the environment variable MANDELREEL_SIMD names, if it is
/// set: avx512, avx2, sse4 or none. Throws InputError for any other value.
void limitSimdFromEnvironment();

/// A number for the instruction set in force. Asking Highway which sets it supports would put the widest back
/// in force.
int simdInForce();

/// While it lives, all vector code of the process takes its portable form, which rounds the same on every
/// machine. Nothing else may be at work meanwhile.
class PortableSimd {
 public:
  PortableSimd();
  PortableSimd(const PortableSimd&) = delete;
  PortableSimd& operator=(const PortableSimd&) = delete;
  ~PortableSimd();
};

}  // namespace mandelreel
