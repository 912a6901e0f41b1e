#pragma once

#include <cstddef>
#include <vector>

namespace mandelreel {

/// The shape of a zoom map. The map is a set of log-polar grids about the fixed point. A level serves one
/// octave of distance on the screen, and each is half as wide as the last, since pixels near the fixed point
/// span more angle. A level has two layers, one for each half octave: its samples, coloured, and filtered to
/// a pixel's footprint there.
struct MapLayout {
  /// `reach` is the distance from the fixed point to the furthest corner, in pixels.
  MapLayout(double reach, int samples);

  struct Level {
    int width = 0;  ///< samples round the circle; a multiple of 16
    double step =
        0;  ///< between samples, in angle and in ln(distance). Row j lies at a distance of e^(j·step)
    int blockRows = 0;  ///< rows that are computed together
  };
  struct Layer {
    size_t level = 0;
    std::vector<float> filter;               ///< across and along the rows; of odd length
    double logNearest = 0, logFurthest = 0;  ///< ln of the distances in pixels that it serves
  };

  /// Layer k alone serves 2·log₂(reach / distance) from k to k + 1 − kFade; then it fades into the next.
  static constexpr double kFade = 0.4;
  /// In pixels. Those nearer to the fixed point take the colour at this distance.
  static constexpr double kNearest = 0.35;
  /// The most samples that a filter reaches to either side.
  static constexpr int kMargin = 16;

  /// Computed for each factor e of zoom.
  double samplesPerNeper() const;
  /// Held at once, roughly.
  double samplesHeld() const { return samplesPerNeper() * 0.95; }

  double reach;
  bool jitter;
  std::vector<Level> levels;
  std::vector<Layer> layers;
};

}  // namespace mandelreel
