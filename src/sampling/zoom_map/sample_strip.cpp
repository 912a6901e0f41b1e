#include "sampling/zoom_map/sample_strip.h"

namespace mandelreel {
namespace {

constexpr int kPointsPerTask = 16384;
/// In steps. Turns the moiré of a regular grid into fine noise, which stays with the fractal as it moves.
constexpr double kJitter = 0.6;

Wide fromLog(double logarithm) { return Wide::fromLog2(logarithm / std::numbers::ln2); }

std::complex<double> jitterAt(int64_t row, int column) {
  uint64_t bits =
      static_cast<uint64_t>(row) * 0x9e3779b97f4a7c15 + static_cast<uint64_t>(column) * 0xc2b2ae3d27d4eb4f;
  bits = (bits ^ (bits >> 32)) * 0xd6e8feb86659fd93;
  return std::complex<double>(static_cast<int16_t>(bits >> 48), static_cast<int16_t>(bits >> 32)) *
         (kJitter / 65536);
}

}  // namespace

SampleStrip::SampleStrip(PlaneScene& scene, const MapStretch& stretch, size_t level, Size size)
    : scene_(scene),
      stretch_(stretch),
      levelIndex_(level),
      level_(stretch.layout.levels[level]),
      logViewRadius_(std::log(size.height / 2.0 / stretch.layout.reach) +
                     static_cast<double>(level) * std::numbers::ln2) {
  for (int column = 0; column < level_.width; ++column)
    directions_.push_back(std::polar(1.0, column * level_.step));
}

Sampler SampleStrip::samplerOf(RowRange block) {
  const double logDistance = static_cast<double>(block.first) * level_.step;
  const Wide viewRadius = fromLog(logDistance + logViewRadius_);
  const Wide pixel = viewRadius * (std::exp(-logViewRadius_) * std::exp2(static_cast<double>(levelIndex_)) /
                                   stretch_.layout.reach);
  const NumberType type =
      chooseNumberType(stretch_.formula, stretch_.point.toWide().magnitude().toDouble(), viewRadius, pixel);
  return scene_.sampler({stretch_.formula, stretch_.point, type,
                         scene_.limitOf(stretch_.iterations, viewRadius), stretch_.slopes, stretch_.anchor});
}

void SampleStrip::slideTo(RowRange rows, Tasks& tasks) {
  const std::vector<RowRange> missing =
      window_.slideTo(rows, level_.blockRows, int64_t{2} * level_.blockRows);
  counts_.resize(window_.capacity() * stride_);
  if (stretch_.slopes) {
    slopeX_.resize(counts_.size());
    slopeY_.resize(counts_.size());
  }
  const int pieces = (level_.width * level_.blockRows + kPointsPerTask - 1) / kPointsPerTask;
  for (const RowRange block : missing) {
    const auto sampler = std::make_shared<Sampler>(samplerOf(block));
    for (int piece = 0; piece < pieces; ++piece) {
      const int first = level_.width * piece / pieces;
      const int columns = level_.width * (piece + 1) / pieces - first;
      tasks.emplace_back(
          [this, sampler, block, first, columns] { compute(*sampler, block, first, columns); });
    }
  }
}

void SampleStrip::compute(const Sampler& sampler, RowRange block, int firstColumn, int columns) {
  thread_local std::vector<double> xs, ys;
  thread_local Escapes escapes;
  xs.resize(block.size() * columns);
  ys.resize(xs.size());
  const double spread = stretch_.layout.jitter ? level_.step : 0;
  for (int64_t row = block.first, i = 0; row < block.end; ++row) {
    const double distance = std::exp(static_cast<double>(row - block.first) * level_.step) / level_.step;
    for (int column = firstColumn; column < firstColumn + columns; ++column, ++i) {
      const std::complex<double> nudge = (1.0 + jitterAt(row, column) * spread) * distance;
      const std::complex<double> direction = directions_[column];
      xs[i] = direction.real() * nudge.real() - direction.imag() * nudge.imag();
      ys[i] = direction.real() * nudge.imag() + direction.imag() * nudge.real();
    }
  }
  sampler.run({fromLog(logUnitOf(block.first)), xs, ys}, escapes);

  const auto store = [&](const auto& from, auto& to) {
    for (int64_t row = block.first; row < block.end; ++row) {
      const auto* source = &from[(row - block.first) * columns];
      auto* circle = &to[window_.slotOf(row) * stride_ + MapLayout::kMargin];
      // Each column goes to its place, and to its copy in a margin if it has one.
      for (const int turn : {-level_.width, 0, level_.width}) {
        const int first = std::max(firstColumn + turn, -MapLayout::kMargin);
        const int end = std::min(firstColumn + columns + turn, level_.width + MapLayout::kMargin);
        if (first < end) std::copy_n(source + (first - turn - firstColumn), end - first, circle + first);
      }
    }
  };
  store(escapes.counts, counts_);
  if (!stretch_.slopes) return;
  store(escapes.slopeX, slopeX_);
  store(escapes.slopeY, slopeY_);
}

SampleRun SampleStrip::run(int64_t row, int column, size_t size, double logPixel) const {
  const size_t at = window_.slotOf(row) * stride_ + MapLayout::kMargin + column;
  if (!stretch_.slopes) return {&counts_[at], nullptr, nullptr, size};
  const double logUnit = logUnitOf(RowRange{row, row}.alignedTo(level_.blockRows).first);
  return {&counts_[at], &slopeX_[at], &slopeY_[at], size, static_cast<float>(std::exp(logPixel - logUnit))};
}

}  // namespace mandelreel
