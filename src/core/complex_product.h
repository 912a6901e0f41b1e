#pragma once

#include <complex>

namespace mandelreel {

/// a·b, without the care for infinities that makes the standard product slow.
inline std::complex<double> times(std::complex<double> a, std::complex<double> b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

}  // namespace mandelreel
