#pragma once

#include "timeline/channels.h"

namespace mandelreel {

/// A camera that passes over its target must turn half round to keep `up` at the top, and left alone it does
/// so at once. This spreads each such turn over the seconds round it. Elsewhere the camera is as it was.
class OverheadTurns {
 public:
  OverheadTurns(const Channels& channels, const Clock& clock);

  bool any() const { return !spans_.empty(); }
  std::optional<Overhead> at(double time) const;

 private:
  struct Span {
    double start = 0, end = 0;
    std::vector<Overhead> holds;  ///< evenly spaced, both ends included
  };
  std::vector<Span> spans_;
};

}  // namespace mandelreel
