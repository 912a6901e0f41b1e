#pragma once

#include "escape/direct.h"

namespace mandelreel {

/// Collects the points of a batch that perturbation has brought far enough apart, and finishes them in plain
/// doubles.
class DirectEnding {
 public:
  void reset(size_t mostPoints, Derivative derivative);

  /// `z` and `slope` are the point's after `iterations` steps.
  void add(uint32_t point, std::complex<double> offset, double iterations, std::complex<double> z,
           std::complex<double> slope) {
    const size_t i = size_++;
    points_[i] = point;
    offsetX_[i] = offset.real();
    offsetY_[i] = offset.imag();
    iterations_[i] = iterations;
    fewestIterations_ = std::min(fewestIterations_, iterations);
    x_[i] = z.real();
    y_[i] = z.imag();
    if (derivative_ == Derivative::None) return;
    dx_[i] = slope.real();
    dy_[i] = slope.imag();
  }

  /// Writes each result at its point's place in `out`.
  void run(const DirectJob& job, Wide unit, Escapes& out, const Cancel& cancel);

 private:
  Derivative derivative_ = Derivative::None;
  size_t size_ = 0;
  double fewestIterations_ = 0;
  std::vector<uint32_t> points_;
  std::vector<double> offsetX_, offsetY_, iterations_, x_, y_, dx_, dy_;
  Escapes ends_;
};

}  // namespace mandelreel
