#pragma once

#include "sampling/zoom_map/resample.h"
#include "sampling/zoom_map/sample_strip.h"

namespace mandelreel {

/// Draws the frames of one stretch. It holds only the rows in view, and slides along as frames ask for
/// others. A frame's pixels do not depend on the frames drawn before it. One call at a time.
class ZoomMap {
 public:
  ZoomMap(PlaneScene& scene, const MapStretch& stretch, Size size);

  const MapStretch& stretch() const { return stretch_; }
  /// False for a frame that needs more than the map's samples hold.
  bool canDraw(const FrameSpec& frame) const;
  Image draw(const FrameSpec& frame);

 private:
  struct Layer {
    RowWindow window;
    LargeVector<int32_t> texels;
  };
  /// The poses at the start, the middle and the end of the exposure.
  using Exposure = std::array<MapPose, 3>;

  Exposure exposureOf(const FrameSpec& frame) const;
  std::vector<LayerTexels> update(const FrameSpec& frame, const Exposure& exposure);
  void paint(size_t layer, RowRange rows, int firstColumn, int columns);

  PlaneScene& scene_;
  const MapStretch& stretch_;
  Size size_;
  std::vector<SampleStrip> strips_;
  std::vector<Layer> layers_;

  // What the layers were coloured with.
  Look look_;
  double logPixel_ = 0;
  std::optional<Shader> shader_;
};

}  // namespace mandelreel
