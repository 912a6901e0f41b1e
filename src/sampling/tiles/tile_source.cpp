#include "sampling/tiles/tile_source.h"

#include <fmt/format.h>

#include "sampling/sample_pattern.h"
#include "sampling/tiles/refinement.h"

namespace mandelreel {

TileSource::TileSource(PlaneScene& scene, const Passage& passage, TexelGrid texelGrid, Size size,
                       Density density)
    : grid(std::move(texelGrid)),
      scene_(scene),
      passage_(passage),
      deepest_(scene.timeline.at(grid.time)),
      size_(size),
      regionTiles_(2 * static_cast<int64_t>(1.5 * density.finest() * size.height / kTilePitch + 1)) {
  PlaneSpec& plane = deepest_.plane.value();
  plane.radius = grid.texel * (density.coarsest() * size.height / 2);
  plane.iterations = scene.limitOf(passage.iterations, plane.radius);
  for (const SampleOffset& offset : samplePattern(density.passes)) offsets_.emplace_back(offset.x, offset.y);
  if (LookNeeds(deepest_.color).curve) curve_ = scene.curveAt(grid.time);

  name_ << grid.texel << static_cast<double>(regionTiles_) << density.passes;
  for (const double entry : grid.basis.m) name_ << entry;
  // The tolerance follows the curve's period where there is one, and is otherwise the same at every count.
  for (const double count : {1.0, static_cast<double>(*plane.iterations)}) name_ << toleranceAt(count);
  if (curve_)
    name_ << std::to_string(std::hash<std::string_view>()(bytesOf(curve_->table().cells)))
          << curve_->table().origin << curve_->table().scale;
  for (int64_t count = 2; curve_ && count < *plane.iterations; count *= 2)
    name_ << toleranceAt(static_cast<double>(count));
}

double TileSource::toleranceAt(double count) const {
  double least = HUGE_VAL;
  for (const ColorSettings& color : passage_.colors)
    least = std::min(least, countTolerance(color, curve_.get(), count));
  return least;
}

std::shared_ptr<LazySampler> TileSource::samplerOf(int64_t regionColumn, int64_t regionRow) {
  // Each may hold an orbit, and a pan leaves them behind.
  constexpr size_t kMostSamplers = 12;
  const std::pair place(regionColumn, regionRow);
  const std::lock_guard lock(mutex_);
  if (const auto found = samplers_.find(place); found != samplers_.end()) return found->second;
  if (samplers_.size() == kMostSamplers) samplers_.clear();

  FrameSpec frame = deepest_;
  const std::complex<double> middle =
      std::complex(static_cast<double>(regionColumn), static_cast<double>(regionRow)) *
      static_cast<double>(regionTiles_ * kTilePitch);
  frame.plane.value().center =
      grid.origin + DecimalComplex::fromWide(widened(grid.basis(middle)) * grid.texel);
  return samplers_[place] =
             std::make_shared<LazySampler>(scene_, scene_.setupOf(frame, size_, passage_.channels));
}

void TileSource::sample(int64_t column, int64_t row, int pass, Samples& out) {
  const auto regionOf = [&](int64_t tile) {
    return static_cast<int64_t>(
        std::floor(static_cast<double>(tile) / static_cast<double>(regionTiles_) + 0.5));
  };
  const auto withinRegion = [&](int64_t tile) {
    return static_cast<double>((tile - regionOf(tile) * regionTiles_) * kTilePitch);
  };
  const std::shared_ptr<LazySampler> sampler = samplerOf(regionOf(column), regionOf(row));
  const std::complex<double> corner = std::complex(withinRegion(column), withinRegion(row)) + offsetOf(pass);
  const std::string name = fmt::format("{} {} {}", name_.text(), corner.real(), corner.imag());
  if (sampler->load(name, kTileArea, out)) return;
  sampleTile(sampler->sampler(),
             {grid.texel, grid.basis, corner, passage_.channels, deepest_.plane.value().formula.isConformal(),
              [&](double count) { return toleranceAt(count); }},
             out);
  sampler->keepIfSlow(name, out);
}

}  // namespace mandelreel
