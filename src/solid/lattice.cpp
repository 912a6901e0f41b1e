#include "solid/lattice.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace mandelreel::solid {
namespace {

/// Two codes of eight bits, about the noise of the rays themselves; less would trace only to reproduce that.
constexpr float kLatticeTolerance = 2.F / 255;
/// Pixels are listed down strips of this many rows, so that those in one vector are neighbours.
constexpr int kStripRows = 16;
/// More rays than this at once would leave the cache.
constexpr size_t kMostRays = 2048;

class Lattice {
 public:
  Lattice(Size size, const TracePixels& trace)
      : size_(size), trace_(trace), shown_(size.area()), codes_(size.area()), rough_(size.area()) {}

  void traceFirst(Pixel step) {
    forEach({0, 0}, step, [&](Pixel pixel) { pending_.push_back(pixel); });
    tracePending();
  }

  /// Fills the pixels that lie `half` from those of the lattice with `step`.
  void halve(Pixel step, Pixel half) {
    const ptrdiff_t along = indexOf(half);
    forEach(half, step, [&](Pixel pixel) {
      const bool hasFour = pixel.x >= 3 * half.x && pixel.x + 3 * half.x < size_.width &&
                           pixel.y >= 3 * half.y && pixel.y + 3 * half.y < size_.height;
      rough_[indexOf(pixel)] = !hasFour || isRough(indexOf(pixel), along);
    });
    const Pixel aside = half.x == 0 ? Pixel{step.x, 0} : Pixel{0, step.y};
    forEach(half, step, [&](Pixel pixel) {
      const ptrdiff_t i = indexOf(pixel);
      const bool hasPrevious = pixel.x >= aside.x && pixel.y >= aside.y;
      const bool hasNext = pixel.x + aside.x < size_.width && pixel.y + aside.y < size_.height;
      if (rough_[i] || (hasPrevious && rough_[i - indexOf(aside)]) || (hasNext && rough_[i + indexOf(aside)]))
        pending_.push_back(pixel);
      else
        interpolate(i, along);
    });
    tracePending();
  }

  std::vector<Shown> take() { return std::move(shown_); }

 private:
  /// Red, green, blue and alpha, on a scale as even to the eye as a video's codes.
  using Codes = std::array<float, 4>;

  ptrdiff_t indexOf(Pixel pixel) const { return static_cast<ptrdiff_t>(pixel.y) * size_.width + pixel.x; }

  template <class Visit>
  void forEach(Pixel first, Pixel step, const Visit& visit) const {
    for (int top = first.y; top < size_.height; top += kStripRows)
      for (int x = first.x; x < size_.width; x += step.x)
        for (int y = top; y < std::min(top + kStripRows, size_.height); y += step.y) visit(Pixel{x, y});
  }

  bool isRough(ptrdiff_t i, ptrdiff_t along) const {
    const Codes &a = codes_[i - 3 * along], &b = codes_[i - along], &c = codes_[i + along],
                &d = codes_[i + 3 * along];
    Codes error;
    for (size_t k = 0; k < error.size(); ++k) {
      const float bend = (a[k] + d[k]) - (b[k] + c[k]), third = (d[k] - a[k]) - 3 * (c[k] - b[k]);
      error[k] = std::abs(bend) / 16 + std::abs(third) / 4;
    }
    return std::max(std::max(error[0], error[1]), std::max(error[2], error[3])) > kLatticeTolerance;
  }

  void interpolate(ptrdiff_t i, ptrdiff_t along) {
    Codes code;
    for (size_t k = 0; k < code.size(); ++k)
      code[k] = (9 * (codes_[i - along][k] + codes_[i + along][k]) -
                 (codes_[i - 3 * along][k] + codes_[i + 3 * along][k])) /
                16;
    codes_[i] = code;
    shown_[i] = {{code[0] * code[0], code[1] * code[1], code[2] * code[2]},
                 std::clamp(code[3], 0.F, 1.F),
                 (shown_[i - along].defocus + shown_[i + along].defocus) / 2};
  }

  void tracePending() {
    const size_t batches = (pending_.size() + kMostRays - 1) / kMostRays;
    for (size_t batch = 0; batch < batches; ++batch) {
      const size_t first = pending_.size() * batch / batches, last = pending_.size() * (batch + 1) / batches;
      const std::vector<Shown> traced = trace_(std::span(pending_).subspan(first, last - first));
      for (size_t k = 0; k < traced.size(); ++k) {
        const ptrdiff_t i = indexOf(pending_[first + k]);
        const auto [r, g, b] = traced[k].light;
        shown_[i] = traced[k];
        codes_[i] = {std::sqrt(r), std::sqrt(g), std::sqrt(b), traced[k].alpha};
      }
    }
    pending_.clear();
  }

  Size size_;
  const TracePixels& trace_;
  std::vector<Shown> shown_;
  std::vector<Codes> codes_;
  std::vector<uint8_t> rough_;
  std::vector<Pixel> pending_;
};

}  // namespace

std::vector<Shown> refinedPicture(Size size, int spacing, const TracePixels& trace) {
  Lattice lattice(size, trace);
  lattice.traceFirst({spacing, 2});
  for (; spacing > 2; spacing /= 2) lattice.halve({spacing, 2}, {spacing / 2, 0});
  // Rows come before the last columns, which a 360° picture oversamples.
  lattice.halve({2, 2}, {0, 1});
  lattice.halve({2, 1}, {1, 0});
  return lattice.take();
}

}  // namespace mandelreel::solid
