#include "sampling/direct_frame.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/parallel.h"
#include "sampling/lazy_sampler.h"
#include "sampling/shutter.h"

namespace mandelreel {
namespace {

constexpr int kPointsPerTile = 16384;

/// Its width is a multiple of 16, and may reach into the picture's padding.
struct Tile {
  int left = 0, top = 0, width = 0, height = 0;
};

/// Samples each tile of the first `lines` rows at `offsets`, and passes on the results: a plane for each
/// offset, row by row. The tiles depend on the picture alone, never on the threads.
template <class Use>
void sampleTiles(LazySampler&& sampler, const View& view, int lines, std::span<const SampleOffset> offsets,
                 const Use& use) {
  const int pixels = std::max(16, kPointsPerTile / static_cast<int>(offsets.size()));
  const int width = std::clamp(pixels / 32 / 16 * 16, 16, 128);
  const int height = pixels / width;
  const int columns = (view.size.width + width - 1) / width;
  const int rows = (lines + height - 1) / height;
  const std::complex<double> right = view.toPlane(1);
  CacheKey layout("frame");
  layout << view.spacing << view.size.width << view.size.height << lines;
  for (const double entry : view.toPlane.m) layout << entry;
  for (const SampleOffset& offset : offsets) layout << offset.x << offset.y;

  const auto run = [&](int index) {
    Tile tile{index % columns * width, index / columns * height};
    tile.width = std::min(width, (view.size.width - tile.left + 15) / 16 * 16);
    tile.height = std::min(height, lines - tile.top);
    thread_local std::vector<double> xs, ys;
    thread_local Samples samples;
    xs.resize(offsets.size() * tile.width * tile.height);
    ys.resize(xs.size());
    std::array<double, 128> alongX{}, alongY{};
    for (int i = 0; i < tile.width; ++i) {
      alongX[i] = i * right.real();
      alongY[i] = i * right.imag();
    }
    double* x = xs.data();
    double* y = ys.data();
    for (const SampleOffset& offset : offsets) {
      for (int row = 0; row < tile.height; ++row, x += tile.width, y += tile.width) {
        const std::complex<double> start =
            view.offsetOf(tile.left + 0.5 + offset.x, tile.top + row + 0.5 + offset.y);
        const double startX = start.real(), startY = start.imag();

#pragma omp simd
        for (int i = 0; i < tile.width; ++i) {
          x[i] = startX + alongX[i];
          y[i] = startY + alongY[i];
        }
      }
    }
    sampler.run({view.spacing, xs, ys}, fmt::format("{} {}", layout.text(), index), samples);
    use(tile, samples);
  };
  inParallel(static_cast<size_t>(columns) * rows, run);
}

/// Whether the picture stays the same when it is turned by half a turn, as most Julia sets do about 0.
bool isSymmetric(const FrameSpec& frame) {
  const PlaneSpec& plane = frame.plane.value();
  const LookNeeds needs(frame.color);
  // The first z differs, and a trail may reach back to it.
  return plane.formula.julia && plane.formula.isEven() && plane.center == DecimalComplex() && !needs.turn &&
         !needs.moment && !needs.channels.hasAny(kTrails);
}

void copyTopToBottomTurned(Image& image) {
  for (int channel = 0; channel < image.planes(); ++channel) {
    for (int y = 0; y < image.height() / 2; ++y) {
      const ptrdiff_t width = image.width();
      const float* last = image.row(channel, y) + width - 1;
      float* turned = image.row(channel, image.height() - 1 - y);
#pragma omp simd
      for (ptrdiff_t x = 0; x < width; ++x) turned[x] = last[-x];
    }
  }
}

void addSamples(PlaneScene& scene, const FrameSpec& frame, int lines, std::span<const SampleOffset> offsets,
                float weight, Image& image) {
  const Colorist colorist = scene.coloristOf(frame, image.size());
  const View view(frame.plane.value(), image.size());
  sampleTiles({scene, scene.setupOf(frame, image.size(), LookNeeds(frame.color).channels)}, view, lines,
              offsets, [&](const Tile& tile, const Samples& samples) {
                const auto width = static_cast<size_t>(tile.width);
                const size_t area = width * tile.height;
                for (size_t i = 0; i < offsets.size(); ++i) {
                  const std::complex first(tile.left + 0.5 + offsets[i].x, tile.top + 0.5 + offsets[i].y);
                  colorist.add(samples.run(i * area, area), {width, view.slopeToScreen(), first}, weight,
                               LightRows::of(image, tile.left, tile.top));
                }
              });
}

}  // namespace

Image drawDirectly(PlaneScene& scene, const FrameSpec& frame, Size size, int samples) {
  const std::vector<ShutterMoment> moments = shutterMoments(scene.timeline, frame, samples);
  const bool symmetric = std::ranges::all_of(moments, isSymmetric, &ShutterMoment::frame);
  Image image(size, scene.timeline.scene().video.alpha);
  for (const ShutterMoment& moment : moments) {
    addSamples(scene, moment.frame, symmetric ? (size.height + 1) / 2 : size.height, moment.offsets,
               1.F / static_cast<float>(samples), image);
  }
  if (symmetric) copyTopToBottomTurned(image);
  return image;
}

RawPicture rawPlane(PlaneScene& scene, const FrameSpec& frame, Size size, bool detailed) {
  RawPicture raw;
  raw.size = size;
  raw.iterations = scene.limitOf(frame.plane.value());
  raw.counts.resize(size.area());
  if (detailed) {
    for (auto* channel : {&raw.fractions, &raw.distanceX, &raw.distanceY}) channel->resize(size.area());
  }
  const View view(frame.plane.value(), size);
  const SampleOffset centre;
  sampleTiles(
      {scene, scene.setupOf(frame, size, detailed ? kSlopes : ChannelSet())}, view, size.height, {&centre, 1},
      [&](const Tile& tile, const Samples& samples) {
        for (int row = 0; row < tile.height; ++row) {
          const size_t first = static_cast<size_t>(row) * tile.width;
          const size_t firstPixel = static_cast<size_t>(tile.top + row) * size.width + tile.left;
          const int columns = std::min(tile.width, size.width - tile.left);
          std::transform(&samples.counts[first], &samples.counts[first] + columns, &raw.counts[firstPixel],
                         [](double count) { return static_cast<int64_t>(std::max(count, -1.0)); });
          for (int column = 0; detailed && column < columns; ++column) {
            const size_t from = first + column, to = firstPixel + column;
            const double count = samples.counts[from];
            if (count < 0) continue;
            raw.fractions[to] = static_cast<float>(count - std::floor(count));
            const std::complex<double> slope =
                view.slopeToScreen()({samples.channels[kSlopeX][from], samples.channels[kSlopeY][from]});
            const std::complex<double> distance = slope / std::max(std::norm(slope), 1e-60);
            raw.distanceX[to] = static_cast<float>(distance.real());
            raw.distanceY[to] = static_cast<float>(-distance.imag());
          }
        }
      });
  return raw;
}

}  // namespace mandelreel
