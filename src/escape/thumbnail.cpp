#include "escape/thumbnail.h"

#include "escape/direct.h"

namespace mandelreel {

Samples mandelbrotThumbnail(const Formula& formula, std::complex<double> center, double pixel, Size size,
                            int64_t limit) {
  std::vector<double> across(size.area());
  std::vector<double> up(size.area());
  for (size_t i = 0; i < size.area(); ++i) {
    const size_t row = i / size.width;
    across[i] = static_cast<double>(i % size.width) + 0.5 - size.width / 2.0;
    up[i] = size.height / 2.0 - 0.5 - static_cast<double>(row);
  }
  DirectJob job;
  job.formula = formula;
  job.origin = center;
  job.limit = limit;
  Samples escapes;
  iterateDirectly(job, {pixel, across, up}, {}, escapes, Cancel::never());
  return escapes;
}

}  // namespace mandelreel
