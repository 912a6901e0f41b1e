#pragma once

#include "scene/tracks.h"
#include "timeline/clock.h"
#include "timeline/curve.h"

namespace mandelreel {

/// The legs between a track's keys: for zoom in octaves of the radius, for palettes 1 for each change.
std::vector<Leg> legsOf(const Track& track);

/// One parameter as a function of track time, from its keys or its formulas.
class Channel {
 public:
  /// `legs` are legsOf(track), perhaps eased in another way. `where` is the place of the track's formula.
  /// Throws InputError if that is not finite, or leaves its range, in some frame.
  Channel(Track track, std::vector<Leg> legs, const Clock& clock, SourceLocation where);

  const Track& track() const { return track_; }
  const Curve& curve() const { return curve_; }
  const SourceLocation& where() const { return where_; }
  /// Not for palettes, which mix.
  Value at(double time) const;
  bool isSteady(double start, double end) const {
    return !track_.hasFormula() && curve_.isSteady(start, end);
  }

 private:
  /// The formula's result, checked.
  double evaluate(size_t part, double time) const;
  Parameter::Range formulaRange() const;
  Value fromFormulas(double time) const;

  Track track_;
  Curve curve_;
  const Clock& clock_;
  SourceLocation where_;
};

}  // namespace mandelreel
