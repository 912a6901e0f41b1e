#include "sampling/tiles/refinement.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include "sampling/tiles/density.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sampling/tiles/refinement.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

namespace {

/// A square of samples, `step` texels apart, whose first two rows and columns lie before the tile.
struct Lattice {
  static constexpr int kMargin = 2;

  void start(int spacing, ChannelSet channels) {
    step = spacing;
    side = kTileSide / step + 2 * kMargin + 1;
    samples.resize(static_cast<size_t>(side) * side, channels);
  }

  int step = 0, side = 0;
  Samples samples;
};

/// Lists points, and puts their samples in their places.
struct Batch {
  void run(const Sampler& sampler, const TileRequest& request, Lattice& lattice) {
    if (places.empty()) return;
    x.resize(places.size());
    y.resize(places.size());
    const auto [a, b, c, d] = request.basis.m;
    const double left = request.corner.real() - Lattice::kMargin * lattice.step,
                 top = request.corner.imag() - Lattice::kMargin * lattice.step;
    const int side = lattice.side, step = lattice.step;
    const float perRow = 1.F / static_cast<float>(side);
    for (size_t i = 0; i < places.size(); ++i) {
      const auto place = static_cast<int>(places[i]),
                 row = static_cast<int>((static_cast<float>(place) + 0.5F) * perRow);
      const double u = left + (place - row * side) * step, v = top + row * step;
      x[i] = a * u + b * v;
      y[i] = c * u + d * v;
    }
    sampler.run({request.unit, x, y}, results);
    lattice.samples.scatter(results, places);
  }

  std::vector<uint32_t> places;
  std::vector<double> x, y;
  Samples results;
};

/// Marks, with 1, each point whose four neighbours do not foretell it. Those on the edge mean nothing.
void markRough(const Lattice& lattice, double tolerance, std::vector<uint8_t>& marks) {
  // A slope may bend by this share of its length, which is under a degree between the points. An angle, a
  // stripe or a trap may bend by this much of its range.
  constexpr float kSlopeBend = 0.12F, kChannelBend = 0.01F;
  const ptrdiff_t side = lattice.side, end = side * (side - 1);
  marks.assign(side * side, 1);
  uint8_t* __restrict rough = marks.data();
  const auto across = [](const auto* v, ptrdiff_t i, ptrdiff_t step)
                          HWY_ATTR { return v[i - step] - 2 * v[i] + v[i + step]; };

  const double* __restrict n = lattice.samples.counts.data();
  for (ptrdiff_t i = side; i < end; ++i) {
    const int inside = (n[i] < 0) | (n[i - 1] < 0) | (n[i + 1] < 0) | (n[i - side] < 0) | (n[i + side] < 0);
    rough[i] = inside | (std::abs(across(n, i, 1)) + std::abs(across(n, i, side)) > 8 * tolerance);
  }
  if (!lattice.samples.channels[kSlopeX].empty()) {
    const float* __restrict x = lattice.samples.channels[kSlopeX].data(), * __restrict y =
                                                                              lattice.samples
                                                                                  .channels[kSlopeY]
                                                                                  .data();
    for (ptrdiff_t i = side; i < end; ++i) {
      const float bend = std::abs(across(x, i, 1)) + std::abs(across(x, i, side)) +
                         std::abs(across(y, i, 1)) + std::abs(across(y, i, side));
      rough[i] |= !(bend <= 2 * kSlopeBend * (std::abs(x[i]) + std::abs(y[i])));
    }
  }
  for (unsigned channel = 0; channel < kChannelCount; ++channel) {
    if (kSlopes.has(channel) || lattice.samples.channels[channel].empty()) continue;
    const float* __restrict v = lattice.samples.channels[channel].data();
    for (ptrdiff_t i = side; i < end; ++i)
      rough[i] |= std::abs(across(v, i, 1)) + std::abs(across(v, i, side)) > kChannelBend;
  }
}

/// Fills the finer lattice as if all were smooth: halfway between two points is their mean, less an eighth of
/// their mean second difference. In the middle of four, likewise in both directions.
template <class Value>
void interpolate(const Value* __restrict coarse, ptrdiff_t side, Value* __restrict fine, ptrdiff_t fineSide) {
  constexpr Value kHalf = 0.5, kSixteenth = 1.0 / 16;
  for (ptrdiff_t row = 1; row + 2 < side; ++row) {
    const Value *above = coarse + (row - 1) * side + 1, *upper = above + side, *lower = upper + side,
                *below = lower + side;
    Value *even = fine + 2 * (row - 1) * fineSide, *odd = even + fineSide;
#pragma omp simd
    for (ptrdiff_t i = 0; i < side - 3; ++i) {
      const Value top = upper[i] + upper[i + 1], bottom = lower[i] + lower[i + 1], left = upper[i] + lower[i];
      const Value besideTop = upper[i - 1] + upper[i + 2], besideBottom = lower[i - 1] + lower[i + 2],
                  besideLeft = above[i] + below[i];
      even[2 * i] = upper[i];
      even[2 * i + 1] = kHalf * top + kSixteenth * (top - besideTop);
      odd[2 * i] = kHalf * left + kSixteenth * (left - besideLeft);
      odd[2 * i + 1] =
          kHalf * (kHalf * (top + bottom) + kSixteenth * (2 * (top + bottom) - besideTop - besideBottom -
                                                          besideLeft - above[i + 1] - below[i + 1]));
    }
  }
}

/// Lists the finer lattice's new points that touch a rough one. Only those from `first` to `last` are needed.
void listRough(const std::vector<uint8_t>& rough, int side, int fineSide, int first, int last,
               std::vector<uint32_t>& places) {
  places.resize(static_cast<size_t>(fineSide) * fineSide);
  uint32_t* next = places.data();
  // In squares, since neighbours that share a vector should share their fate.
  constexpr int kSquare = 4;
  for (int top = first; top <= last; top += kSquare) {
    for (int x = first; x <= last; ++x) {
      for (int y = top; y < std::min(top + kSquare, last + 1); ++y) {
        const uint8_t* corner = &rough[(y / 2 + 1) * side + x / 2 + 1];
        const int right = x & 1, down = (y & 1) * side;
        *next = y * fineSide + x;
        next += (corner[0] | corner[right] | corner[down] | corner[down + right]) & (x | y) & 1;
      }
    }
  }
  places.resize(next - places.data());
}

bool isAllInside(const Samples& samples, size_t count) {
  return std::all_of(samples.counts.begin(), samples.counts.begin() + static_cast<ptrdiff_t>(count),
                     [](double n) { return n < 0; });
}

/// The outside is connected, so it cannot enter a tile without crossing its edge.
bool edgeIsInside(const Sampler& sampler, const TileRequest& request, Lattice& finest, Batch& batch) {
  batch.places.clear();
  for (const int edge : {Lattice::kMargin, Lattice::kMargin + kTileSide - 1}) {
    for (int i = Lattice::kMargin; i < Lattice::kMargin + kTileSide; ++i)
      batch.places.push_back(edge * finest.side + i);
    for (int i = Lattice::kMargin; i < Lattice::kMargin + kTileSide; ++i)
      batch.places.push_back(i * finest.side + edge);
  }
  batch.run(sampler, request, finest);
  return isAllInside(batch.results, batch.places.size());
}

double toleranceOf(const TileRequest& request, const Lattice& lattice) {
  double least = HUGE_VAL, most = 0;
  for (const double count : lattice.samples.counts) {
    if (count < 0) continue;
    least = std::min(least, count);
    most = std::max(most, count);
  }
  return least > most ? 0 : std::min(request.tolerance(least), request.tolerance(most));
}

}  // namespace

