#include "sampling/tiles/pyramid.h"

#include <algorithm>

#include "core/parallel.h"
#include "sampling/shutter.h"
#include "sampling/view.h"

namespace mandelreel {

namespace {

std::complex<double> firstTexelOf(int64_t column, int64_t row) {
  return {static_cast<double>(column * kTilePitch), static_cast<double>(row * kTilePitch)};
}

}  // namespace

Pyramid::Pyramid(PlaneScene& scene, const Passage& frames, Size size, int samples)
    : passage(frames),
      scene_(scene),
      size_(size),
      density_(samples),
      full_(needsFullFloats(scene.timeline.scene().video)),
      levels_(scene.timeline, frames, size, density_),
      pool_(full_) {
  const int paddedWidth = (size.width + 15) / 16 * 16;
  for (int top = 0; top < size.height; top += PixelBox::kHeight) {
    for (int left = 0; left < size.width; left += PixelBox::kWidth)
      boxes_.push_back({left, top, std::min(left + PixelBox::kWidth, paddedWidth),
                        std::min(top + PixelBox::kHeight, size.height)});
  }
}

namespace {

/// The view as its colours see it. Where only the light depends on the turn, it follows in steps that change
/// a lit slope by about one 8-bit code, so that a slow turn seldom repaints.
PlaneSpec viewToPaint(const FrameSpec& frame) {
  constexpr double kLightStep = 0.5;  // degrees
  PlaneSpec plane = frame.plane.value();
  if (!LookNeeds(frame.color).zoom) plane.rotation = std::round(plane.rotation / kLightStep) * kLightStep;
  return plane;
}

}  // namespace

void Pyramid::choosePainting(int64_t index, const FrameSpec& frame) {
  const PlaneSpec plane = viewToPaint(frame);
  const LookNeeds needs(frame.color);
  Painting wanted{
      scene_.lookOf(frame, size_), needs.turn || needs.zoom ? plane.orientation().matrix() : Matrix2(),
      needs.zoom ? plane.radius : Wide(), needs.moment || !needs.rankedSources.empty() ? index : 0};
  if (colorist_ && wanted == painting_) return;
  colorist_.reset();
  colorist_.emplace(wanted.look, scene_.palettes, scene_.fitsOf(frame));
  painting_ = std::move(wanted);
  ++paintings_;
}

void Pyramid::findTiles(Layer& layer) {
  layer.range = layer.sweep.tilesUnder({0, 0, boxes_.back().right, size_.height});
  const auto [left, top, right, bottom] = layer.range;
  const int64_t columns = right - left + 1;
  layer.tiles.resize(columns * (bottom - top + 1));
  const auto weighs = [&](int64_t column, int64_t row) {
    std::array corners = PixelBox{0, 0, kTileSide, kTileSide}.corners();
    for (std::complex<double>& corner : corners) corner += firstTexelOf(column, row);
    return layer.window.weightAmong(corners) != 0.F;
  };
  for (const PixelBox& box : boxes_) {
    const ViewSweep::Range under = layer.sweep.tilesUnder(box);
    for (int64_t row = std::max(under.top, top); row <= std::min(under.bottom, bottom); ++row) {
      for (int64_t column = std::max(under.left, left); column <= std::min(under.right, right); ++column) {
        Tile*& tile = layer.tiles[(row - top) * columns + column - left];
        if (tile != nullptr || !weighs(column, row)) continue;
        tile = &tiles_[{layer.grid, row, column}];
        tile->lastShown = drawn_;
      }
    }
  }
}

void Pyramid::dropOldTiles(int64_t index) {
  // A turning view comes back to tiles that it has left, so there is room for more than the finest level
  // shows at once. Only where that is cheap: the bound on memory is for the largest pictures.
  constexpr double kMostSpareBytes = 4e8;
  const double inFrame =
      density_.finest() * density_.finest() * static_cast<double>(size_.area()) / (kTilePitch * kTilePitch);
  const auto tileBytes =
      static_cast<double>(texelBytes(full_) + (passage.recolors ? 16 * kTileArea * density_.passes : 0));
  const auto room = static_cast<size_t>(std::min(inFrame + 16, kMostSpareBytes / tileBytes));

  std::vector<std::map<TileKey, Tile>::iterator> spare;
  for (auto tile = tiles_.begin(); tile != tiles_.end(); ++tile) {
    if (tile->second.lastShown < drawn_) spare.push_back(tile);
  }
  const auto isOver = [&](size_t grid) { return levels_.lastFrameOf(grid) < index; };
  std::ranges::sort(spare, {}, [&](const auto& tile) {
    return isOver(std::get<0>(tile->first)) ? 0 : -tile->second.lastShown;
  });
  for (size_t i = 0; i < spare.size(); ++i) {
    if (i < room && !isOver(std::get<0>(spare[i]->first))) continue;
    if (spare[i]->second.texels != nullptr) pool_.giveBack(spare[i]->second.texels);
    tiles_.erase(spare[i]);
  }
}

void Pyramid::dropIdleSources() {
  std::erase_if(sources_, [&](const auto& source) {
    const auto tile = tiles_.lower_bound({source.first, INT64_MIN, INT64_MIN});
    return tile == tiles_.end() || std::get<0>(tile->first) != source.first;
  });
}

void Pyramid::paint(Tile& tile, TileSource& source, int64_t column, int64_t row, Placement placement) const {
  thread_local Image light({kTileSide, kTileSide}, true);
  thread_local Samples passing;
  const std::complex<double> corner = placement.origin;
  for (int pass = 0; pass < density_.passes; ++pass) {
    if (std::ssize(tile.samples) <= pass) {
      source.sample(column, row, pass, passing);
      if (passage.recolors) tile.samples.push_back(passing);
    }
    if (pass == 0) light.clear();
    placement.origin = corner + source.offsetOf(pass).real() * placement.across +
                       source.offsetOf(pass).imag() * placement.down;
    colorist_.value().add((passage.recolors ? tile.samples[pass] : passing).run(0, kTileArea), placement,
                          1.F / static_cast<float>(density_.passes), LightRows::of(light));
  }
  packTexels(light, full_, tile.texels);
  tile.painting = paintings_;
}

void Pyramid::paintTiles(std::vector<Layer>& layers, const FrameSpec& frame) {
  const View view(viewToPaint(frame), size_);
  std::vector<std::function<void()>> tasks;
  for (Layer& layer : layers) {
    const int64_t columns = layer.range.right - layer.range.left + 1;
    const Pose pose = layer.sweep.middle();
    const Matrix2 toPixels = pose.matrix.inverse();
    // A look that does not change with the zoom must not round differently with it either.
    const Matrix2 slopeToScreen =
        view.slopeToScreen() *
        (painting_.radius.isZero() ? 1 : (view.spacing / layer.source->grid.texel).toDouble());
    layer.table = {static_cast<int>(columns), std::vector(layer.tiles.size(), blankTexels()), full_};
    for (int64_t i = 0; i < std::ssize(layer.tiles); ++i) {
      Tile* tile = layer.tiles[i];
      if (tile == nullptr) continue;
      if (tile->texels == nullptr) tile->texels = pool_.take();
      layer.table.texels[i] = tile->texels;
      if (tile->painting == paintings_) continue;
      const int64_t column = layer.range.left + i % columns, row = layer.range.top + i / columns;

      const Placement placement{kTileSide, slopeToScreen, toPixels(firstTexelOf(column, row) - pose.corner),
                                toPixels(1), toPixels({0, 1})};
      tasks.emplace_back([=, this, source = layer.source] { paint(*tile, *source, column, row, placement); });
    }
  }
  inParallel(tasks.size(), [&](size_t i) { tasks[i](); });
}

Image Pyramid::filter(std::vector<Layer>& layers) const {
  for (Layer& layer : layers) {
    const std::complex<double> first = firstTexelOf(layer.range.left, layer.range.top);
    layer.sweep.moveOriginTo(first);
    layer.window.place.corner = layer.window.place(first);
  }
  Image image(size_, scene_.timeline.scene().video.alpha);
  inParallel(boxes_.size(), [&](size_t i) {
    const PixelBox box = boxes_[i];
    const size_t poses = layers.front().sweep.posesFor(box);
    thread_local std::vector<Exposure> exposures;
    exposures.clear();
    for (const Layer& layer : layers) {
      if (layer.window.weightAmong(layer.sweep.texelsUnder(box)) == 0.F) continue;
      for (size_t k = 0; k < poses; ++k)
        exposures.push_back(
            {layer.table, layer.window, layer.sweep.pose(k, poses), 1.F / static_cast<float>(poses)});
    }
    filterTiles(exposures, box, image);
  });
  return image;
}

std::optional<Image> Pyramid::draw(int64_t index, const FrameSpec& frame) {
  if (frame.plane.value().iterations > passage.iterations ||
      !passage.channels.hasAll(LookNeeds(frame.color).channels))
    return std::nullopt;

  // Lay the view on each grid that has a part in it. No streak reaches into another passage.
  const auto viewAt = [&](double share, bool isAtJoin) {
    return duringExposure(scene_.timeline, frame, isAtJoin ? 0 : share).plane.value();
  };
  const std::array views{viewAt(-0.5, index == passage.first && index > 0), frame.plane.value(),
                         viewAt(0.5, index + 1 == passage.end && passage.end < scene_.timeline.frameCount())};
  std::vector<Layer> layers;
  const Levels::Blend blend = levels_.blendOf(index);
  const PlaneSpec windowView = scene_.timeline.at(scene_.timeline.timeOf(blend.window)).plane.value();
  for (const Levels::Share share : blend.shares) {
    if (!sources_.contains(share.grid))
      sources_.try_emplace(share.grid, scene_, passage, levels_.grid(share.grid), size_, density_);
    TileSource& source = sources_.at(share.grid);
    layers.push_back({share.grid, &source, ViewSweep(source.grid, views, size_),
                      Window(poseOn(source.grid, windowView, size_), size_, share.outside, share.inside)});
    const Pose& pose = layers.back().sweep.middle();
    constexpr double kFurthestTexel = 0x1p36, kMostSkew = 2;
    if (!(std::abs(pose.corner) < kFurthestTexel) ||
        pose.matrix.longest() > kMostSkew * std::sqrt(std::abs(pose.matrix.determinant())))
      return std::nullopt;
  }

  // Make the tiles that are missing, and paint those whose colours are out of date.
  ++drawn_;
  choosePainting(index, frame);
  for (Layer& layer : layers) findTiles(layer);
  dropOldTiles(index);
  paintTiles(layers, frame);
  dropIdleSources();

  return filter(layers);
}

}  // namespace mandelreel
