#include "escape/skip_table.h"

#include <tbb/parallel_for.h>

#include "core/complex_product.h"

namespace mandelreel {
namespace {

constexpr double kLogTolerance = -24;
constexpr double kUnlimited = 1e18;

using Complex = std::complex<double>;
/// The terms in u¹ and up of a truncated series.
using Series = std::array<Complex, Skip::kTerms>;

double squaredSize(const WideMatrix& a) {
  return (a.m[0] * a.m[0] + a.m[1] * a.m[1] + a.m[2] * a.m[2] + a.m[3] * a.m[3]) / 2;
}
double logSize(const WideMatrix& a) {
  return roughLog2(squaredSize(a)) / 2 + 0.05 + static_cast<double>(a.exponent);
}

WideMatrix normalized(WideMatrix a) {
  const double size = squaredSize(a);
  if (size == 0) return {};
  const auto shift = static_cast<int64_t>(roughLog2(size) / 2);
  for (double& entry : a.m) entry *= powerOfTwo(-shift);
  a.exponent += shift;
  return a;
}

WideMatrix operator*(const WideMatrix& a, const WideMatrix& b) {
  return {{a.m[0] * b.m[0] + a.m[1] * b.m[2], a.m[0] * b.m[1] + a.m[1] * b.m[3],
           a.m[2] * b.m[0] + a.m[3] * b.m[2], a.m[2] * b.m[1] + a.m[3] * b.m[3]},
          a.exponent + b.exponent};
}

WideMatrix operator+(const WideMatrix& a, const WideMatrix& b) {
  WideMatrix sum{{}, std::max(a.exponent, b.exponent)};
  const double scaleA = powerOfTwo(a.exponent - sum.exponent);
  const double scaleB = powerOfTwo(b.exponent - sum.exponent);
  for (size_t i = 0; i < 4; ++i) sum.m[i] = a.m[i] * scaleA + b.m[i] * scaleB;
  return sum;
}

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

Skip singleStep(const WideComplex& point, const Formula& formula) {
  Skip skip;
  const int64_t exponent = std::max(point.re.exponent(), point.im.exponent());
  const double size = std::sqrt(std::norm(Complex(point.re.toDouble(), point.im.toDouble())));
  if ((point.re.isZero() && point.im.isZero()) || size >= formula.bailout) {
    skip.reach = skip.linearReach = -kUnlimited;
    return skip;
  }
  const bool absolute = formula.fold == Fold::Absolute;
  const double signX = absolute && point.re.mantissa() < 0 ? -1 : 1;
  const double signY = (absolute && point.im.mantissa() < 0) || formula.fold == Fold::Conjugate ? -1 : 1;
  const Complex z(signX * point.re.toDouble(-exponent), signY * point.im.toDouble(-exponent));
  const auto power = static_cast<int>(formula.power);

  Complex rate = formula.power * z;
  for (int i = 2; i < power; ++i) rate = times(rate, z);
  skip.a = normalized({{rate.real() * signX, -rate.imag() * signY, rate.imag() * signX, rate.real() * signY},
                       exponent * (power - 1)});
  if (!formula.julia) skip.b = {{1, 0, 0, 1}, 0};
  skip.cReach = kUnlimited;
  skip.reach = skip.linearReach =
      formula.bailout < SkipTable::kHarmlessBailout ? roughLog2(formula.bailout - size) - 1 : 0;

  // The binomial series of (1 + δ/z)^power.
  skip.curveExponent = exponent;
  const Complex inverse = std::conj(z) / std::norm(z);
  Complex term = 1;
  for (size_t n = 0; n < Skip::kTerms; ++n) {
    term = times(term, inverse) * ((formula.power - 1 - static_cast<double>(n)) / static_cast<double>(n + 2));
    skip.k[n] = term;
  }
  limitByCurvature(skip);
  if (formula.fold == Fold::None) return skip;

  skip.k = {};
  if (absolute) {
    const auto toAxis = static_cast<double>(std::min(point.re.exponent(), point.im.exponent()));
    skip.linearReach = std::min(skip.linearReach, toAxis - 3);
  }
  skip.reach = skip.linearReach;
  return skip;
}

Skip merged(const Skip& first, const Skip& second, bool curved) {
  Skip skip;
  const double growth = logSize(first.a);
  skip.reach = std::min(first.reach, second.reach - growth);
  if (skip.reach < -kUnlimited / 1e3) return skip;
  skip.linearReach = std::min(first.linearReach, second.linearReach - growth);
  skip.cReach = std::min({first.cReach, second.cReach, second.linearReach - logSize(first.b)});
  skip.a = normalized(second.a * first.a);
  skip.b = normalized(second.a * first.b + second.b);
  skip.curveExponent = std::min(first.curveExponent, second.curveExponent - first.a.exponent);
  if (!curved) return skip;

  // With P and Q the two series, the whole is P(u)·Q(v), where v = A·u·P(u) in the second one's units.
  Series p = first.k;
  const double shrink = powerOfTwo(skip.curveExponent - first.curveExponent);
  double scale = 1;
  for (Complex& term : p) term *= scale *= shrink;
  const Complex a = Complex(first.a.m[0], first.a.m[2]) *
                    powerOfTwo(first.a.exponent + skip.curveExponent - second.curveExponent);
  const Series v = product(1, p, {a});
  Series q{};
  for (size_t n = Skip::kTerms; n-- > 0;) q = product(second.k[n], q, v);
  skip.k = product(1, p, q);
  for (size_t n = 0; n < Skip::kTerms; ++n) skip.k[n] += p[n];
  limitByCurvature(skip);
  return skip;
}

}  // namespace

SkipTable::SkipTable(const Orbit& orbit, const Formula& formula) {
  const bool curved = formula.fold == Fold::None;
  const int64_t steps = std::max<int64_t>(orbit.last() - 1, 0);
  levels_.resize(std::bit_width(static_cast<uint64_t>(steps)));
  for (size_t level = kFineLevel; level < levels_.size(); ++level) {
    levels_[level].resize((level < kCoarseLevel ? std::min(steps, kFineSteps) : steps) >> level);
    const auto make = [&](size_t i) {
      const std::vector<Skip>& below = levels_[level - 1];
      if (2 * i + 1 < below.size()) return merged(below[2 * i], below[2 * i + 1], curved);
      const auto first = static_cast<int64_t>(1 + (i << level));
      Skip skip = singleStep(orbit.at(first), formula);
      for (int64_t n = 1; n < (1 << level); ++n)
        skip = merged(skip, singleStep(orbit.at(first + n), formula), curved);
      return skip;
    };
    tbb::parallel_for(tbb::blocked_range<size_t>(0, levels_[level].size(), 256), [&](const auto& range) {
      for (size_t i = range.begin(); i < range.end(); ++i) levels_[level][i] = make(i);
    });
  }
}

}  // namespace mandelreel
