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
      first_(passage.first),
      lead_(passage.leads ? Density::kLead : 0) {
  std::vector<Wide> radii;
  for (int64_t i = passage.first; i < passage.end; ++i)
    radii.push_back(timeline.radiusAt(timeline.timeOf(i)));
  const auto [deepest, widest] = std::ranges::minmax(radii);
  const double atRest = density.atRest(widest > deepest * 1.25);
  finestTexel_ = deepest * (2 / atRest / size.height);
  for (const Wide radius : radii)
    depths_.push_back(std::log2(density.finest() / atRest) + (deepest / radius).log2());
  findWindows();

  std::map<int64_t, int64_t> since;  // the levels in use
  for (int64_t i = passage.first; i < passage.end; ++i) {
    const int64_t coarser = levelOf(i), finer = coarser + (windows_[i - first_] ? 1 : 0);
    std::erase_if(since, [&](const auto& use) {
      const bool isOver = use.first != finer && use.first != coarser;
      if (isOver) addVisit(use.first, use.second, i);
      return isOver;
    });
    since.try_emplace(finer, i);
    since.try_emplace(coarser, i);
  }
  for (const auto& [level, first] : since) addVisit(level, first, passage.end);
}

int64_t Levels::levelOf(int64_t frame) const {
  return static_cast<int64_t>(std::floor(depthOf(frame) - Density::kFade));
}

void Levels::findWindows() {
  const int64_t last = first_ + std::ssize(depths_) - 1;
  windows_.resize(depths_.size());
  for (int64_t start = first_, end = 0; start <= last; start = std::max(end, start + 1)) {
    // The frames that are near the next level. Where they end, its weight is the same all over the picture.
    const int64_t level = levelOf(start);
    const auto pastNext = [&](int64_t frame) { return depthOf(frame) - static_cast<double>(level + 1); };
    end = start;
    while (end <= last && levelOf(end) == level && pastNext(end) >= -lead_) ++end;
    // Of them and their neighbours, the widest view that the next level has to serve.
    std::optional<int64_t> window;
    for (int64_t i = std::max(start - 1, first_); i <= std::min(end, last); ++i) {
      if (pastNext(i) >= 0 && (!window || pastNext(i) < pastNext(*window))) window = i;
    }
    std::fill_n(windows_.begin() + (start - first_), end - start, window);
  }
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

Levels::Blend Levels::blendOf(int64_t frame) const {
  const int64_t level = levelOf(frame);
  const std::optional<int64_t> window = windows_[frame - first_];
  const auto fadedIn = [&](double early) {
    // Too faint to pay a whole filtering for.
    constexpr double kFaint = 0.02;
    const double fade = (depthOf(frame) + early - static_cast<double>(level + 1)) / Density::kFade;
    return !window || fade < kFaint ? 0 : fade > 1 - kFaint ? 1 : static_cast<float>(fade);
  };
  Blend blend{{}, window.value_or(frame)};
  const auto add = [&](int64_t shown, float outside, float inside) {
    if (outside == 0 && inside == 0) return;
    const std::vector<Visit>& visits = visits_.at(shown);
    const auto visit = std::ranges::upper_bound(visits, frame, {}, &Visit::end), next = std::next(visit);
    const float onward = next != visits.end() && next->first <= frame && next->grid != visit->grid
                             ? static_cast<float>(frame - next->first + 1) / (kOverlap + 1)
                             : 0;
    blend.shares.push_back({visit->grid, outside * (1 - onward), inside * (1 - onward)});
    if (onward > 0) blend.shares.push_back({next->grid, outside * onward, inside * onward});
  };
  const float outside = fadedIn(0), inside = fadedIn(lead_);
  add(level + 1, outside, inside);
  add(level, 1 - outside, 1 - inside);
  return blend;
}

}  // namespace mandelreel
