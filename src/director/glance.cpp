#include "director/glance.h"

#include <algorithm>
#include <numeric>

#include "sampling/view.h"

namespace mandelreel {
namespace {

/// In radii: about 8 pixels of a 720p picture, and a tenth of one.
constexpr double kBusyDistance = 1.0 / 48, kDustDistance = 1.0 / 4000;

void followCells(std::vector<Glance::Cell>& cells, const PlaneSpec& plane, Size size, SamplerSetup setup,
                 OrbitCache& orbits, const WorkContext& context) {
  constexpr int64_t kFirstLimit = 4096, kGrowth = 8;
  constexpr double kDearestNanoseconds = 3e5;  // for one point
  const View view(plane, size);
  const double cellsToRadius = size.height / 2.0, octaves = std::max(0.0, -plane.radius.log2());
  const size_t few = cells.size() / 50;
  const int64_t limit = setup.limit;
  std::vector<size_t> open(cells.size());
  std::iota(open.begin(), open.end(), 0);
  for (setup.limit = std::min(limit, kFirstLimit);; setup.limit = std::min(limit, setup.limit * kGrowth)) {
    std::vector<double> x, y;
    for (const size_t i : open) {
      const std::complex<double> offset = view.toPlane(cells[i].place * cellsToRadius);
      x.push_back(offset.real());
      y.push_back(offset.imag());
    }
    const Sampler sampler(setup, orbits, context);
    Samples samples;
    sampler.run({view.spacing, x, y}, samples);
    std::vector<size_t> left;
    for (size_t i = 0; i < open.size(); ++i) {
      if (samples.counts[i] == Samples::kUndecided) left.push_back(open[i]);
      if (samples.counts[i] < 0) continue;
      const double slope =
          std::abs(view.slopeToScreen()({samples.channels[kSlopeX][i], samples.channels[kSlopeY][i]}));
      cells[open[i]].count = samples.counts[i];
      cells[open[i]].distance = std::isfinite(slope) ? 1 / (std::max(slope, 1e-9) * cellsToRadius) : 0;
    }
    const bool hasDriedUp = open.size() - left.size() <= few && left.size() < cells.size() / 2;
    const bool isDear = samples.nanoseconds > kDearestNanoseconds * static_cast<double>(cells.size()) ||
                        sampler.orbitIsTooDear(octaves);
    if (left.size() <= few || hasDriedUp || isDear || setup.limit == limit) return;
    open = std::move(left);
  }
}

double figureOf(const std::vector<Glance::Cell>& cells, Size size) {
  struct Moments {
    double count = 0, sum = 0, squares = 0;
    void add(double value) {
      count += 1;
      sum += value;
      squares += value * value;
    }
    double spread() const { return count > 0 ? squares - sum * sum / count : 0; }
  };
  Moments all;
  std::vector<Moments> rings(size.width + size.height);
  for (int y = 1; y + 1 < size.height; ++y) {
    for (int x = 1; x + 1 < size.width; ++x) {
      double rank = 0;
      for (int i = 0; i < 9; ++i) rank += cells[(y + i / 3 - 1) * size.width + x + i % 3 - 1].rank / 9;
      all.add(rank);
      rings[static_cast<size_t>(std::abs(cells[y * size.width + x].place) * size.height / 2)].add(rank);
    }
  }
  double withinRings = 0;
  for (const Moments& ring : rings) withinRings += ring.spread();
  return all.spread() > 1e-9 ? withinRings / all.spread() : 0;
}

}  // namespace

double Glance::interest() const {
  // A minibrot is round, but no ring.
  constexpr double kAmpleBusy = 0.2, kAmpleInside = 0.01, kAmpleFigure = 0.6;
  return std::min(1.0, busy / kAmpleBusy) * std::min(1.0, figure / kAmpleFigure + inside / kAmpleInside);
}

Glance glanceAt(const PlaneSpec& plane, Size size, int64_t limit, const Anchor& anchor, OrbitCache& orbits,
                const WorkContext& context) {
  Glance glance;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      // Off the axes of symmetry, and off the grid of any other glance.
      const std::complex<double> place(x + 0.53 - size.width / 2.0, size.height / 2.0 - y - 0.46);
      glance.cells.push_back({place * (2.0 / size.height)});
    }
  }
  // The number type of a full picture, as the distances are to be as fine as its pixels.
  followCells(glance.cells, plane, size,
              {plane.formula, plane.center, numberTypeOf(plane, {640, 360}), limit, kSlopes, anchor}, orbits,
              context);

  const double share = 1 / static_cast<double>(glance.cells.size());
  std::vector<Glance::Cell*> escaped;
  for (Glance::Cell& cell : glance.cells) {
    if (cell.count >= 0) escaped.push_back(&cell);
    glance.inside += cell.count < 0 ? share : 0;
    glance.busy += cell.count >= 0 && cell.distance < kBusyDistance ? share : 0;
    glance.dust += cell.count >= 0 && cell.distance < kDustDistance ? share : 0;
  }
  if (escaped.empty()) return glance;
  std::ranges::stable_sort(escaped, {}, &Glance::Cell::count);
  for (size_t i = 0; i < escaped.size(); ++i) escaped[i]->rank = static_cast<double>(i) * share;
  glance.low = escaped[escaped.size() / 10]->count;
  glance.middle = escaped[escaped.size() / 2]->count;
  glance.high = escaped[escaped.size() * 7 / 8]->count;
  glance.figure = figureOf(glance.cells, size);
  return glance;
}

}  // namespace mandelreel
