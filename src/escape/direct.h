#pragma once

#include <complex>

#include "core/cancel.h"
#include "escape/batch.h"
#include "formula/formula.h"

namespace mandelreel {

struct DirectJob {
  Formula formula;
  std::complex<double> origin, c;
  int64_t limit = 0;
  bool useFloats = false;  ///< ignored when there is a derivative, which soon outgrows them
};

/// Points that another kernel has brought part of the way: their z, and their derivative if there is one.
struct Handover {
  std::span<const double> x, y, dx, dy;
};

/// Iterates the points in hardware floating point, on the widest vectors that the machine has.
/// With a handover, which needs doubles, the counts and the limit are from there on.
void iterateDirectly(const DirectJob& job, const Points& points, Derivative derivative, Escapes& out,
                     const Cancel& cancel, const Handover* handover = nullptr);

}  // namespace mandelreel
