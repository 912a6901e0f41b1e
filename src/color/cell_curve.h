#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace mandelreel {

/// A function of one number as straight pieces, for vector code. With u = (value − origin)·scale + 1, a piece
/// is picked by the leading bits of the double u: 128 pieces for each doubling, so they are finest at the
/// origin.
struct CellCurve {
  static constexpr int kCellShift = 52 - 7;
  static constexpr int64_t kFirstCell = int64_t{1023} << 7;

  static int64_t cellOf(double u) { return (std::bit_cast<int64_t>(u) >> kCellShift) - kFirstCell; }
  static double startOf(int64_t cell) { return std::bit_cast<double>((cell + kFirstCell) << kCellShift); }

  /// Of the last piece, which runs on for ever, as the first does.
  double lastStart() const { return startOf(static_cast<int64_t>(cells.size()) - 1); }
  /// The next piece, which goes from `first` to `last`.
  void append(double first, double last) {
    const auto cell = static_cast<int64_t>(cells.size());
    const double slope = (last - first) / (startOf(cell + 1) - startOf(cell));
    cells.push_back({first - slope * startOf(cell), slope});
  }
  double operator()(double value) const {
    const double u = (value - origin) * scale + 1;
    const auto [intercept, slope] = cells[cellOf(u < 1 ? 1 : u > lastStart() ? lastStart() : u)];
    return intercept + slope * u;
  }

  double origin = 0, scale = 1;
  std::vector<std::array<double, 2>> cells;  ///< a and b of a + b·u
};

}  // namespace mandelreel
