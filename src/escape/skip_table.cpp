#include "escape/skip_table.h"

#include <atomic>
#include <optional>
#include <span>

#include "core/complex_product.h"
#include "core/large_vector.h"
#include "core/parallel.h"

namespace mandelreel {
namespace {

constexpr double kLogTolerance = SkipTable::kLogTolerance;
constexpr double kUnlimited = 1e18;

using Complex = std::complex<double>;
/// The terms in u¹ and up of a truncated series.
using Series = std::array<Complex, Skip::kTerms>;

/// (constant + a)·b, where a and b have no constant term.
Series product(Complex constant, const Series& a, const Series& b) {
  Series result;
#pragma GCC unroll 8
  for (size_t n = 0; n < Skip::kTerms; ++n) {
    result[n] = times(constant, b[n]);
#pragma GCC unroll 8
    for (size_t i = 0; i < n; ++i) result[n] += times(a[i], b[n - 1 - i]);
  }
  return result;
}

/// Keeps the first term that the series leaves out under the tolerance.
void limitByCurvature(Skip& skip) {
  double logCurvature = -kUnlimited;
  for (size_t n = 0; n < Skip::kTerms; ++n) {
    logCurvature = std::max(logCurvature, roughLog2(std::norm(skip.k[n])) / static_cast<double>(2 * n + 2));
  }
  const double logRadius = static_cast<double>(skip.curveExponent) - logCurvature;
  skip.reach = std::min(skip.reach, logRadius + kLogTolerance / (Skip::kTerms + 1));
  skip.linearReach = std::min({skip.linearReach, skip.reach, logRadius + kLogTolerance});
}

/// The first skip and then the second: A = A₂·A₁ and B = A₂·B₁ + B₂. What the first makes of δ must be within
/// the second's reach, and what it makes of δc within its linear reach, since no term mixes the two.
Skip merged(const Skip& first, const Skip& second, bool curved) {
  Skip skip;
  const double growth = first.a.logSize();
  skip.reach = std::min(first.reach, second.reach - growth);
  if (skip.reach < -kUnlimited / 1e3) return skip;
  skip.linearReach = std::min(first.linearReach, second.linearReach - growth);
  skip.cReach = std::min({first.cReach, second.cReach, second.linearReach - first.b.logSize()});
  skip.a = (second.a * first.a).normalized();
  skip.b = (second.a * first.b + second.b).normalized();
  skip.curveExponent = std::min(first.curveExponent, second.curveExponent - first.a.exponent);
  if (!curved) return skip;

  // With P and Q the two series, the whole is P(u)·Q(v), where v = A·u·P(u) in the second one's units.
  Series p = first.k;
  const double shrink = powerOfTwo(skip.curveExponent - first.curveExponent);
  double scale = 1;
  for (Complex& term : p) term *= scale *= shrink;
  // If A mirrors, v is the conjugate of a series in u, and so is Q(v) with conjugated terms.
  const bool mirrors = first.a.scaled.determinant() < 0;
  const auto mirrored = [&](Complex z) { return mirrors ? std::conj(z) : z; };
  const Complex a =
      mirrored(first.a.scaled(1)) * powerOfTwo(first.a.exponent + skip.curveExponent - second.curveExponent);
  const Series v = product(1, p, {a});
  Series q{};
  for (size_t n = Skip::kTerms; n-- > 0;) q = product(mirrored(second.k[n]), q, v);
  skip.k = product(1, p, q);
  for (size_t n = 0; n < Skip::kTerms; ++n) skip.k[n] += p[n];
  limitByCurvature(skip);
  return skip;
}

bool hasQuickSteps(const Formula& formula) {
  return formula.isPlainSquare() && formula.bailout >= SkipTable::kHarmlessBailout;
}

/// What merging the single steps of z² + c gives, many times quicker, while plain doubles have the range.
std::optional<Skip> squareSteps(std::span<const Complex> points, bool julia) {
  static_assert(Skip::kTerms == 3);
  Complex a1 = 1, a2, a3, a4, b;
  double tightest = 0, tightestForC = 0;  // how near δ and δc come to 2Z, squared
  for (const Complex z : points) {
    const Complex rate = 2.0 * z;
    const double size = std::norm(rate);
    // Outside these bounds, the fourth term would leave the range of a double.
    if (size < 0x1p-60 || size > 64 || std::norm(a1) < 0x1p-100) return std::nullopt;
    tightest = std::max(tightest, std::norm(a1) / size);
    tightestForC = std::max(tightestForC, std::norm(b) / size);
    a4 = times(rate, a4) + 2.0 * times(a1, a3) + times(a2, a2);
    a3 = times(rate, a3) + 2.0 * times(a1, a2);
    a2 = times(rate, a2) + times(a1, a1);
    a1 = times(rate, a1);
    if (!julia) b = times(rate, b) + 1.0;
  }
  const auto matrixOf = [](Complex z) { return WideMatrix{Matrix2::times(z), 0}.normalized(); };
  const double logRadius = -roughLog2(tightest) / 2;
  Skip skip{logRadius + kLogTolerance / (Skip::kTerms + 1),
            tightestForC == 0 ? kUnlimited : kLogTolerance - roughLog2(tightestForC) / 2,
            logRadius + kLogTolerance,
            matrixOf(a1),
            matrixOf(b),
            static_cast<int64_t>(logRadius),
            {a2, a3, a4}};
  Complex scale = std::conj(a1) / std::norm(a1);
  for (Complex& term : skip.k) term = times(term, scale *= powerOfTwo(skip.curveExponent));
  limitByCurvature(skip);
  return skip;
}

std::atomic<uint64_t> tablesMade{0};

}  // namespace

SkipTable::SkipTable(const Orbit& orbit, const Formula& formula)
    : orbit_(orbit), formula_(formula), serial_(++tablesMade), shortestReach_(orbit.points.size()) {
  const int64_t steps = std::max<int64_t>(orbit.last() - 1, 0);
  const int64_t fineSteps = std::min<int64_t>(steps, hasQuickSteps(formula) ? 1 << 13 : 1 << 17);
  levels_.resize(std::bit_width(static_cast<uint64_t>(steps)));
  for (size_t level = kFineLevel; level < levels_.size(); ++level) {
    levels_[level].resize((level < kCoarseLevel ? fineSteps : steps) >> level);
    const auto make = [&](size_t i) {
      const std::vector<Skip>& below = levels_[level - 1];
      if (2 * i + 1 < below.size()) return merged(below[2 * i], below[2 * i + 1], curved_);
      return fromSteps(static_cast<int64_t>(1 + (i << level)), int64_t{1} << level);
    };
    constexpr size_t kNodesPerTask = 512;
    const size_t nodes = levels_[level].size();
    inParallel((nodes + kNodesPerTask - 1) / kNodesPerTask, [&](size_t task) {
      for (size_t i = task * kNodesPerTask; i < std::min(nodes, (task + 1) * kNodesPerTask); ++i)
        levels_[level][i] = make(i);
    });
  }
}

Skip SkipTable::singleStep(int64_t index) const {
  Skip skip;
  const WideComplex point = orbit_.at(index);
  const double size = std::sqrt(std::norm(narrowed(point)));
  if ((point.re.isZero() && point.im.isZero()) || size >= formula_.bailout) {
    skip.reach = skip.linearReach = -kUnlimited;
    return skip;
  }
  const FormulaStep& step = steps_[static_cast<size_t>(orbit_.phase + index) % steps_.size()];
  std::array<Wide, 2> room;
  const LinearStep linear = linearise(step, point, creasesOf(orbit_, index, formula_.fold, room));
  skip.a = linear.rate;
  if (!formula_.julia) skip.b = WideMatrix::identity();
  skip.cReach = kUnlimited;
  // No point may escape or cross a crease unseen.
  const double logToBailout =
      formula_.bailout < kHarmlessBailout ? roughLog2(formula_.bailout - size) - 1 : 0;
  skip.reach = skip.linearReach = std::min(logToBailout, linear.logToCrease);

  // The binomial series of (1 + δ/z)^degree.
  skip.curveExponent = exponentOf(point);
  const Complex z = narrowed(point, -skip.curveExponent), inverse = std::conj(z) / std::norm(z);
  const double degree = step.degree();
  Complex term = 1;
  for (size_t n = 0; n < Skip::kTerms; ++n) {
    term = times(term, inverse) * ((degree - 1 - static_cast<double>(n)) / static_cast<double>(n + 2));
    skip.k[n] = term;
  }
  limitByCurvature(skip);
  if (curved_) return skip;
  skip.k = {};
  skip.reach = skip.linearReach;
  return skip;
}

Skip SkipTable::fromSteps(int64_t index, int64_t steps) const {
  if (hasQuickSteps(formula_)) {
    if (const auto skip = squareSteps(std::span(orbit_.points).subspan(index, steps), formula_.julia))
      return *skip;
  }
  if (steps == 1) return singleStep(index);
  return merged(fromSteps(index, steps / 2), fromSteps(index + steps / 2, steps - steps / 2), curved_);
}

const Skip* SkipTable::node(int64_t index, size_t level) const {
  const auto place = static_cast<size_t>(index - 1) >> level;
  return level < levels_.size() && place < levels_[level].size() ? &levels_[level][place] : nullptr;
}

int64_t SkipTable::assemble(int64_t index, int64_t end, double logDelta, double logC, Skip& skip) const {
  int64_t at = index;
  const auto append = [&](const Skip& next) {
    const double logNow = at == index ? logDelta : logDelta + skip.a.logSize();
    if (logNow >= next.reach || logC >= next.cReach) return false;
    const Skip longer = at == index ? next : merged(skip, next, curved_);
    if (logDelta >= longer.reach || logC >= longer.cReach) return false;
    skip = longer;
    return true;
  };
  // Nodes grow while they fit. After one has failed, only shorter ones can.
  for (int highest = 62; at < end && highest >= 0;) {
    const int level = std::min({highest, std::countr_zero(static_cast<uint64_t>(at - 1)),
                                static_cast<int>(std::bit_width(static_cast<uint64_t>(end - at))) - 1});
    const Skip* kept = node(at, level);
    const bool fits = kept != nullptr ? append(*kept) : append(fromSteps(at, int64_t{1} << level));
    if (fits) at += int64_t{1} << level;
    if (!fits || highest < 62) highest = level - 1;
  }
  return at - index;
}

SkipTable::Found SkipTable::search(int64_t index, int64_t end, double logDelta, double logC) const {
  if (index + kShortest > end) return {};
  int16_t shortest = shortestReach_[index].load(std::memory_order_relaxed);
  if (shortest == kUnknown) {
    shortest = static_cast<int16_t>(
        std::clamp<double>(std::floor(fromSteps(index, kShortest).reach), INT16_MIN, -1));
    shortestReach_[index].store(shortest, std::memory_order_relaxed);
  }
  if (logDelta > shortest) return {};

  struct Key {
    uint64_t table;
    int64_t index, end, delta, c;
    bool operator==(const Key&) const = default;
  };
  struct Entry {
    Key key;
    int64_t span;
    Skip skip;
  };
  // Rounded up, so that searches repeat.
  constexpr double kDeltaStep = 1, kCStep = 4;
  constexpr int kSlotBits = 14;

  const auto steps = [](double logarithm, double step) {
    return static_cast<int64_t>(std::ceil(logarithm / step));
  };
  const Key key{serial_, index, end, steps(logDelta, kDeltaStep), steps(logC, kCStep)};
  thread_local LargeVector<Entry> entries(size_t{1} << kSlotBits);
  const uint64_t mixed = static_cast<uint64_t>(index) * 0x9e3779b97f4a7c15 +
                         static_cast<uint64_t>(key.delta) * 0xc2b2ae3d27d4eb4f +
                         (static_cast<uint64_t>(key.c) + (serial_ << 20)) * 0xd6e8feb86659fd93;
  Entry& entry = entries[mixed >> (64 - kSlotBits)];
  if (entry.key != key) {
    entry.key = key;

    entry.span = assemble(index, end, static_cast<double>(key.delta) * kDeltaStep,
                          static_cast<double>(key.c) * kCStep, entry.skip);
  }
  return entry.span < kShortest ? Found() : Found{&entry.skip, entry.span};
}

}  // namespace mandelreel
