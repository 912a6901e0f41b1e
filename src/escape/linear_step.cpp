#include "escape/linear_step.h"

#include "core/complex_product.h"

namespace mandelreel {

LinearStep linearise(const FormulaStep& step, const WideComplex& point, Creases creases) {
  if (point.re.isZero() && point.im.isZero()) return {};
  // The step is homogeneous, so it is worked out for z scaled to about 1, and scaled back by its degree.
  const int64_t exponent = exponentOf(point);
  std::complex<double> z = narrowed(point, -exponent), stored = z;
  Matrix2 rate, storedRate;
  double degree = 1, storedDegree = 1;
  LinearStep result;
  for (const Op& op : step.ops) {
    if (op.mirrors()) {
      double& part = reinterpret_cast<double(&)[2]>(z)[op.part()];
      bool negates = !op.isAbs() || part < 0;
      if (op.isAbs() && !creases.empty()) {
        negates = creases[0].mantissa() < 0;
        // An eighth of the way there leaves room for the terms beyond the linear one.
        const double growth = WideMatrix{rate, 0}.logSize() + static_cast<double>(exponent) * (degree - 1);
        result.logToCrease =
            std::min(result.logToCrease, static_cast<double>(creases[0].exponent()) - 3 - growth);
        creases = creases.subspan(1);
      }
      if (!negates) continue;
      part = -part;
      for (size_t i = 2 * op.part(); i < 2 * op.part() + 2; ++i) rate.m[i] = -rate.m[i];
    } else if (op.kind == Op::Store) {
      stored = z;
      storedRate = rate;
      storedDegree = degree;
    } else if (op.kind == Op::Multiply) {
      rate = Matrix2::times(stored) * rate + Matrix2::times(z) * storedRate;
      z = times(z, stored);
      degree += storedDegree;
    } else if (op.kind == Op::Rotate) {
      rate = Matrix2::times({op.cosine, op.sine}) * rate;
      z = times(z, {op.cosine, op.sine});
    } else {
      const bool whole = op.amount == static_cast<int>(op.amount);
      std::complex<double> lower = whole ? z : std::pow(z, op.amount - 1);
      for (int i = 2; whole && i < op.amount; ++i) lower = times(lower, z);
      rate = Matrix2::times(lower * op.amount) * rate;
      z = times(z, lower);
      degree *= op.amount;
    }
  }
  const double shift = static_cast<double>(exponent) * (degree - 1);
  const auto whole = static_cast<int64_t>(shift);
  if (shift != static_cast<double>(whole)) {
    rate = rate * std::exp2(shift - static_cast<double>(whole));
    z *= std::exp2(shift - static_cast<double>(whole));
  }
  result.image = widened(z, whole + exponent);
  result.rate = WideMatrix{rate, whole}.normalized();
  return result;
}

WideComplex perturbStep(const FormulaStep& step, WideComplex z, Creases creases, WideComplex delta) {
  WideComplex stored = z, storedDelta = delta;
  for (const Op& op : step.ops) {
    if (op.mirrors()) {
      Wide &part = op.part() == 0 ? z.re : z.im, &change = op.part() == 0 ? delta.re : delta.im;
      if (op.isAbs()) part = creases[0];
      if (!op.isAbs() || part.mantissa() < 0) {
        part = -part;
        change = -change;
      }
      if (!op.isAbs()) continue;
      change = std::max(change, part * -2 - change);
      creases = creases.subspan(1);
    } else if (op.kind == Op::Store) {
      stored = z;
      storedDelta = delta;
    } else if (op.kind == Op::Multiply) {
      delta = delta * (stored + storedDelta) + z * storedDelta;
      z = z * stored;
    } else if (op.kind == Op::Rotate) {
      z = z * WideComplex{op.cosine, op.sine};
      delta = delta * WideComplex{op.cosine, op.sine};
    } else {
      const WideComplex base = z, moved = z + delta, first = delta;
      for (int i = 1; i < op.amount; ++i) {
        delta = delta * moved + z * first;
        z = z * base;
      }
    }
  }
  return delta;
}

}  // namespace mandelreel
