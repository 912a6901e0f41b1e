#pragma once

#include <map>
#include <vector>

#include "sampling/tiles/density.h"
#include "sampling/tiles/passages.h"

namespace mandelreel {

/// A square grid of texels, fixed in the plane. Texel (x, y) is at origin + texel·basis(x + iy).
struct TexelGrid {
  DecimalComplex origin;
  Wide texel;
  Matrix2 basis;  ///< that of the screen at `time`, y down, so that texels are square on it
  double time = 0;
};

/// Which grids the frames of a passage are drawn from. There is one for each octave of the zoom, and another
/// where the movie comes back to that depth in another place, or under another stretch.
class Levels {
 public:
  Levels(const Timeline& timeline, const Passage& passage, Size size, Density density);

  struct Share {
    size_t grid;
    float weight;
  };
  /// Mostly one; more where they fade. The weights add up to 1.
  std::vector<Share> sharesOf(int64_t frame) const;
  TexelGrid grid(size_t index) const;
  int64_t lastFrameOf(size_t grid) const { return grids_[grid].lastFrame; }

 private:
  struct Entry {
    int64_t level, keyFrame, lastFrame;
  };
  /// Consecutive frames that use one grid. Those that follow one another at one level overlap.
  struct Visit {
    int64_t first, end;
    size_t grid;
  };

  /// Its whole part is the finest level that the frame uses.
  double depthOf(int64_t frame) const;
  void addVisit(int64_t level, int64_t first, int64_t end);
  bool fits(const TexelGrid& grid, int64_t frame) const;

  const Timeline& timeline_;
  bool stretchMoves_;
  Wide deepest_, finestTexel_;
  double depthAtRest_;
  std::vector<Entry> grids_;
  std::map<int64_t, std::vector<Visit>> visits_;  ///< by level, in order
};

}  // namespace mandelreel
