#include "sampling/finding.h"

#include <algorithm>
#include <numeric>

#include "sampling/probe.h"
#include "sampling/view.h"

namespace mandelreel {

namespace {

constexpr int64_t kFirstLimit = 2048, kLimitGrowth = 4;
/// Counted nanoseconds for one point. A picture at this rate would take an hour for each million samples.
constexpr double kDearestPoint = 3e6;
/// Counted nanoseconds for a round that finds next to nothing.
constexpr double kDearestIdleRound = 1e7;

/// Raises the limit in rounds, for the points that are still undecided.
class Pursuit {
 public:
  Pursuit(SamplerSetup setup, double depth, OrbitCache& orbits, const WorkContext& context)
      : setup_(std::move(setup)), octaves_(std::max(depth, 0.0) + 2), orbits_(orbits), context_(context) {}

  /// Until that stops paying. `share` of the points is too few to go on for.
  std::vector<double> follow(ProbeGrid grid, double share) {
    std::vector<double> counts(grid.x.size(), Samples::kUndecided);
    std::vector<size_t> open(counts.size());
    std::iota(open.begin(), open.end(), 0);
    const auto few = static_cast<size_t>(share * static_cast<double>(counts.size()));
    int idleRounds = 0;
    for (setup_.limit = firstLimit_; idleRounds < 2; setup_.limit *= kLimitGrowth) {
      Samples samples;
      Sampler(setup_, orbits_, context_).run(grid.points(), samples);
      size_t kept = 0, escaped = 0;
      for (size_t i = 0; i < open.size(); ++i) {
        counts[open[i]] = samples.counts[i];
        escaped += samples.counts[i] >= 0 ? 1 : 0;
        if (samples.counts[i] != Samples::kUndecided) continue;
        open[kept] = open[i];
        grid.x[kept] = grid.x[i];
        grid.y[kept++] = grid.y[i];
      }
      const bool isDear =
          samples.nanoseconds > kDearestPoint * static_cast<double>(open.size()) ||
          (samples.nanoseconds > kDearestIdleRound && escaped <= 2 * few && kept < counts.size());
      idleRounds = kept == open.size() && kept < counts.size() ? idleRounds + 1 : 0;
      open.resize(kept);
      grid.x.resize(kept);
      grid.y.resize(kept);
      if (kept <= few || isDear || isAtCeiling() || scoutsGaveUp_) break;
    }
    return counts;
  }

  /// Sends a few points ahead, to skip the rounds in which nothing would escape. Where the view is all chaos
  /// that never escapes, they alone pay for finding that out.
  void scout(const ProbeGrid& grid) {
    constexpr size_t kEvery = 37;  // shares no factor with the grid's width
    std::vector<double> x, y;
    for (size_t i = 0; i < grid.x.size(); i += kEvery) {
      x.push_back(grid.x[i]);
      y.push_back(grid.y[i]);
    }
    for (setup_.limit = kFirstLimit;; setup_.limit *= kLimitGrowth) {
      const Sampler sampler(setup_, orbits_, context_);
      Samples samples;
      sampler.run({grid.unit, x, y}, samples);
      if (std::ranges::any_of(samples.counts, [](double count) { return count != Samples::kUndecided; })) {
        firstLimit_ = setup_.limit;
        return;
      }

      scoutsGaveUp_ = isAtCeiling() || sampler.orbitIsTooDear(octaves_) ||
                      samples.nanoseconds > kDearestPoint * static_cast<double>(x.size());
      if (scoutsGaveUp_) return;
    }
  }

 private:
  /// Counts near a minibrot grow about as the square of the depth. A folded set has no cusps or necks to add
  /// to them, and much of its inside is chaos, in which every point costs the whole limit.
  bool isAtCeiling() const {
    const double perSquareOctave = setup_.formula.creases() ? 192 : 8192;
    return static_cast<double>(setup_.limit) > std::min(perSquareOctave * octaves_ * octaves_, 1e12);
  }

  SamplerSetup setup_;
  double octaves_;
  int64_t firstLimit_ = kFirstLimit;
  bool scoutsGaveUp_ = false;
  OrbitCache& orbits_;
  const WorkContext& context_;
};

/// Points close together round the edge of the view. The outside of the set is connected, so a crack that is
/// too thin for the grid still crosses these.
ProbeGrid rimOf(const PlaneSpec& plane) {
  constexpr Size kFine{640, 360};
  const View view(plane, kFine);
  ProbeGrid rim(plane, {0, 0});
  rim.unit = view.spacing;
  const auto add = [&](double x, double y) {
    rim.x.push_back(view.offsetOf(x, y).real());
    rim.y.push_back(view.offsetOf(x, y).imag());
  };
  for (const int side : {0, 1}) {
    for (int x = 0; x < kFine.width; ++x) add(x, side * kFine.height);
    for (int y = 0; y < kFine.height; ++y) add(side * kFine.width, y);
  }
  return rim;
}

std::vector<double> escapedOf(std::vector<double> counts) {
  std::erase_if(counts, [](double count) { return count < 0; });
  return counts;
}

double medianGradient(const std::vector<double>& counts) {
  const size_t width = ProbeGrid::kSize.width;
  std::vector<double> gradients;
  for (size_t i = width; i < counts.size(); ++i) {
    if (i % width != 0 && counts[i] >= 0 && counts[i - 1] >= 0 && counts[i - width] >= 0)
      gradients.push_back(std::hypot(counts[i] - counts[i - 1], counts[i] - counts[i - width]));
  }
  return gradients.empty() ? 0 : quantile(gradients, 0.5);
}

}  // namespace

double quantile(std::vector<double>& values, double share) {
  const auto at = values.begin() + static_cast<ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, at);
  return *at;
}

Finding probe(const Timeline& timeline, double time, OrbitCache& orbits, const WorkContext& context) {
  const PlaneSpec plane = timeline.at(time).plane.value();
  Finding finding{time, -plane.radius.log2()};
  const ProbeGrid grid(plane);
  const SamplerSetup setup{plane.formula,
                           plane.center,
                           numberTypeOf(plane, ProbeGrid::kSize),
                           plane.iterations.value_or(0),
                           {},
                           anchorAt(timeline, plane, time)};
  Pursuit pursuit(setup, finding.depth, orbits, context);
  Samples samples;
  if (plane.iterations) {
    Sampler(setup, orbits, context).run(grid.points(), samples);
  } else {
    pursuit.scout(grid);
    samples.counts = pursuit.follow(grid, 0.005);
  }
  finding.gradient = medianGradient(samples.counts);
  std::vector<double> escaped = escapedOf(samples.counts);

  // A folded set's edge is dust, and no crack.
  if (!plane.iterations && !plane.formula.creases() && escaped.size() < grid.x.size() / 20) {
    std::vector<double> inCracks = escapedOf(pursuit.follow(rimOf(plane), 0));
    if (escaped.empty()) std::swap(escaped, inCracks);
    if (!inCracks.empty()) finding.high = quantile(inCracks, 0.9);
  }
  if (escaped.empty()) return finding;
  finding.low = quantile(escaped, 0.05);
  finding.middle = quantile(escaped, 0.5);
  finding.high = std::max(finding.high, quantile(escaped, 0.99));
  return finding;
}

}  // namespace mandelreel
