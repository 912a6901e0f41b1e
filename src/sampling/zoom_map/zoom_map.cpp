#include "sampling/zoom_map/zoom_map.h"

#include "core/parallel.h"
#include "sampling/zoom_map/prefilter.h"

namespace mandelreel {
namespace {

constexpr int kPaintedColumns = 512;
constexpr int kBoxWidth = PixelBox::kWidest, kBoxHeight = 32;
/// Motion blur takes a pose for each this many pixels of movement, up to a limit.
constexpr double kPixelsPerPose = 1.5;
constexpr int kMostPoses = 32;
/// In ln of the zoom, to either side. A longer streak is cut short, which bounds the rows in view.
constexpr double kLongestStreak = 0.15;

int strideOf(const MapLayout::Level& level) { return level.width + 16; }
int64_t paintedRowsOf(const MapLayout::Level& level) { return std::min(level.blockRows, 32); }

void runAll(const Tasks& tasks) {
  inParallel(tasks.size(), [&](size_t i) { tasks[i](); });
}

/// Enough poses, spread over the exposure, for the fastest pixel of the box.
std::vector<MapPose> posesFor(const std::array<MapPose, 3>& exposure, PixelBox box) {
  const auto& [start, middle, end] = exposure;
  const std::complex<double> centre((box.left + box.right) / 2.0, (box.top + box.bottom) / 2.0);
  const double distance = std::abs(centre - middle.point) + kBoxWidth / 2.0;
  const double movement =
      std::abs(end.point - start.point) +
      distance * std::hypot(end.logScale - start.logScale, 2 * std::numbers::pi * (end.angle - start.angle));
  const int count =
      movement < 0.25
          ? 1
          : static_cast<int>(std::min<double>(kMostPoses, 1 + std::ceil(movement / kPixelsPerPose - 0.2)));
  std::vector<MapPose> poses;
  for (int i = 0; i < count; ++i) {
    const double along = (2.0 * i + 1) / count - 1;
    const MapPose& edge = along < 0 ? start : end;
    const double share = std::abs(along);
    poses.push_back({middle.point + (edge.point - middle.point) * share, edge.logScale * share,
                     std::lerp(middle.angle, edge.angle, share)});
  }
  return poses;
}

}  // namespace

ZoomMap::ZoomMap(PlaneScene& scene, const MapStretch& stretch, Size size)
    : scene_(scene), stretch_(stretch), size_(size), layers_(stretch.layout.layers.size()) {
  strips_.reserve(stretch.layout.levels.size());
  for (size_t level = 0; level < stretch.layout.levels.size(); ++level)
    strips_.emplace_back(scene, stretch, level, size);
}

bool ZoomMap::canDraw(const FrameSpec& frame) const {
  return frame.plane->iterations <= stretch_.iterations &&
         (stretch_.slopes || !Shader::needsSlopes(frame.color));
}

ZoomMap::Exposure ZoomMap::exposureOf(const FrameSpec& frame) const {
  const PlaneSpec& now = frame.plane.value();
  const auto poseOf = [&](const PlaneSpec& plane) {
    const std::complex<double> offset = View(plane, size_).toScreen(stretch_.pointOffset);
    return MapPose{
        {size_.width / 2.0 + offset.real(), size_.height / 2.0 - offset.imag()},
        std::clamp((plane.radius / now.radius).log2() * std::numbers::ln2, -kLongestStreak, kLongestStreak),
        plane.rotation / 360};
  };
  if (frame.shutter <= 0) return {poseOf(now), poseOf(now), poseOf(now)};
  const auto poseAt = [&](double delay) {
    PlaneSpec plane = scene_.timeline.at(frame.time + delay).plane.value();
    // A loop comes round to its start by whole turns, which are no movement.
    plane.rotation = now.rotation + std::remainder(plane.rotation - now.rotation, 360);
    return poseOf(plane);
  };
  const double half = frame.shutter * scene_.timeline.timeOf(1) / 2;
  return {poseAt(-half), poseOf(now), poseAt(half)};
}

void ZoomMap::paint(size_t layer, RowRange rows, int firstColumn, int columns) {
  const MapLayout::Layer& shape = stretch_.layout.layers[layer];
  const MapLayout::Level& level = stretch_.layout.levels[shape.level];
  const int half = static_cast<int>(shape.filter.size() / 2);
  const int margin = half <= 8 ? 8 : MapLayout::kMargin;
  Image colors({columns + 2 * margin, static_cast<int>(rows.size()) + 2 * half});
  for (int y = 0; y < colors.height(); ++y) {
    const SampleRun run =
        strips_[shape.level].run(rows.first - half + y, firstColumn - margin, colors.width(), logPixel_);
    shader_->add(run, 1, {colors.row(0, y), colors.row(1, y), colors.row(2, y)});
  }
  const auto rowOf = [&](int y) {
    return &layers_[layer]
                .texels[layers_[layer].window.slotOf(rows.first + y) * strideOf(level) + firstColumn];
  };
  filterToTexels(colors, margin, shape.filter, rowOf);
  if (firstColumn > 0) return;
  for (int y = 0; y < rows.size(); ++y) rowOf(y)[level.width] = rowOf(y)[0];
}

std::vector<LayerTexels> ZoomMap::update(const FrameSpec& frame, const Exposure& exposure) {
  const MapLayout& layout = stretch_.layout;
  const double logPixel = View(frame.plane.value(), size_).spacing.log2() * std::numbers::ln2;
  const Look look = scene_.lookOf(frame);
  if (!shader_ || look != look_ || (coloringOf(look.color.mode).outlinesSet && logPixel != logPixel_)) {
    shader_ = scene_.shaderOf(look);
    look_ = look;
    logPixel_ = logPixel;
    for (Layer& layer : layers_) layer.window.forget();
  }

  const auto [least, most] = std::minmax({exposure[0].logScale, 0.0, exposure[2].logScale});
  std::vector<RowRange> sampled(layout.levels.size(), {INT64_MAX, INT64_MIN});
  std::vector<LayerTexels> views;
  Tasks painting;
  for (size_t k = 0; k < layers_.size(); ++k) {
    const MapLayout::Layer& shape = layout.layers[k];
    const MapLayout::Level& level = layout.levels[shape.level];
    const double logNearest = k + 1 == layers_.size()
                                  ? std::min(shape.logNearest, std::log(MapLayout::kNearest))
                                  : shape.logNearest;
    const RowRange rows{
        static_cast<int64_t>(std::floor((logPixel + least + logNearest) / level.step)) - 1,
        static_cast<int64_t>(std::floor((logPixel + most + shape.logFurthest) / level.step)) + 3};
    const int64_t unit = paintedRowsOf(level);
    Layer& layer = layers_[k];
    for (const RowRange block : layer.window.slideTo(rows, unit, unit)) {
      for (int column = 0; column < level.width; column += kPaintedColumns) {
        painting.emplace_back(
            [this, k, block, column, columns = std::min(kPaintedColumns, level.width - column)] {
              paint(k, block, column, columns);
            });
      }
    }
    layer.texels.resize(layer.window.capacity() * strideOf(level));
    views.push_back({layer.texels.data(), level.width, strideOf(level),
                     static_cast<int>(layer.window.capacity()),
                     static_cast<int>(layer.window.slotOf(rows.first)), static_cast<int>(rows.size()),
                     1 / level.step, logPixel / level.step - static_cast<double>(rows.first)});

    const auto half = static_cast<int64_t>(shape.filter.size() / 2);
    RowRange& needed = sampled[shape.level];
    needed = {std::min(needed.first, rows.alignedTo(unit).first - half),
              std::max(needed.end, rows.alignedTo(unit).end + half)};
  }

  Tasks sampling;
  for (size_t level = 0; level < strips_.size(); ++level) strips_[level].slideTo(sampled[level], sampling);
  runAll(sampling);
  runAll(painting);
  return views;
}

Image ZoomMap::draw(const FrameSpec& frame) {
  const Exposure exposure = exposureOf(frame);
  std::vector<LayerTexels> layers;
  try {
    layers = update(frame, exposure);
  } catch (...) {
    // The windows name rows that were never filled.
    for (SampleStrip& strip : strips_) strip.forget();
    shader_.reset();
    throw;
  }

  const ResampleJob job{layers, stretch_.layout.reach, frame.plane->flip ? -1.0 : 1.0};
  Image image(size_);
  const int columns = (size_.width + kBoxWidth - 1) / kBoxWidth;
  inParallel(columns * ((size_.height + kBoxHeight - 1) / kBoxHeight), [&](int index) {
    const int left = index % columns * kBoxWidth;
    const int top = index / columns * kBoxHeight;
    const PixelBox box{left, top, std::min(left + kBoxWidth, size_.width),
                       std::min(top + kBoxHeight, size_.height)};
    resampleMap(job, posesFor(exposure, box), box, image);
  });
  return image;
}

}  // namespace mandelreel
