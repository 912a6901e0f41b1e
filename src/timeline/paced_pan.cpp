#include "timeline/paced_pan.h"

#include <algorithm>
#include <numbers>

namespace mandelreel {
namespace {

/// The mean of 2^x for x from 0 to `octaves`.
Wide meanGrowth(double octaves) {
  const double exponent = octaves * std::numbers::ln2;
  if (octaves == 0) return 1;
  return std::abs(octaves) < 100 ? Wide(std::expm1(exponent) / exponent)
                                 : (Wide::fromLog2(octaves) - 1) / exponent;
}

}  // namespace

void PacedPan::tabulate() const {
  const double start = turns_.front(), seconds = turns_.back() - start;
  Wide total;
  for (size_t turn = 1; turn < turns_.size(); ++turn) {
    const double from = turns_[turn - 1], to = turns_[turn];
    // The error of a cell falls with the square of their number. Under a few frames, none can show.
    const double octaves = std::abs((radiusAt_(to) / radiusAt_(from)).log2());
    const int count = static_cast<int>(std::min(64 + 16 * std::sqrt(octaves), 1 + 60 * (to - from)));
    for (int i = 0; i < count; ++i) {
      const double a = std::lerp(from, to, 1.0 * i / count), b = std::lerp(from, to, (i + 1.0) / count);
      const Wide radius = radiusAt_(a);
      const double growth = (radiusAt_(std::nextafter(b, a)) / radius).log2();  // short of any jump at a key
      const double progress = pace_.progress((b - start) / seconds) - pace_.progress((a - start) / seconds);
      cells_.push_back({a, b, growth, total, radius * meanGrowth(growth) * std::max(0.0, progress), {}});
      total = total + cells_.back().within;
    }
  }
  for (size_t i = cells_.size() - 1; i > 0; --i) cells_[i - 1].after = cells_[i].after + cells_[i].within;
}

WayPoint PacedPan::at(double time) const {
  std::call_once(tabulated_, [this] { tabulate(); });
  const Cell& cell = *std::ranges::upper_bound(cells_.begin(), cells_.end() - 1, time, {}, &Cell::end);
  const auto part = [&](double share, double octaves) {
    return cell.within * share * meanGrowth(octaves * share) / meanGrowth(octaves);
  };
  const double share = (time - cell.start) / (cell.end - cell.start);
  const Wide gone = cell.before + part(share, cell.octaves),
             left = cell.after + part(1 - share, -cell.octaves);
  return {left < gone, std::min(gone, left) / (gone + left)};
}

}  // namespace mandelreel
