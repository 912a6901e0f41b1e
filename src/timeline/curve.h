#pragma once

#include <array>
#include <vector>

#include "core/wide.h"
#include "scene/tracks.h"

namespace mandelreel {

/// A difference between values of up to three parts. Wide, as deep places differ by less than a double holds.
struct Step {
  std::array<Wide, 3> parts;

  bool isZero() const { return parts[0].isZero() && parts[1].isZero() && parts[2].isZero(); }
  friend Step operator+(const Step& a, const Step& b) {
    return {{a.parts[0] + b.parts[0], a.parts[1] + b.parts[1], a.parts[2] + b.parts[2]}};
  }
  friend Step operator*(const Step& a, Wide k) { return {{a.parts[0] * k, a.parts[1] * k, a.parts[2] * k}}; }
  friend Wide dot(const Step& a, const Step& b) {
    return a.parts[0] * b.parts[0] + a.parts[1] * b.parts[1] + a.parts[2] * b.parts[2];
  }
};

/// Progress from 0 to 1 over a leg: speeding up evenly, cruising, and slowing down evenly.
struct Pace {
  double rise = 0, fall = 0;  ///< shares of the leg's time

  /// Of an ease other than `hold`; `smooth` counts as from rest to rest.
  static Pace of(const Arrival& arrival, double seconds);
  Pace reversed() const { return {fall, rise}; }
  double cruiseSpeed() const { return 1 / (1 - (rise + fall) / 2); }
  double progress(double share) const;
};

/// The way from one key to the next.
struct Leg {
  Arrival arrival;
  Step change;
  /// The natural logarithm of the factor by which the length scale grows along the leg. Speed follows it.
  double growth = 0;
};

/// A track's course through its keys, in differences only, so that values of any precision can ride on it.
class Curve {
 public:
  struct Shape {
    bool loop = false;
    bool isPath =
        false;       ///< the parts are one point in space, which may round a key; otherwise none overshoots
    double end = 0;  ///< a track whose last key is before this comes to rest there
  };
  /// A value: that of a key, plus an offset that is exactly zero at the key and small near it.
  struct Point {
    size_t key = 0;
    Step offset{};
  };

  Curve() = default;
  /// Leg i ends at key i + 1; key 0 is at time 0.
  Curve(std::vector<Leg> legs, Shape shape);

  Point at(double time) const;
  const std::vector<Leg>& legs() const { return legs_; }
  /// The leg that starts at or before `time` and ends after it; legs().size() from the last key on.
  size_t legAt(double time) const;
  double startOf(size_t leg) const { return leg == 0 ? 0 : legs_[leg - 1].arrival.time; }
  double secondsOf(size_t leg) const { return legs_[leg].arrival.time - startOf(leg); }
  bool isSteady(double start, double end) const;

 private:
  /// One leg's end, as its neighbour sees it.
  struct Side;
  Side sideOf(size_t leg, bool atEnd) const;
  Step offsetFrom(size_t leg, bool fromEnd, double share) const;

  std::vector<Leg> legs_;
  std::vector<Step> velocities_;  ///< at each key, for the smooth legs beside it
};

}  // namespace mandelreel
