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

  /// A grid's weight, outside and inside the frame's window.
  struct Share {
    size_t grid;
    float outside, inside;
  };
  struct Blend {
    std::vector<Share> shares;  ///< their weights add up to 1 everywhere
    int64_t window;             ///< the frame whose view it is
  };
  Blend blendOf(int64_t frame) const;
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

  /// In octaves from the view at which level 0 starts to take over.
  double depthOf(int64_t frame) const { return depths_[frame - first_]; }
  /// The level that has taken over. The next may be on its way.
  int64_t levelOf(int64_t frame) const;
  void findWindows();
  void addVisit(int64_t level, int64_t first, int64_t end);
  bool fits(const TexelGrid& grid, int64_t frame) const;

  const Timeline& timeline_;
  bool stretchMoves_;
  int64_t first_;
  double lead_;
  Wide finestTexel_;
  std::vector<double> depths_;
  /// For each frame that shows the next level, the frame at which that starts to take over.
  std::vector<std::optional<int64_t>> windows_;
  std::vector<Entry> grids_;
  std::map<int64_t, std::vector<Visit>> visits_;  ///< by level, in order
};

}  // namespace mandelreel
