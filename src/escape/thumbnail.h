#pragma once

#include <complex>

#include "core/image.h"
#include "escape/batch.h"
#include "formula/formula.h"

namespace mandelreel {

/// Samples at the pixel centres of a small, shallow view of the formula's Mandelbrot set, row by row
/// from the top left. `pixel` is the distance between them.
Samples mandelbrotThumbnail(const Formula& formula, std::complex<double> center, double pixel, Size size,
                            int64_t limit);

}  // namespace mandelreel
