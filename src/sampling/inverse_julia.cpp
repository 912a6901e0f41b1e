#include "sampling/inverse_julia.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/parallel.h"
#include "sampling/inverse_points.h"
#include "sampling/probe.h"
#include "sampling/shutter.h"
#include "sampling/view.h"

namespace mandelreel {
namespace {

constexpr double kSmallestRadius = 1e-12;

std::complex<double> toDoubles(const DecimalComplex& z) { return {z.re.toDouble(), z.im.toDouble()}; }

/// Each moment of an exposure is a whole picture.
constexpr int kMostInverseMoments = 8;

/// For each pixel, 1 − (distance to the set / `width`)², or 0 beyond that. The distance changes smoothly with
/// c, whichever points happen to be found; a count of the points would sparkle.
std::vector<float> nearness(const JuliaMap& map, const PlaneSpec& plane, const View& view, double width,
                            const Cancel& cancel) {
  const Size size = view.size;
  std::vector<float> near(size.area());
  const double pixel = std::max(view.spacing.toDouble(), 1e-300);
  const Disc seen{toDoubles(plane.center), pixel * (std::hypot(size.width, size.height) / 2 + width)};
  forEachJuliaPoint(map, seen, pixel * width / 3, cancel, [&](std::complex<double> z) {
    const std::complex<double> screen = view.toScreen((z - seen.center) / pixel);
    const double x = screen.real() + size.width / 2.0 - 0.5;
    const double y = size.height / 2.0 - 0.5 - screen.imag();
    const int right = std::min(static_cast<int>(x + width), size.width - 1);
    const int bottom = std::min(static_cast<int>(y + width), size.height - 1);
    for (int row = std::max(static_cast<int>(y - width + 1), 0); row <= bottom; ++row) {
      for (int column = std::max(static_cast<int>(x - width + 1), 0); column <= right; ++column) {
        const double square = (column - x) * (column - x) + (row - y) * (row - y);
        float& value = near[static_cast<size_t>(row) * size.width + column];
        value = std::max(value, static_cast<float>(1 - square / (width * width)));
      }
    }
  });
  return near;
}

}  // namespace

Image drawInverseJulia(const PlaneSpec& plane, const ColorSettings& color, const Palette& palette, Size size,
                       const Cancel& cancel, bool transparent) {
  const JuliaMap map{plane.formula.power, toDoubles(plane.formula.c)};
  const View view(plane, size);
  const std::vector<float> near =
      nearness(map, plane, view, 1.05 * std::max(1.0, size.height / 1080.0), cancel);

  const bool binary = color.mode == ColorMode::Binary;
  const Rgb ground = binary ? Rgb{1, 1, 1} : color.inside.value_or(palette.entries.front());
  const double scale = 1 / std::min(map.reach(), 1.5 * plane.radius.toDouble());
  const double pixel = view.spacing.toDouble();
  Image picture(size, transparent);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const float value = near[static_cast<size_t>(y) * size.width + x];
      Rgb ink{};
      if (value > 0 && !binary) {
        // From the middle of the view outward through the middle of the palette, where most are light.
        const double trips =
            color.offset + 0.27 + 0.48 * std::abs(view.offsetOf(x + 0.5, y + 0.5)) * pixel * scale;
        ink = colorOnTrip(palette.cycle, trips);
      }
      if (!transparent) picture.set(x, y, ground);
      picture.paint(x, y, ink, binary ? std::min(1.F, 1.3F * value) : value * value * value);
    }
  }
  return picture;
}

Image drawInverseJulia(const Timeline& timeline, const FrameSpec& frame, const std::vector<Palette>& palettes,
                       Size size, int samples, const Cancel& cancel) {
  const std::vector<ShutterMoment> moments = shutterMoments(timeline, frame, samples, kMostInverseMoments);
  const int count = static_cast<int>(moments.size());
  std::vector<Image> exposures(count);
  inParallel(count, [&](size_t i) {
    const FrameSpec& moment = moments[i].frame;
    exposures[i] =
        drawInverseJulia(moment.plane.value(), moment.color, blendedPalette(palettes, moment.color), size,
                         cancel, timeline.scene().video.alpha);
  });
  Image picture = std::move(exposures[0]);
  for (int i = 1; i < count; ++i) picture.blend(exposures[i], 1.F / static_cast<float>(i + 1));
  return picture;
}

std::vector<std::string> inverseJuliaWarnings(const Timeline& timeline) {
  for (const double time : probeTimes(timeline, 32, 64)) {
    if (timeline.radiusAt(time) < Wide(kSmallestRadius))
      return {
          fmt::format("near {:.4g} s the view is too deep for 'method: inverse', which works in doubles. "
                      "'color.mode: distance' draws the same outline at any depth",
                      time)};
  }
  return {};
}

double inverseJuliaSeconds(const FrameSpec& frame, Size size, int samples) {
  return 70e-9 * static_cast<double>(size.area()) *
         (frame.shutter > 0 ? std::min(samples, kMostInverseMoments) : 1);
}

}  // namespace mandelreel
