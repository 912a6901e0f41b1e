#pragma once

#include <array>
#include <complex>

#include "escape/direct.h"

namespace mandelreel {

/// The first iterations of a whole batch at once. Until neighbouring points part ways, z is a polynomial in
/// u = (offset − center) / radius, and iterating the polynomial costs the same however many points there are.
struct SeriesStart {
  static constexpr size_t kDegree = 8;

  int64_t iterations = 0;  ///< that it stands for; 0 if it is of no use
  std::complex<double> center;
  double radius = 1;
  std::array<std::complex<double>, kDegree + 1> terms{};
};

/// For z² + c with a bailout that no point comes back from. It stops while the terms that it leaves out move
/// a point by less than a ten-millionth of the batch's radius.
/// It then leaves the last `spared` of those steps to the kernel.
SeriesStart findSeriesStart(const DirectJob& job, const Points& points, int64_t spared = 0);

}  // namespace mandelreel
