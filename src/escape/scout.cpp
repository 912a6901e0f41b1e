#include "escape/scout.h"

#include "core/complex_product.h"

namespace mandelreel {

Scout::Scout(const Formula& formula, const Reference& reference, const WideComplex& offset, Wide discRadius)
    : formula_(formula), reference_(reference), logRadius_(discRadius.log2()) {
  (formula.julia ? delta_ : deltaC_) = offset;
  if (formula.julia) derivative = WideMatrix::identity();
  z = track_->orbit->at(0) + delta_;
}

void Scout::advance(int64_t limit) {
  const auto logOf = [](const WideComplex& value) {
    return std::max(static_cast<double>(exponentOf(value)) + 1.5, -1e15);
  };
  if (index_ == track_->orbit->last() || (index_ > 0 && z.norm() < delta_.norm())) {
    track_ = reference_.critical[static_cast<size_t>(steps) % steps_.size()].get();
    index_ = 0;
    delta_ = z;
  }
  const Orbit& orbit = *track_->orbit;
  SkipTable::Found found;
  if (index_ > 0) {
    // The search is remembered by its end, so that is the orbit's own wherever the limit allows.
    found = track_->skips.find(index_, std::min(orbit.last(), index_ + limit - steps),
                               std::max(logOf(delta_), derivative.logSize() + logRadius_) + 1,
                               formula_.julia ? -1e17 : std::max(logOf(deltaC_), logRadius_) + 1);
  }
  WideMatrix rate, ofC = formula_.julia ? WideMatrix() : WideMatrix::identity();
  if (const Skip* skip = found.skip) {
    const std::complex<double> u = narrowed(delta_, -skip->curveExponent);
    std::complex<double> series, slope;
    for (size_t n = Skip::kTerms; n-- > 0;) {
      series = times(series + skip->k[n], u);
      slope = times(slope + skip->k[n] * (static_cast<double>(n) + 2), u);
    }
    rate = skip->a * WideMatrix{Matrix2::times(1.0 + slope), 0};
    ofC = skip->b;
    delta_ = skip->a(delta_ * widened(1.0 + series)) + ofC(deltaC_);
  } else {
    const FormulaStep& step = steps_[static_cast<size_t>(steps) % steps_.size()];
    std::array<Wide, 2> room;
    rate = linearise(step, z).rate;
    delta_ =
        perturbStep(step, orbit.at(index_), creasesOf(orbit, index_, formula_.fold, room), delta_) + deltaC_;
  }
  derivative = (rate * derivative + ofC).normalized();
  if (steps > 0) growth_ = (rate * growth_).normalized();
  index_ += found.span;
  steps += found.span;
  z = orbit.at(index_) + delta_;
}

}  // namespace mandelreel
