#pragma once

#include <array>
#include <complex>
#include <cstdint>

#include "escape/skip_table.h"
#include "escape/trail.h"

namespace mandelreel {

/// Points at the same place on a reference orbit, which therefore take the same steps with the same
/// constants. Small enough for the first-level cache. Past `size`, the last vector holds copies of a real
/// lane.
struct Lanes {
  static constexpr size_t kMost = 512, kWidestVector = 8;
  using Column = std::array<double, kMost + kWidestVector>;

  alignas(64) Column x, y;  ///< δ, the distance from the orbit
  Column cx, cy;            ///< δc
  Column dx, dy;            ///< the derivative, on the scale of δ
  Column stripes, trap;     ///< as in Trail
  std::array<uint32_t, kMost + kWidestVector> point;
  size_t size = 0;

  void set(size_t lane, uint32_t index, std::complex<double> delta, std::complex<double> c,
           std::complex<double> derivative) {
    point[lane] = index;
    x[lane] = delta.real();
    y[lane] = delta.imag();
    cx[lane] = c.real();
    cy[lane] = c.imag();
    dx[lane] = derivative.real();
    dy[lane] = derivative.imag();
  }
};

/// What follows every step: z = Z + δ is tested.
struct ExitTest {
  std::complex<double> reference;  ///< Z, on the scale of the new δ
  double escapeNorm = 0;           ///< a lane leaves if |z|² is above this,
  double rebaseRatio = 0;          ///< or is below this many |δ|²,
  double handoverNorm = 0;         ///< or if |δ|² is above this
};

/// δ → (2Z + δ)·δ + cScale·δc
struct SquareMove {
  std::complex<double> twiceReference;
  double cScale = 0;
};

/// Such moves along the orbit, until a lane leaves or a skip may be possible.
struct SquareRun {
  const std::complex<double>* points;
  const std::atomic<int16_t>* reaches;  ///< beside the points; see SkipTable::reachesFrom
  int64_t mostSteps;
  double cScale;
  bool trails;
};

/// Folds each part of δ to max(sign·δ, mirror − sign·δ). With sign that of X, and mirror = −2|X|, that is
/// |X + δ| − |X| in all four cases; with no `abs`, mirror is −∞.
struct FoldMove {
  std::array<double, 2> sign{1, 1}, mirror{-HUGE_VAL, -HUGE_VAL};
};

/// δ → δ·(z^(p−1) + z^(p−2)·Z + … + Z^(p−1)), where z = Z + toReference·δ. Unlike the binomial sum, this does
/// not cancel at high powers.
struct RaiseMove {
  int power = 2;
  std::complex<double> reference;  ///< Z
  double toReference = 1;
};

/// δ → scale·raise(fold(δ)) + cScale·δc
struct PowerMove {
  FoldMove fold;
  RaiseMove raise;
  double scale = 1, cScale = 0;
};

/// With σ the stored δ and S the stored Z: δ → δ·(S + toStored·σ)·scale + Z·σ·storedScale.
struct MultiplyMove {
  std::complex<double> reference, stored;
  double toReference = 1, toStored = 1, scale = 1, storedScale = 1;
};

/// Any step, word by word; then δ → scale·δ + cScale·δc.
struct StepsMove {
  struct Word {
    Op::Kind kind = Op::Store;
    FoldMove fold;
    RaiseMove raise;
    MultiplyMove multiply;
    std::complex<double> turn;
  };
  std::span<const Word> words;
  double scale = 1, cScale = 0;
};

/// A `Skip`, with its constants on the scales of the lanes.
struct SkipMove {
  std::array<double, 4> a{}, b{};
  std::array<std::complex<double>, Skip::kTerms> k{};
};

struct SweepResult {
  double largestNorm = 0, smallestNorm = 0;  ///< of the new δ, over the lanes that stay
  int64_t steps = 0;                         ///< of a run
  size_t leavers = 0;
  std::array<uint16_t, Lanes::kMost + Lanes::kWidestVector> leaving;  ///< in rising order
};

/// Each moves all lanes one step. `seed` is the direction of the derivative of δc.
struct Sweeps {
  template <class Move>
  using Sweep = void (*)(Lanes&, const Move&, const ExitTest&, std::complex<double> seed, SweepResult&);

  Sweep<SquareRun> squares;
  Sweep<PowerMove> power;
  Sweep<StepsMove> steps;
  Sweep<SkipMove> skip;
  /// Adds z = `reference` + δ to each lane's trail.
  void (*extendTrails)(Lanes&, std::complex<double> reference);
};

/// For the widest vectors that the machine has.
Sweeps chooseSweeps(bool derivative);

}  // namespace mandelreel
