#pragma once

#include <complex>

#include "core/cancel.h"
#include "core/formula.h"
#include "escape/batch.h"

namespace mandelreel {

struct DirectJob {
  Formula formula;
  std::complex<double> origin, c;
  int64_t limit = 0;
  bool useFloats = false;  ///< ignored when there is a derivative, which soon outgrows them
};

/// Iterates the points in hardware floating point, on the widest vectors that the machine has.
void iterateDirectly(const DirectJob& job, const Points& points, Derivative derivative, Escapes& out,
                     const Cancel& cancel);

}  // namespace mandelreel
