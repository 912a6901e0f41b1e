#include "escape/reference.h"

#include <deque>
#include <optional>

#include "core/parallel.h"
#include "escape/walker.h"

namespace mandelreel {
namespace {

constexpr size_t kKeptReferences = 4;

/// An orbit that grows on demand.
struct GrowingTrack {
  explicit GrowingTrack(const OrbitRequest& request) : builder(request) {}

  bool serves(const Formula& formula, int64_t limit) const {
    return track && (builder.complete() || track->orbit->last() >= limit) &&
           bailout == std::min(formula.bailout, SkipTable::kHarmlessBailout);
  }

  void grow(const Formula& formula, int64_t limit, const WorkContext& context) {
    // It at least doubles, or a limit that creeps up would have the table rebuilt for every frame.
    if (track && track->orbit->last() < limit) limit = std::max(limit, 2 * track->orbit->last());
    track.reset();
    track = std::make_shared<OrbitTrack>(builder.extendTo(limit, context), formula);
    bailout = std::min(formula.bailout, SkipTable::kHarmlessBailout);
  }

  OrbitBuilder builder;
  std::shared_ptr<const OrbitTrack> track;
  double bailout = 0;
};

}  // namespace

int64_t findSqueeze(const Orbit& orbit, const Formula& formula) {
  constexpr double kNearZero = 0x1p-8, kMostMagnified = 0x1p22;
  std::vector<double> degrees;
  for (const FormulaStep& step : formula.allSteps()) degrees.push_back(step.degree());
  double spread = 1, magnified = 0;
  for (int64_t n = 1; n <= orbit.last(); ++n) {
    const double size = std::sqrt(std::norm(orbit.points[n]));
    const double degree =
        degrees.size() == 1 ? degrees[0] : degrees[static_cast<size_t>(orbit.phase + n) % degrees.size()];
    spread *= degree == 2 ? 2 * size : degree * std::pow(size, degree - 1);
    if (spread >= 1 || size < kNearZero) {
      spread = 1;
      magnified = 0;
    }
    magnified += 1 / spread;
    if (magnified > kMostMagnified) return n;
  }
  return INT64_MAX;
}

OrbitTrack::OrbitTrack(std::shared_ptr<const Orbit> points, const Formula& formula)
    : orbit(std::move(points)), skips(*orbit, formula), firstSqueeze(findSqueeze(*orbit, formula)) {}

struct OrbitCache::Entry {
  Formula formula;
  DecimalComplex center;
  Wide radius;

  std::mutex mutex;
  std::deque<GrowingTrack> tracks;  ///< by phase; then, for a Julia set, that of the centre

  void plan() {
    // A Julia set's point is rebased no nearer to 0 than a fraction of a pixel, and then raised to the power.
    const Wide nearest(
        1, (std::min<int64_t>(radius.exponent(), 0) - 16) * static_cast<int64_t>(formula.highestPower()));
    for (int64_t phase = 0; phase < static_cast<int64_t>(formula.phases()); ++phase)
      tracks.emplace_back(OrbitRequest{
          formula, {}, formula.julia ? formula.c : center, formula.julia ? nearest : radius, true, phase});
    if (formula.julia) tracks.emplace_back(OrbitRequest{formula, center, formula.c, radius, false});
  }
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
  if (entry->tracks.empty()) entry->plan();
  std::vector<GrowingTrack*> lacking;
  for (GrowingTrack& track : entry->tracks) {
    if (!track.serves(formula, limit)) lacking.push_back(&track);
  }
  if (!lacking.empty())
    inParallel(lacking.size(), [&](size_t i) { lacking[i]->grow(formula, limit, context); });

  Reference reference{center, (formula.julia ? entry->tracks.back() : entry->tracks.front()).track, {}};
  for (const GrowingTrack& track : entry->tracks) {
    if (reference.critical.size() < formula.phases()) reference.critical.push_back(track.track);
    // By the limit and not by the builder, which an earlier and higher limit may have taken further.
    reference.complete = reference.complete && track.track->orbit->last() < limit;
  }
  return reference;
}

}  // namespace mandelreel
