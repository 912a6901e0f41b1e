#pragma once

#include <complex>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "core/work_context.h"
#include "formula/formula.h"

namespace mandelreel {

/// The iterates of one point, computed in multiprecision and rounded.
struct Orbit {
  std::vector<std::complex<double>> points;
  /// The points with a part that is too small for a double.
  std::map<int64_t, WideComplex> tinyPoints;

  int64_t last() const { return static_cast<int64_t>(points.size()) - 1; }
  WideComplex at(int64_t index) const;

  /// Parts under this, zero aside, are in `tinyPoints`.
  static constexpr double kTiny = 1e-280;
};

struct OrbitRequest {
  Formula formula;
  DecimalComplex start, c;
  /// The smallest distance that the orbit must resolve: of c for a Mandelbrot set; for a Julia set, of the
  /// start, or of the second point when the start is 0.
  Wide radius;
  /// Whether this is the orbit of 0, onto which points are rebased.
  bool critical = true;
};

/// Computes an orbit a piece at a time. The pieces do not change the result.
///
/// It follows a disc of the requested radius along the orbit. Each step needs only the bits that resolve the
/// disc, fewer as it grows; and once the disc is about to cover 0, or the orbit has escaped or fallen into a
/// cycle, rebasing loses nothing and the orbit is complete.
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
