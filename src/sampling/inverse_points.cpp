// Preimages of a point of a Julia set lie on it too, but crowd its tips and shun its fjords. So the tree of
// preimages is cut wherever it returns to a cell that has been visited: whatever lies beyond is known
// already.
#include "sampling/inverse_points.h"

#include <algorithm>
#include <numbers>
#include <vector>

namespace mandelreel {
namespace {

using Point = std::complex<double>;
using std::numbers::pi;

constexpr double kMostCellsAcross = 16000;
constexpr size_t kMostMagnifications = 3000;

double magnitude(Point z) { return std::sqrt(z.real() * z.real() + z.imag() * z.imag()); }

Point imageOf(const JuliaMap& map, Point z) {
  return (map.power == 2 ? z * z : std::polar(std::pow(magnitude(z), map.power), std::arg(z) * map.power)) +
         map.c;
}

/// Calls `use(preimage, shrinkage)` for each; the shrinkage is 1 / |f′| there.
template <class Use>
void forEachPreimage(const JuliaMap& map, Point z, const Use& use) {
  const Point w = z - map.c;
  const double size = std::max(magnitude(w), 1e-300);
  if (map.power == 2) {
    const double larger = std::sqrt((size + std::abs(w.real())) / 2);
    const double smaller = w.imag() / (2 * larger);
    const Point root = w.real() >= 0 ? Point(larger, smaller) : Point(smaller, larger);
    const double shrinkage = 0.5 / std::sqrt(size);
    use(root, shrinkage);
    use(-root, shrinkage);
    return;
  }
  const double radius = std::pow(size, 1 / map.power);
  const double step = 2 * pi / map.power;
  const double principal = std::arg(w) / map.power;
  for (double k = std::floor((-pi - principal) / step) + 1; principal + k * step <= pi; ++k)
    use(std::polar(radius, principal + k * step), radius / (map.power * size));
}

/// Backward orbits are drawn to the Julia set from anywhere outside it.
Point pointOnTheSet(const JuliaMap& map) {
  Point z = 2 * map.reach();
  for (int i = 0; i < 2000; ++i) z = std::pow(z - map.c, 1 / map.power);
  return z;
}

/// The view, and discs round its images until one takes in a good part of the set; or nothing, if they leave
/// the set behind. The set is its own image, so a deep view is drawn from a shallow one carried back.
std::vector<Disc> magnifications(const JuliaMap& map, const Disc& view) {
  constexpr int kRimPoints = 24;
  std::vector<Point> rim(kRimPoints);
  for (int i = 0; i < kRimPoints; ++i)
    rim[i] = view.center + std::polar(view.radius, 2 * pi * i / kRimPoints);
  const double reach = map.reach();
  std::vector<Disc> discs{view};
  while (discs.back().radius < 0.4 * reach) {
    if (magnitude(discs.back().center) > 1.4 * reach || discs.size() > kMostMagnifications) return {};
    Disc next{imageOf(map, discs.back().center)};
    for (Point& z : rim) {
      z = imageOf(map, z);
      next.radius = std::max(next.radius, magnitude(z - next.center));
    }
    discs.push_back(next);
  }
  return discs;
}

void carryBack(const JuliaMap& map, const std::vector<Disc>& discs, size_t level, Point z,
               const std::function<void(Point)>& visit) {
  if (magnitude(z - discs[level].center) > 1.2 * discs[level].radius) return;
  if (level == 0) return visit(z);
  forEachPreimage(map, z, [&](Point earlier, double) { carryBack(map, discs, level - 1, earlier, visit); });
}

}  // namespace

double JuliaMap::reach() const {
  // The root of rⁿ − r = |c|, by a fixed-point iteration that falls toward it.
  double radius = 1000 + std::abs(c);
  for (int i = 0; i < 200; ++i) radius = std::pow(radius + std::abs(c), 1 / power);
  return radius;
}

void forEachJuliaPoint(const JuliaMap& map, const Disc& view, double spacing, const Cancel& cancel,
                       const std::function<void(Point)>& visit) {
  const std::vector<Disc> discs = magnifications(map, view);
  if (discs.empty()) return;
  const double reach = 1.001 * map.reach();
  // The magnification is uneven across the view, so a carried set has to be finer.
  const double gain = discs.size() == 1 ? 1 : 0.6 * std::min(discs.back().radius, reach) / view.radius;
  const double across = std::clamp(std::ceil(2 * reach / (spacing * gain)), 16.0, kMostCellsAcross);
  const auto cellOf = [&](double x) {
    return static_cast<size_t>(std::clamp((x + reach) * (across / (2 * reach)), 0.0, across - 1));
  };
  std::vector<bool> visited(static_cast<size_t>(across * across));

  // Near a slow spiral's eye, an orbit stays in visited cells and yet leads to new ones. So a branch lives on
  // until the cell that it last discovered has shrunk to a speck.
  struct Branch {
    Point z;
    float size;  ///< of that cell's preimage, in cells
    int staleSteps;
  };
  constexpr float kSpeck = 0.4F;
  constexpr int kMostStaleSteps = 200;
  std::vector<Branch> branches{{pointOnTheSet(map), 1, 0}};
  for (size_t count = 0; !branches.empty(); ++count) {
    if (count % 65536 == 0) cancel.check();
    const Branch parent = branches.back();
    branches.pop_back();
    forEachPreimage(map, parent.z, [&](Point z, double shrinkage) {
      Branch child{z, static_cast<float>(std::min(parent.size * shrinkage, 8.0)), parent.staleSteps + 1};
      auto seen = visited[cellOf(z.imag()) * static_cast<size_t>(across) + cellOf(z.real())];
      if (!seen) {
        seen = true;
        child = {z, 1, 0};
        carryBack(map, discs, discs.size() - 1, z, visit);
      }
      if (child.size > kSpeck && child.staleSteps < kMostStaleSteps) branches.push_back(child);
    });
  }
}

}  // namespace mandelreel
