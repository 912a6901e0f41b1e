#pragma once

#include <map>
#include <optional>
#include <tuple>

#include "sampling/tiles/texel_pool.h"
#include "sampling/tiles/tile_source.h"
#include "sampling/tiles/view_sweep.h"

namespace mandelreel {

/// Draws the frames of a passage from tiles that are fixed in the plane, and keeps those that the next may
/// need. A frame has the same pixels whichever frames came before it. For one thread at a time.
class Pyramid {
 public:
  Pyramid(PlaneScene& scene, const Passage& frames, Size size, int samples);

  /// Nothing if a formula has led the frame far from all that the plan has seen.
  std::optional<Image> draw(int64_t index, const FrameSpec& frame);

  const Passage& passage;

 private:
  struct Tile {
    std::byte* texels = nullptr;
    std::vector<Samples> samples;  ///< for each pass; kept only if the look moves
    int64_t painting = -1;         ///< which one the texels are of
    int64_t lastShown = 0;
  };
  using TileKey = std::tuple<size_t, int64_t, int64_t>;  ///< grid, row, column

  /// One grid's part in a frame.
  struct Layer {
    size_t grid;
    TileSource* source;
    ViewSweep sweep;
    Window window;
    ViewSweep::Range range = {};
    std::vector<Tile*> tiles = {};  ///< over the range; null where none shows
    TileTable table = {};
  };

  /// All that the colours of tiles depend on.
  struct Painting {
    Look look;
    Matrix2 orientation;
    Wide radius;
    int64_t frame = 0;

    friend bool operator==(const Painting&, const Painting&) = default;
  };

  void choosePainting(int64_t index, const FrameSpec& frame);
  void findTiles(Layer& layer);
  void dropOldTiles(int64_t index);
  void dropIdleSources();
  Image filter(std::vector<Layer>& layers) const;
  void paintTiles(std::vector<Layer>& layers, const FrameSpec& frame);
  void paint(Tile& tile, TileSource& source, int64_t column, int64_t row, Placement placement) const;

  PlaneScene& scene_;
  Size size_;
  Density density_;
  bool full_;
  Levels levels_;
  std::vector<PixelBox> boxes_;
  TexelPool pool_;
  std::map<size_t, TileSource> sources_;
  std::map<TileKey, Tile> tiles_;
  Painting painting_;
  std::optional<Colorist> colorist_;
  int64_t paintings_ = 0, drawn_ = 0;
};

}  // namespace mandelreel
