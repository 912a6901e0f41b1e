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
  bool useFloats = false;  ///< for the short orbits; the long ones get doubles all the same
};

/// Points that another kernel has brought part of the way, all to the same phase of the formula.
struct Handover {
  std::span<const double> x, y;
  std::span<const double> dx, dy;         ///< if there is a derivative
  std::span<const double> stripes, trap;  ///< if there are trails
  int64_t phase = 0;
};

/// Iterates the points in hardware floating point, on the widest vectors that the machine has.
/// With a handover, which needs doubles, the counts and the limit are from there on.
void iterateDirectly(const DirectJob& job, const Points& points, Wanted wanted, Samples& out,
                     const Cancel& cancel, const Handover* handover = nullptr);

/// The arguments of iterateDirectly, on their way to the kernel of one kind of formula.
struct DirectCall {
  const DirectJob& job;
  const Points& points;
  Wanted wanted;
  Samples& out;
  const Cancel& cancel;
  const Handover* handover;
  int64_t limit;
  bool floats;
};

// Each kind has a file of its own, since each takes long to compile.
void iterateSquares(const DirectCall& call);
void iterateFoldedPowers(const DirectCall& call);
void iterateSteps(const DirectCall& call);

}  // namespace mandelreel
