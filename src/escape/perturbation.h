#pragma once

#include "escape/cohort.h"
#include "escape/direct.h"

namespace mandelreel {

struct PerturbationJob {
  DirectJob direct;  ///< the same points in doubles, for the end of their orbits
  Reference reference;
  WideComplex shift;  ///< from the reference's centre to the points' origin
};

/// Iterates the points as small differences from a reference orbit Z: with z = Z + δ,
///
///   δ ← step(Z + δ) − step(Z) + δc,   which for z² + c is   (2Z + δ)·δ + δc.
///
/// That is good to a double's relative precision for as long as Z + δ does not cancel. When |z| falls under
/// |δ| / 16, which has cost 4 bits, the point is rebased: δ becomes z, on the orbit of 0. So there are no
/// glitches to detect. The last bits of a result depend on the other points of the batch, so callers keep
/// their batches fixed.
void iterateByPerturbation(const PerturbationJob& job, const Points& points, Wanted wanted, Samples& out,
                           const Cancel& cancel);

}  // namespace mandelreel
