#pragma once

#include <functional>
#include <mutex>
#include <vector>

#include "timeline/curve.h"
#include "timeline/flight.h"

namespace mandelreel {

/// A pan whose speed is its ease times the radius, so that it looks even while the zoom goes up and down.
class PacedPan {
 public:
  /// `turns` are the start, the times between at which the radius may change course, and the end.
  PacedPan(std::vector<double> turns, Pace pace, std::function<Wide(double)> radiusAt)
      : turns_(std::move(turns)), pace_(pace), radiusAt_(std::move(radiusAt)) {}

  WayPoint at(double time) const;

 private:
  /// A time short enough for the radius to change at one rate.
  struct Cell {
    double start, end;
    double octaves;  ///< by which the radius grows
    Wide before, within, after;
  };
  void tabulate() const;

  std::vector<double> turns_;
  Pace pace_;
  std::function<Wide(double)> radiusAt_;
  // Made on first use: a scene may have many such pans, and a still needs one.
  mutable std::once_flag tabulated_;
  mutable std::vector<Cell> cells_;
};

}  // namespace mandelreel
