#pragma once

#include <complex>
#include <functional>

#include "core/cancel.h"

namespace mandelreel {

struct Disc {
  std::complex<double> center;
  double radius = 0;
};

/// The map z → z^power + c, on the principal branch.
struct JuliaMap {
  double power = 2;
  std::complex<double> c;

  /// The Julia set lies within this distance of the origin.
  double reach() const;
};

/// Calls `visit` with points of the Julia set, about `spacing` apart, all over its part within `view`.
void forEachJuliaPoint(const JuliaMap& map, const Disc& view, double spacing, const Cancel& cancel,
                       const std::function<void(std::complex<double>)>& visit);

}  // namespace mandelreel
