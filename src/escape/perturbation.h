#pragma once

#include "escape/direct.h"
#include "escape/reference.h"

namespace mandelreel {

struct PerturbationJob {
  DirectJob direct;  ///< the same points in doubles, for the end of their orbits
  Reference reference;
  WideComplex shift;  ///< from the reference's centre to the points' origin
};

/// Iterates the points as small differences from a reference orbit. A point that comes nearer to 0 than to
/// the reference starts again on the orbit of 0, so there are no glitches to detect. The last bits of a
/// result depend on the other points of the batch, so callers keep their batches fixed.
void iterateByPerturbation(const PerturbationJob& job, const Points& points, Derivative derivative,
                           Escapes& out, const Cancel& cancel);

}  // namespace mandelreel