void refineTile(const Sampler& sampler, const TileRequest& request, Samples& tile) {
  thread_local std::array<Lattice, 3> lattices;
  thread_local Batch batch;
  thread_local std::vector<uint8_t> rough;
  for (int i = 0; i < 3; ++i) lattices[i].start(4 >> i, request.channels);
  Lattice &coarsest = lattices.front(), &finest = lattices.back();

  batch.places.resize(static_cast<size_t>(coarsest.side) * coarsest.side);
  std::iota(batch.places.begin(), batch.places.end(), 0);
  batch.run(sampler, request, coarsest);
  tile.resize(kTileArea, request.channels);
  if (request.insideHasNoHoles && isAllInside(batch.results, batch.places.size()) &&
      edgeIsInside(sampler, request, finest, batch)) {
    std::ranges::fill(tile.counts, Samples::kInside);
    tile.nanoseconds = coarsest.samples.nanoseconds + finest.samples.nanoseconds;
    return;
  }

  const double tolerance = toleranceOf(request, coarsest);
  for (size_t i = 1; i < lattices.size(); ++i) {
    Lattice &coarse = lattices[i - 1], &fine = lattices[i];
    markRough(coarse, tolerance, rough);
    interpolate(coarse.samples.counts.data(), coarse.side, fine.samples.counts.data(), fine.side);
    for (unsigned k = 0; k < kChannelCount; ++k) {
      if (request.channels.has(k))
        interpolate(coarse.samples.channels[k].data(), coarse.side, fine.samples.channels[k].data(),
                    fine.side);
    }
    const bool isLast = &fine == &finest;
    listRough(rough, coarse.side, fine.side, isLast ? Lattice::kMargin : 1, fine.side - (isLast ? 4 : 2),
              batch.places);
    batch.run(sampler, request, fine);
  }

  for (size_t row = 0; row < kTileSide; ++row) {
    const size_t from = (row + Lattice::kMargin) * finest.side + Lattice::kMargin;
    std::copy_n(&finest.samples.counts[from], kTileSide, &tile.counts[row * kTileSide]);
    for (unsigned k = 0; k < kChannelCount; ++k) {
      if (request.channels.has(k))
        std::copy_n(&finest.samples.channels[k][from], kTileSide, &tile.channels[k][row * kTileSide]);
    }
  }
  for (const Lattice& lattice : lattices) tile.nanoseconds += lattice.samples.nanoseconds;
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace mandelreel {

HWY_EXPORT(refineTile);

void sampleTile(const Sampler& sampler, const TileRequest& request, Samples& tile) {
  HWY_DYNAMIC_DISPATCH(refineTile)(sampler, request, tile);
}

}  // namespace mandelreel
#endif
