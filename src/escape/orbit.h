#pragma once

#include <complex>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "core/work_context.h"
#include "escape/linear_step.h"
#include "formula/formula.h"

namespace mandelreel {

/// The iterates of one point, computed in multiprecision and rounded.
struct Orbit {
  std::vector<std::complex<double>> points;
  /// The points with a part that is too small for a double.
  std::map<int64_t, WideComplex> tinyPoints;

  /// Of a formula with steps: `creasesPerStep` for each point but the last.
  std::vector<Wide> creases;
  size_t creasesPerStep = 0;
  int64_t phase = 0;  ///< the step from point i is the formula's step `phase` + i

  Creases creasesAt(int64_t index) const { return {creases.data() + index * creasesPerStep, creasesPerStep}; }
  int64_t last() const { return static_cast<int64_t>(points.size()) - 1; }
  WideComplex at(int64_t index) const;

  /// Parts under this, zero aside, are in `tinyPoints`.
  static constexpr double kTiny = 1e-280;
};

struct OrbitRequest;

/// The creases of the step from point `index`. Those of a plain formula are put into `room`.
Creases creasesOf(const Orbit& orbit, int64_t index, Fold fold, std::array<Wide, 2>& room);

/// Computes an orbit a piece at a time. The pieces do not change the result.
///
/// The orbit is complete once the Walker's disc is about to cover 0, or the orbit has escaped or fallen into
/// a cycle. Rebasing loses nothing there.
class OrbitBuilder {
 public:
  /// `memoryLimit` is in bytes; 0 asks the system.
  explicit OrbitBuilder(const OrbitRequest& request, size_t memoryLimit = 0);
  ~OrbitBuilder();

  /// Until it is complete or has `steps` steps. Keeps slow work in the context's store, and resumes from
  /// there. Throws an Error with the figures if memory would run out.
  std::shared_ptr<const Orbit> extendTo(int64_t steps, const WorkContext& context);

  bool complete() const;

  /// Seconds of work between saves.
  double saveInterval = 15;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace mandelreel
