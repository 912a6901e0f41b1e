#include "escape/reference.h"

#include <tbb/task_arena.h>

#include <optional>

namespace mandelreel {
namespace {

constexpr size_t kKeptReferences = 4;

/// Adds up how much rounding errors count for while the orbit draws points together. Passes close to 0 are
/// left out: points far from the orbit do not share them.
int64_t findSqueeze(const Orbit& orbit, const Formula& formula) {
  constexpr double kNearZero = 0x1p-8, kMostMagnified = 0x1p22;
  double spread = 1;
  double magnified = 0;
  for (int64_t n = 1; n <= orbit.last(); ++n) {
    const double size = std::sqrt(std::norm(orbit.points[n]));
    spread *= formula.power == 2 ? 2 * size : formula.power * std::pow(size, formula.power - 1);
    if (spread >= 1 || size < kNearZero) {
      spread = 1;
      magnified = 0;
    }
    magnified += 1 / spread;
    if (magnified > kMostMagnified) return n;
  }
  return INT64_MAX;
}

/// An orbit that grows on demand.
struct GrowingTrack {
  explicit GrowingTrack(const OrbitRequest& request) : builder(request) {}

  std::shared_ptr<const OrbitTrack> get(const Formula& formula, int64_t limit, const WorkContext& context) {
    const double wantedBailout = std::min(formula.bailout, SkipTable::kHarmlessBailout);
    if (track && (builder.complete() || track->orbit->last() >= limit) && bailout == wantedBailout)
      return track;
    // It at least doubles, or a limit that creeps up would have the table rebuilt for every frame.
    if (track && track->orbit->last() < limit) limit = std::max(limit, 2 * track->orbit->last());
    track.reset();
    // Isolated, or this thread might pick up a frame that waits for the lock that it holds.
    tbb::this_task_arena::isolate(
        [&] { track = std::make_shared<OrbitTrack>(builder.extendTo(limit, context), formula); });
    bailout = wantedBailout;
    return track;
  }

  OrbitBuilder builder;
  std::shared_ptr<const OrbitTrack> track;
  double bailout = 0;
};

}  // namespace

OrbitTrack::OrbitTrack(std::shared_ptr<const Orbit> points, const Formula& formula)
    : orbit(std::move(points)), skips(*orbit, formula), firstSqueeze(findSqueeze(*orbit, formula)) {}

struct OrbitCache::Entry {
  Formula formula;
  DecimalComplex center;
  Wide radius;

  std::mutex mutex;
  std::optional<GrowingTrack> first, critical;
};

Reference OrbitCache::get(const Formula& formula, const DecimalComplex& center, Wide radius, int64_t limit,
                          const WorkContext& context) {
  Formula key = formula;
  key.bailout = 0;
  std::shared_ptr<Entry> entry;
  {
    const std::lock_guard lock(mutex_);
    const auto found = std::ranges::find_if(entries_, [&](const auto& kept) {
      return kept->radius == radius && kept->formula == key && kept->center == center;
    });
    if (found == entries_.end()) {
      entry = entries_.emplace_front(std::make_shared<Entry>());
      entry->formula = key;
      entry->center = center;
      entry->radius = radius;
      if (entries_.size() > kKeptReferences) entries_.pop_back();
    } else {
      entry = *found;
      entries_.splice(entries_.begin(), entries_, found);
    }
  }

  const std::lock_guard lock(entry->mutex);
  if (!formula.julia) {
    if (!entry->critical) entry->critical.emplace(OrbitRequest{formula, {}, center, radius, true});
    const auto track = entry->critical->get(formula, limit, context);
    return {center, track, track};
  }
  if (!entry->first) entry->first.emplace(OrbitRequest{formula, center, formula.c, radius, false});
  const auto first = entry->first->get(formula, limit, context);
  if (!entry->critical) {
    // A point is rebased no nearer to 0 than a fraction of a pixel, and then raised to the power.
    const Wide nearest(1,
                       (std::min<int64_t>(radius.exponent(), 0) - 16) * static_cast<int64_t>(formula.power));
    entry->critical.emplace(OrbitRequest{formula, {}, formula.c, nearest, true});
  }
  return {center, first, entry->critical->get(formula, limit, context)};
}

}  // namespace mandelreel
