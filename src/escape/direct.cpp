#include "escape/direct.h"

namespace mandelreel {

namespace {

/// Near a parabolic point, an orbit that takes n steps to pass the neck takes n²·ε / π more or fewer if c is
/// off by ε. With a float's 2⁻²⁴, that is a fiftieth of a step at this length.
constexpr int64_t kLongestFloatOrbit = 1024;

void callKernel(const DirectCall& call) {
  // The kernel writes every count, so they need no clearing.
  call.out.resize(call.points.size(), call.wanted.channels);
  const Formula& formula = call.job.formula;
  (formula.isPlainSquare() ? iterateSquares : formula.isPlain() ? iterateFoldedPowers : iterateSteps)(call);
}

}  // namespace

void iterateDirectly(const DirectJob& job, const Points& points, Wanted wanted, Samples& out,
                     const Cancel& cancel, const Handover* handover) {
  const bool floats = job.useFloats && handover == nullptr && !wanted.trails();
  const int64_t limit = floats ? std::min(job.limit, kLongestFloatOrbit) : job.limit;
  callKernel({job, points, wanted, out, cancel, handover, limit, floats});
  if (limit == job.limit) return;

  // Start the long orbits again, in doubles.
  std::vector<uint32_t> places;
  std::vector<double> x, y;
  for (uint32_t i = 0; i < points.size(); ++i) {
    if (out.counts[i] != Samples::kUndecided) continue;
    places.push_back(i);
    x.push_back(points.x[i]);
    y.push_back(points.y[i]);
  }
  if (places.empty()) return;
  Samples rest;
  callKernel({job, {points.unit, x, y}, wanted, rest, cancel, nullptr, job.limit, false});
  out.scatter(rest, places);
}

}  // namespace mandelreel
