#pragma once

#include "escape/direct.h"
#include "escape/trail.h"

namespace mandelreel {

/// Collects the points of a batch that another kernel is done with, all at one phase of the formula: those
/// that have escaped, and those that are far enough apart for plain doubles. The direct kernel finishes them.
class DirectEnding {
 public:
  void reset(size_t mostPoints, Wanted wanted, int64_t phase);

  /// The state is the point's after `iterations` steps.
  void add(uint32_t point, double iterations, std::complex<double> z, std::complex<double> derivative,
           Trail trail) {
    const size_t i = size_++;
    points_[i] = point;
    iterations_[i] = iterations;
    x_[i] = z.real();
    y_[i] = z.imag();
    dx_[i] = derivative.real();
    dy_[i] = derivative.imag();
    if (!wanted_.trails()) return;
    stripes_[i] = trail.stripes;
    trap_[i] = trail.trap;
  }

  /// Writes each result at its point's place in `out`.
  void run(const DirectJob& job, const Points& points, Samples& out, const Cancel& cancel);

 private:
  Wanted wanted_;
  int64_t phase_ = 0;
  size_t size_ = 0;
  std::vector<uint32_t> points_;
  std::vector<double> offsetX_, offsetY_, iterations_, x_, y_, dx_, dy_, stripes_, trap_;
  Samples ends_;
};

/// One for each phase of the formula, empty, in this thread's memory.
std::span<DirectEnding> threadEndings(const Formula& formula, size_t mostPoints, Wanted wanted);

}  // namespace mandelreel
