#include "sampling/tiles/levels.h"

#include <algorithm>

namespace mandelreel {

namespace {

/// Frames over which one grid gives way to another of its level.
constexpr int64_t kOverlap = 4;
/// How far from square a texel may look.
constexpr double kMostSkew = 1.3;

}  // namespace

Levels::Levels(const Timeline& timeline, const Passage& passage, Size size, Density density)
    : timeline_(timeline),
      stretchMoves_(passage.stretchMoves),
      deepest_(timeline.radiusAt(timeline.timeOf(passage.first))),
      depthAtRest_(std::log2(density.finest() / density.atRest())) {
  for (int64_t i = passage.first; i < passage.end; ++i)
    deepest_ = std::min(deepest_, timeline.radiusAt(timeline.timeOf(i)));
  finestTexel_ = deepest_ * (2 / density.atRest() / size.height);

  std::map<int64_t, int64_t> since;  // the levels in use
  for (int64_t i = passage.first; i <= passage.end; ++i) {
    const double depth = i < passage.end ? depthOf(i) : 0;
    const auto finer = static_cast<int64_t>(std::floor(depth)),
               coarser = static_cast<int64_t>(std::floor(depth - Density::kFade));
    std::erase_if(since, [&](const auto& use) {
      const bool isOver = i == passage.end || (use.first != finer && use.first != coarser);
      if (isOver) addVisit(use.first, use.second, i);
      return isOver;
    });
    since.try_emplace(finer, i);
    since.try_emplace(coarser, i);
  }
}

double Levels::depthOf(int64_t frame) const {
  return depthAtRest_ + (deepest_ / timeline_.radiusAt(timeline_.timeOf(frame))).log2();
}

bool Levels::fits(const TexelGrid& grid, int64_t frame) const {
  constexpr double kFurthestTexels = 0x1p30;  // a double then places a texel to a millionth of its width
  const PlaneSpec plane = timeline_.at(timeline_.timeOf(frame)).plane.value();
  return (grid.basis.inverse() * plane.orientation().matrix()).longest() <= kMostSkew &&
         (plane.center - grid.origin).toWide().magnitude() <=
             grid.texel * (kFurthestTexels / plane.stretch.strength());
}

void Levels::addVisit(int64_t level, int64_t first, int64_t end) {
  std::vector<Visit>& visits = visits_[level];
  const int64_t middle = (first + end) / 2;
  const auto serves = [&](size_t index) {
    const TexelGrid candidate = grid(index);
    for (int64_t quarter = 0; quarter <= 4; ++quarter) {
      if (!fits(candidate, first + (end - 1 - first) * quarter / 4)) return false;
    }
    return true;
  };
  size_t index = visits.empty() ? SIZE_MAX : visits.back().grid;
  if (visits.empty() || !serves(index)) {
    index = grids_.size();
    grids_.push_back({level, middle, 0});
    if (stretchMoves_ && end - first > 4 * kOverlap && !serves(index)) {
      grids_.pop_back();
      addVisit(level, first, middle + kOverlap / 2);
      addVisit(level, middle - kOverlap / 2, end);
      return;
    }
  }
  grids_[index].lastFrame = end - 1;
  visits.push_back({first, end, index});
}

TexelGrid Levels::grid(size_t index) const {
  const double time = timeline_.timeOf(grids_[index].keyFrame);
  const PlaneSpec plane = timeline_.at(time).plane.value();
  return {plane.center, finestTexel_ * Wide(1, -grids_[index].level),
          plane.orientation().matrix() * Matrix2{{1, 0, 0, -1}}, time};
}

std::vector<Levels::Share> Levels::sharesOf(int64_t frame) const {
  const double depth = depthOf(frame), finer = std::floor(depth);
  const double fade = std::min((depth - finer) / Density::kFade, 1.0);
  std::vector<Share> shares;
  for (const auto& [level, weight] : {std::pair(finer, fade), std::pair(finer - 1, 1 - fade)}) {
    // Too faint to pay a whole filtering for; the other is then scaled up.
    constexpr double kFaint = 0.02;
    if (weight < kFaint) continue;
    const auto whole = static_cast<float>(weight > 1 - kFaint ? 1 : weight);
    const std::vector<Visit>& visits = visits_.at(static_cast<int64_t>(level));
    const auto visit = std::ranges::upper_bound(visits, frame, {}, &Visit::end), next = std::next(visit);
    const float onward = next != visits.end() && next->first <= frame
                             ? static_cast<float>(frame - next->first + 1) / (kOverlap + 1)
                             : 0;
    shares.push_back({visit->grid, whole * (1 - onward)});
    if (onward > 0) shares.push_back({next->grid, whole * onward});
  }
  return shares;
}

}  // namespace mandelreel
