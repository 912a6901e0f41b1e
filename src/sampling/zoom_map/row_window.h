#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace mandelreel {

/// Rows `first` up to, not including, `end`.
struct RowRange {
  int64_t first = 0, end = 0;

  int64_t size() const { return end - first; }
  /// Grown to multiples of `unit`.
  RowRange alignedTo(int64_t unit) const {
    const auto down = [unit](int64_t row) { return row - ((row % unit) + unit) % unit; };
    return {down(first), down(end + unit - 1)};
  }
};

/// Which rows of an endless strip a ring buffer holds.
class RowWindow {
 public:
  int64_t capacity() const { return capacity_; }
  size_t slotOf(int64_t row) const { return static_cast<size_t>((row % capacity_ + capacity_) % capacity_); }
  void forget() { held_ = {}; }

  /// Makes room for `wanted`, growing to `spare` rows more if it must, and returns the blocks of `unit` rows
  /// that the caller must now fill. `spare` is a multiple of `unit`.
  std::vector<RowRange> slideTo(RowRange wanted, int64_t unit, int64_t spare) {
    wanted = wanted.alignedTo(unit);
    if (wanted.size() > capacity_) {
      capacity_ = wanted.size() + spare;
      forget();
    }
    std::vector<RowRange> missing;
    for (int64_t row = wanted.first; row < wanted.end; row += unit) {
      if (row < held_.first || row >= held_.end) missing.push_back({row, row + unit});
    }
    if (held_.size() == 0 || wanted.first > held_.end || wanted.end < held_.first) {
      held_ = wanted;
    } else if (wanted.first < held_.first) {
      held_ = {wanted.first, std::min(std::max(held_.end, wanted.end), wanted.first + capacity_)};
    } else if (wanted.end > held_.end) {
      held_ = {std::max(held_.first, wanted.end - capacity_), wanted.end};
    }
    return missing;
  }

 private:
  int64_t capacity_ = 0;
  RowRange held_;
};

}  // namespace mandelreel
