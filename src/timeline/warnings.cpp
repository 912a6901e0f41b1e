#include "timeline/warnings.h"

#include <fmt/core.h>

#include <algorithm>

#include "scene/spellings.h"

namespace mandelreel {
namespace {

/// Of the first key whose last digit is coarser than its view. Shallow views are aimed by eye, and pass.
std::optional<std::string> tooFewDigits(const Tracks& tracks, const ViewPath& view) {
  constexpr double kShallowPlaces = 6;
  constexpr int kPlacesWithinView = 4;
  const Track& track = view.center().track();
  for (size_t i = 0; i < track.keys.size(); ++i) {
    const Key& key = track.keys[i];
    const double needed = -view.radiusAtRest(i).log10();
    const bool isDefault = key.place.line == 0 && i == 0;
    if (key.typedPlaces == 0 || isDefault || needed <= std::max<double>(key.typedPlaces, kShallowPlaces))
      continue;
    return key.place.in(tracks.sources)
        .describe(fmt::format(
            "center has too few digits for zoom {}: {} after the point, where about {} are needed. "
            "Unless it is exact, the view will miss its target",
            (Wide(2) / view.radiusAtRest(i)).toString(3), key.typedPlaces,
            std::llround(needed) + kPlacesWithinView));
  }
  return std::nullopt;
}

/// The loop closes keyed tracks, but a formula has to close itself.
bool jumpsAtLoop(const Channel& channel, const Clock& clock) {
  const double cycle = channel.track().parameter->cycle, frame = clock.rate().timeOf(1);
  return std::ranges::any_of(channel.track().formulas, [&](const auto& formula) {
    if (!formula || formula->usesAudio()) return false;
    const auto at = [&](double time) { return (*formula)(clock.momentAt(time)); };
    const double gap = at(clock.duration()) - at(0);
    return std::abs(cycle > 0 ? std::remainder(gap, cycle) : gap) > std::abs(at(frame) - at(0)) + 1e-9;
  });
}

}  // namespace

std::vector<std::string> courseWarnings(const Tracks& tracks, const Clock& clock, const Channels& channels,
                                        const ViewPath* view) {
  std::vector<std::string> warnings;
  if (view != nullptr) {
    if (std::optional<std::string> warning = tooFewDigits(tracks, *view))
      warnings.push_back(std::move(*warning));
  }
  for (const auto& [name, track] : tracks.byName) {
    if (!clock.loops() || !track.hasFormula()) continue;
    const bool isView = view != nullptr && !channels.contains(name);
    const Channel& channel = !isView ? channels.at(name) : name == "zoom" ? view->zoom() : view->center();
    if (!jumpsAtLoop(channel, clock)) continue;
    warnings.push_back(channel.where().describe(
        fmt::format("{}: the formula has another value at time {} than at 0, so the loop will jump", name,
                    shortNumber(clock.duration()))));
  }
  return warnings;
}

}  // namespace mandelreel
