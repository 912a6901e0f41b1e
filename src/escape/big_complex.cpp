#include "escape/big_complex.h"

#include <bit>

namespace mandelreel {

void BigComplex::add(const BigComplex& other) {
  mpfr_add(re.get(), re.get(), other.re.get(), MPFR_RNDN);
  mpfr_add(im.get(), im.get(), other.im.get(), MPFR_RNDN);
}

void BigComplex::add(const WideComplex& offset) {
  mpfr_add(re.get(), re.get(), BigFloat(offset.re, 64).get(), MPFR_RNDN);
  mpfr_add(im.get(), im.get(), BigFloat(offset.im, 64).get(), MPFR_RNDN);
}

void BigStepper::step(BigComplex& z, const BigComplex& c) {
  if (first_.bits() != z.re.bits()) {
    for (BigFloat* scratch : {&first_, &second_, &base_.re, &base_.im})
      mpfr_set_prec(scratch->get(), z.re.bits());
  }
  for (size_t part = 0; part < 2; ++part) {
    mpfr_ptr value = (part == 0 ? z.re : z.im).get();
    if (fold_.signOf(part, mpfr_sgn(value)) < 0) mpfr_neg(value, value, MPFR_RNDN);
  }
  if (power_ == 2) {
    square(z);
  } else if (power_ == std::floor(power_)) {
    raiseToWholePower(z);
  } else {
    raiseToRealPower(z);
  }
  z.add(c);
}

void BigStepper::square(BigComplex& z) {
  mpfr_add(first_.get(), z.re.get(), z.im.get(), MPFR_RNDN);
  mpfr_sub(second_.get(), z.re.get(), z.im.get(), MPFR_RNDN);
  mpfr_mul(z.im.get(), z.re.get(), z.im.get(), MPFR_RNDN);
  mpfr_mul_2ui(z.im.get(), z.im.get(), 1, MPFR_RNDN);
  mpfr_mul(z.re.get(), first_.get(), second_.get(), MPFR_RNDN);
}

void BigStepper::raiseToWholePower(BigComplex& z) {
  const auto exponent = static_cast<unsigned>(power_);
  mpfr_set(base_.re.get(), z.re.get(), MPFR_RNDN);
  mpfr_set(base_.im.get(), z.im.get(), MPFR_RNDN);
  for (unsigned bit = std::bit_floor(exponent) >> 1; bit != 0; bit >>= 1) {
    square(z);
    if ((exponent & bit) == 0) continue;
    mpfr_fmms(first_.get(), z.re.get(), base_.re.get(), z.im.get(), base_.im.get(), MPFR_RNDN);
    mpfr_fmma(z.im.get(), z.re.get(), base_.im.get(), z.im.get(), base_.re.get(), MPFR_RNDN);
    mpfr_swap(z.re.get(), first_.get());
  }
}

void BigStepper::raiseToRealPower(BigComplex& z) {
  if (mpfr_zero_p(z.im.get())) mpfr_set_zero(z.im.get(), 1);  // the cut belongs to the upper half
  mpfr_hypot(first_.get(), z.re.get(), z.im.get(), MPFR_RNDN);
  mpfr_set_d(second_.get(), power_, MPFR_RNDN);
  mpfr_pow(first_.get(), first_.get(), second_.get(), MPFR_RNDN);
  mpfr_atan2(second_.get(), z.im.get(), z.re.get(), MPFR_RNDN);
  mpfr_mul_d(second_.get(), second_.get(), power_, MPFR_RNDN);
  mpfr_sin_cos(z.im.get(), z.re.get(), second_.get(), MPFR_RNDN);
  mpfr_mul(z.re.get(), z.re.get(), first_.get(), MPFR_RNDN);
  mpfr_mul(z.im.get(), z.im.get(), first_.get(), MPFR_RNDN);
}

}  // namespace mandelreel
