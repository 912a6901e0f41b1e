#pragma once

#include <array>
#include <atomic>
#include <complex>
#include <vector>

#include "escape/orbit.h"

namespace mandelreel {

/// Many steps at once: δ → A·δ·(1 + k₁u + k₂u² + k₃u³) + B·δc, where u = δ / 2^curveExponent.
///
/// One step of degree p from Z is rate(Z)·δ times the binomial series of ((1 + δ/Z)^p − 1) / (p·δ/Z), as long
/// as no `abs` changes its sign. Two skips make one by putting the first series into the second. A formula
/// that does not keep shapes has only the linear part.
struct Skip {
  static constexpr size_t kTerms = 3;

  // log₂ of the largest |δ| and |δc| for which each dropped term is within a relative 2⁻²⁴, and no skipped
  // step would escape or need a rebase. The limits are separate, so one table serves every depth.
  double reach = 0, cReach = 0;
  double linearReach = 0;  ///< the same as `reach`, for the linear part alone

  WideMatrix a, b;
  int64_t curveExponent = 0;
  std::array<std::complex<double>, kTerms> k{};
};

/// A binary tree of skips over an orbit, from which skips of any length are put together. The node of level l
/// at index 1 + i·2^l spans 2^l steps.
class SkipTable {
 public:
  /// The orbit must outlive the table.
  SkipTable(const Orbit& orbit, const Formula& formula);

  struct Found {
    const Skip* skip = nullptr;  ///< good until this thread's next search
    int64_t span = 1;
  };

  /// A skip from `index` that goes as far as a δ and δc of these logarithms allow, but not past `end`.
  /// It is remembered, and depends on nothing but the arguments. Safe on any thread.
  Found find(int64_t index, int64_t end, double logDelta, double logC) const {
    // Most searches are for a δ that has grown too large for any skip, and end here.
    return logDelta > shortestReach_[index].load(std::memory_order_relaxed)
               ? Found()
               : search(index, end, logDelta, logC);
  }

  /// From `index` on: log₂ of a δ above which find() is sure to find nothing.
  const std::atomic<int16_t>* reachesFrom(int64_t index) const { return &shortestReach_[index]; }

  /// Bailouts from here up share a table.
  static constexpr double kHarmlessBailout = 16;
  /// log₂ of the relative size of each term that a skip drops. That moves a point by that share of its
  /// distance from the reference, which is a thousandth of a pixel at 16,000 pixels.
  static constexpr double kLogTolerance = -24;

 private:
  // Short nodes take most of the memory, so only the start of the orbit, which every point runs through,
  // keeps them. Elsewhere they are made when needed.
  static constexpr size_t kFineLevel = 2, kCoarseLevel = 5;

  /// A skip costs about as much as this many single steps.
  static constexpr int64_t kShortest = 3;
  /// No skip reaches a δ of 1, so 0 is a true bound until the real one is known.
  static constexpr int16_t kUnknown = 0;

  Found search(int64_t index, int64_t end, double logDelta, double logC) const;
  Skip singleStep(int64_t index) const;
  Skip fromSteps(int64_t index, int64_t steps) const;
  /// Null if it is not kept.
  const Skip* node(int64_t index, size_t level) const;
  /// Returns its span.
  int64_t assemble(int64_t index, int64_t end, double logDelta, double logC, Skip& skip) const;

  const Orbit& orbit_;
  Formula formula_;
  std::vector<FormulaStep> steps_ = formula_.allSteps();
  bool curved_ = formula_.keepsShapes();
  uint64_t serial_;
  std::vector<std::vector<Skip>> levels_;
  /// For each index, the reach of the shortest skip, in whole powers of two. Filled as they are asked for.
  mutable std::vector<std::atomic<int16_t>> shortestReach_;
};

}  // namespace mandelreel
