#pragma once

#include <cstdint>
#include <vector>

namespace mandelreel {

/// How many trips round the palette an escape count lies, when the period changes with the count. One curve
/// serves a whole movie, so a place keeps its colour from frame to frame.
class ShadingCurve {
 public:
  struct Knot {
    double count = 0, period = 1;
  };

  /// Through `knots`, which rise in count. Past the last, the period grows with the count, which keeps the
  /// crowded counts near the set from turning to noise.
  explicit ShadingCurve(const std::vector<Knot>& knots);

  double tripsAt(double count) const;

  /// Adds this many trips everywhere.
  void shift(double trips);

  // A table of straight pieces, for vector code. With u = count − origin, the cell is the leading bits of
  // the double u held within [1, kLargest]. One gather fetches its entry: the slope, a double whose last
  // kPhaseBits are instead the fraction of a trip at the start of the cell.
  static constexpr int kPhaseBits = 20;
  static constexpr int kCellShift = 52 - 7;
  static constexpr int64_t kFirstCell = int64_t{1023} << 7;
  static constexpr double kLargest = 0x1p40;
  double origin = 0;
  std::vector<uint64_t> cells;

 private:
  std::vector<double> startTrips_, slopes_;
};

}  // namespace mandelreel
