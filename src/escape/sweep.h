#pragma once

#include <array>
#include <complex>
#include <cstdint>

#include "escape/skip_table.h"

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

/// δ → scale·f·(z^(p−1) + z^(p−2)·Z + … + Z^(p−1)) + cScale·δc, where f is δ folded and z = Z +
/// toReference·f. Unlike the binomial sum, this does not cancel at high powers.
struct PowerMove {
  int power = 2;
  std::complex<double> reference;  ///< Z, folded
  /// Each part of δ is folded to max(sign·δ, mirror − sign·δ).
  std::array<double, 2> sign{}, mirror{};
  double toReference = 1, scale = 1, cScale = 0;
};

/// A `Skip`, with its constants on the scales of the lanes.
struct SkipMove {
  std::array<double, 4> a{}, b{};
  std::array<std::complex<double>, Skip::kTerms> k{};
};

struct SweepResult {
  double largestNorm = 0, smallestNorm = 0;  ///< of the new δ, over the lanes that stay
  size_t leavers = 0;
  std::array<uint16_t, Lanes::kMost + Lanes::kWidestVector> leaving;  ///< in rising order
};

/// Each moves all lanes one step. `seed` is the direction of the derivative of δc.
struct Sweeps {
  template <class Move>
  using Sweep = void (*)(Lanes&, const Move&, const ExitTest&, std::complex<double> seed, SweepResult&);

  Sweep<SquareMove> square;
  Sweep<PowerMove> power;
  Sweep<SkipMove> skip;
};

/// For the widest vectors that the machine has.
Sweeps chooseSweeps(bool derivative);

}  // namespace mandelreel
