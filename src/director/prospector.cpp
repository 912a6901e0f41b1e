#include "director/prospector.h"

#include <numbers>

#include "core/parallel.h"
#include "escape/skew.h"

namespace mandelreel {
namespace {

/// Nearly square, as the picture may turn.
constexpr Size kSpotGrid{32, 26};

Wide radiusOfDepth(double depth) { return Wide::fromLog2(1 - depth); }

/// The natural logarithm of the ratio between the two; 0 if nothing is wished for.
double missOfWish(double value, double wish) { return wish > 0 ? std::abs(std::log(value / wish)) : 0; }

/// Minus the amount by which a view misses the taste, less its faults.
double appealOf(const Glance& glance, const Taste& taste) {
  constexpr double kLeastBusy = 0.4, kHarmlessGrain = 0.3, kFaultWeight = 4, kBusyWeight = 2;
  if (glance.middle == 0 || glance.busy == 0) return -HUGE_VAL;
  const double faults = std::max(0.0, glance.inside - taste.inside) +
                        (taste.busy > 0 ? 0 : std::max(0.0, kLeastBusy - glance.busy) / 2) +
                        std::max(0.0, glance.grain() - kHarmlessGrain) * taste.calm;
  return -missOfWish(glance.middle, taste.counts) - kBusyWeight * missOfWish(glance.busy, taste.busy) -
         kFaultWeight * faults;
}

/// Of the cells within `reach` of the set, the `most` that suit the taste best.
std::vector<std::complex<double>> placesFor(const Glance& glance, const Taste& taste, double reach,
                                            size_t most) {
  std::vector<Glance::Cell> cells;
  std::ranges::copy_if(glance.cells, std::back_inserter(cells),
                       [&](const Glance::Cell& cell) { return cell.count > 0 && cell.distance <= reach; });
  std::ranges::stable_sort(cells, {}, [&](const Glance::Cell& cell) {
    const double away = std::abs(cell.place);
    return std::pair(away < taste.nearest || away > taste.farthest, missOfWish(cell.count, taste.counts));
  });
  std::vector<std::complex<double>> places;
  for (size_t i = 0; i < std::min(most, cells.size()); ++i) places.push_back(cells[i].place);
  return places;
}

}  // namespace

PlaneSpec Prospector::planeOf(const Spot& spot) const {
  PlaneSpec plane;
  plane.formula = formula_;
  plane.center = spot.center;
  plane.radius = radiusOfDepth(spot.depth);
  plane.stretch = Stretch::fromLogarithm(spot.skew);
  return plane;
}

/// What is still going at many times `counts` is too dear, and is taken as inside.
Spot Prospector::look(Spot spot, const Anchor& anchor, double counts) {
  constexpr double kPatience = 20, kLeastLimit = 2000, kMostLimit = 1e12;
  const auto limit = static_cast<int64_t>(std::clamp(kPatience * counts, kLeastLimit, kMostLimit));
  spot.glance = glanceAt(planeOf(spot), kSpotGrid, limit, anchor, orbits_, context_);
  return spot;
}

Spot Prospector::look(Spot spot) {
  constexpr double kShallowCounts = 100, kCountsPerSquaredOctave = 10;
  const Anchor anchor{spot.center, radiusOfDepth(spot.depth) / std::exp(std::abs(spot.skew))};
  const double counts =
      kShallowCounts + kCountsPerSquaredOctave * spot.depth * spot.depth * std::abs(spot.depth);
  return look(std::move(spot), anchor, counts);
}

std::optional<Spot> Prospector::step(const Spot& from, double octaves, const Taste& taste, Dice& dice) {
  constexpr size_t kCandidates = 10, kShortList = 30;
  constexpr double kWhim = 0.25;           // of the appeal, so that seeds part ways
  constexpr double kFirstSkewedDepth = 4;  // above it, `stretch: auto` does little
  std::vector<std::complex<double>> places =
      placesFor(from.glance, taste, std::exp2(-octaves) / 2, taste.counts > 0 ? kShortList : SIZE_MAX);
  const PlaneSpec plane = planeOf(from);
  const double depth = from.depth + octaves;
  const Anchor anchor{from.center, radiusOfDepth(depth + 4) / plane.stretch.strength()};
  std::vector<Spot> spots;
  while (spots.size() < kCandidates && !places.empty()) {
    std::swap(places[dice.below(places.size())], places.back());
    const WideComplex offset = widened(plane.stretch.matrix()(places.back())) * plane.radius;
    spots.push_back({from.center + DecimalComplex::fromWide(offset), depth, from.skew});
    places.pop_back();
  }
  inParallel(spots.size(), [&](size_t i) {
    Spot& spot = spots[i];
    if (depth > kFirstSkewedDepth) {
      spot.skew =
          findSkew(formula_, spot.center, radiusOfDepth(depth), plane.stretch, anchor, orbits_, context_)
              .value_or(from.skew);
    }
    spot = look(spot, anchor, std::max(from.glance.middle, taste.counts));
  });
  std::optional<Spot> best;
  double bestAppeal = -HUGE_VAL;
  for (Spot& spot : spots) {
    const double appeal = appealOf(spot.glance, taste) + dice.between(0, kWhim);
    if (appeal <= bestAppeal) continue;
    bestAppeal = appeal;
    best = std::move(spot);
  }
  return best;
}

std::optional<Minibrot> Prospector::minibrotIn(const Spot& spot) const {
  constexpr double kMiddle = 0.7, kLongestPeriodInCounts = 4;
  const PlaneSpec plane = planeOf(spot);
  try {
    return findMinibrot(formula_, {plane.center, plane.radius * kMiddle, 1, plane.orientation()},
                        static_cast<int64_t>(kLongestPeriodInCounts * spot.glance.middle) + 100, context_);
  } catch (const UnsettledNucleus&) {
    return std::nullopt;
  }
}

Spot Prospector::approach(const Minibrot& minibrot, double depth) {
  constexpr double kUsualCountsInPeriods = 8;
  const Orientation& lie = minibrot.orientation;
  const std::complex<double> skew =
      lie.stretch.logarithm() * std::polar(1.0, lie.rotation * std::numbers::pi / 90);
  return look({minibrot.center, depth, skew}, {minibrot.center, minibrot.size / lie.stretch.strength()},
              kUsualCountsInPeriods * static_cast<double>(minibrot.period));
}

/// Each doubling adds the period to the pattern's counts, and the counts rise with the depth, so halving the
/// range of depths finds it.
Spot Prospector::echoOf(const Spot& pattern, const Minibrot& minibrot, int doublings) {
  const double counts = pattern.glance.low + static_cast<double>(doublings * minibrot.period);
  double shallow = pattern.depth, deep = minibrot.zoom.log2();
  while (deep - shallow > 0.25) {
    const double middle = (shallow + deep) / 2, low = approach(minibrot, middle).glance.low;
    (low > 0 && low < counts ? shallow : deep) = middle;
  }
  // That is where the rings round the shape begin. Go on until the shape itself fills the view.
  constexpr double kAmpleFigure = 0.4, kStride = 0.5;
  constexpr int kMostStrides = 8;
  Spot best = approach(minibrot, shallow);
  for (int stride = 1; stride <= kMostStrides && best.glance.figure < kAmpleFigure; ++stride) {
    Spot closer = approach(minibrot, shallow + stride * kStride);
    if (closer.glance.figure > best.glance.figure) best = std::move(closer);
  }
  return best;
}

}  // namespace mandelreel
