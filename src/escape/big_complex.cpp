#include "escape/big_complex.h"

#include <algorithm>
#include <bit>

namespace mandelreel {

void BigComplex::set(const BigComplex& other) {
  mpfr_set(re.get(), other.re.get(), MPFR_RNDN);
  mpfr_set(im.get(), other.im.get(), MPFR_RNDN);
}

void BigComplex::add(const BigComplex& other) {
  mpfr_add(re.get(), re.get(), other.re.get(), MPFR_RNDN);
  mpfr_add(im.get(), im.get(), other.im.get(), MPFR_RNDN);
}

void BigComplex::add(const WideComplex& offset) {
  mpfr_add(re.get(), re.get(), BigFloat(offset.re, 64).get(), MPFR_RNDN);
  mpfr_add(im.get(), im.get(), BigFloat(offset.im, 64).get(), MPFR_RNDN);
}

void BigComplex::roundTo(int64_t newBits) {
  if (newBits == bits()) return;
  mpfr_prec_round(re.get(), newBits, MPFR_RNDN);
  mpfr_prec_round(im.get(), newBits, MPFR_RNDN);
}

void BigStepper::Scratch::fit(int64_t bits) {
  if (first.bits() == bits) return;
  for (BigFloat* each : {&first, &second, &third, &fourth, &base.re, &base.im, &factor.re, &factor.im})
    mpfr_set_prec(each->get(), bits);
}

template <class Ours, class Theirs>
void BigStepper::Scratch::both(const Ours& ours, const Theirs& theirs) {
  // A shorter product is done before its numbers have crossed to another core.
  constexpr int64_t kFewestSharedBits = 2304;
  if (partner && first.bits() >= kFewestSharedBits) return partner->share(ours, theirs);
  ours();
  theirs();
}

/// (x + y)(x − y) + 2xy·i, in two products.
void BigStepper::Scratch::square(BigComplex& z) {
  both(
      [&] {
        mpfr_add(first.get(), z.re.get(), z.im.get(), MPFR_RNDN);
        mpfr_sub(second.get(), z.re.get(), z.im.get(), MPFR_RNDN);
        mpfr_mul(fourth.get(), first.get(), second.get(), MPFR_RNDN);
      },
      [&] {
        mpfr_mul(third.get(), z.re.get(), z.im.get(), MPFR_RNDN);
        mpfr_mul_2ui(third.get(), third.get(), 1, MPFR_RNDN);
      });
  mpfr_swap(z.re.get(), fourth.get());
  mpfr_swap(z.im.get(), third.get());
}

void BigStepper::Scratch::multiply(BigComplex& a, const BigComplex& b) {
  both(
      [&] {
        mpfr_mul(first.get(), a.re.get(), b.re.get(), MPFR_RNDN);
        mpfr_mul(second.get(), a.im.get(), b.im.get(), MPFR_RNDN);
      },
      [&] {
        mpfr_mul(third.get(), a.re.get(), b.im.get(), MPFR_RNDN);
        mpfr_mul(fourth.get(), a.im.get(), b.re.get(), MPFR_RNDN);
      });
  mpfr_sub(a.re.get(), first.get(), second.get(), MPFR_RNDN);
  mpfr_add(a.im.get(), fourth.get(), third.get(), MPFR_RNDN);
}

void BigStepper::Scratch::raise(BigComplex& z, double power) {
  if (power == 2) return square(z);
  if (const auto whole = static_cast<unsigned>(power); whole == power) {
    base.set(z);
    for (unsigned bit = std::bit_floor(whole) >> 1; bit != 0; bit >>= 1) {
      square(z);
      if ((whole & bit) != 0) multiply(z, base);
    }
    return;
  }
  if (mpfr_zero_p(z.im.get())) mpfr_set_zero(z.im.get(), 1);  // the cut belongs to the upper half
  mpfr_hypot(first.get(), z.re.get(), z.im.get(), MPFR_RNDN);
  mpfr_set_d(second.get(), power, MPFR_RNDN);
  mpfr_pow(first.get(), first.get(), second.get(), MPFR_RNDN);
  mpfr_atan2(second.get(), z.im.get(), z.re.get(), MPFR_RNDN);
  mpfr_mul_d(second.get(), second.get(), power, MPFR_RNDN);
  mpfr_sin_cos(z.im.get(), z.re.get(), second.get(), MPFR_RNDN);
  mpfr_mul(z.re.get(), z.re.get(), first.get(), MPFR_RNDN);
  mpfr_mul(z.im.get(), z.im.get(), first.get(), MPFR_RNDN);
}

void BigStepper::mirror(const Op& op, BigComplex& z, std::span<BigComplex> tangents) {
  const auto negate = [&](BigComplex& value) {
    mpfr_neg(value.part(op.part()).get(), value.part(op.part()).get(), MPFR_RNDN);
  };
  if (op.isAbs() && creases_.emplace_back(z.part(op.part()).toWide()).mantissa() >= 0) return;
  negate(z);
  std::ranges::for_each(tangents, negate);
}

void BigStepper::store(const BigComplex& z, std::span<const BigComplex> tangents) {
  stored_.roundTo(z.bits());
  stored_.set(z);
  for (size_t i = 0; i < tangents.size(); ++i) {
    storedTangents_[i].roundTo(tangents[i].bits());
    storedTangents_[i].set(tangents[i]);
  }
}

void BigStepper::carryTangents(const Op& op, const BigComplex& z, std::span<BigComplex> tangents) {
  BigComplex& factor = scratch_.factor;
  factor.set(op.kind == Op::Power ? z : op.kind == Op::Rotate ? turn_ : stored_);
  if (op.kind == Op::Power) {
    if (op.amount > 2) scratch_.raise(factor, op.amount - 1);
    for (const size_t part : {0, 1})
      mpfr_mul_ui(factor.part(part).get(), factor.part(part).get(), static_cast<unsigned>(op.amount),
                  MPFR_RNDN);
  }
  for (BigComplex& tangent : tangents) scratch_.multiply(tangent, factor);
  for (size_t i = 0; op.kind == Op::Multiply && i < tangents.size(); ++i) {
    factor.set(z);
    scratch_.multiply(factor, storedTangents_[i]);
    tangents[i].add(factor);
  }
}

void BigStepper::apply(std::span<const Op> ops, BigComplex& z, std::span<BigComplex> tangents) {
  scratch_.fit(z.bits());
  creases_.clear();
  if (std::ranges::count(ops, Op::Multiply, &Op::kind) > 0) store(z, tangents);
  for (const Op& op : ops) {
    if (op.mirrors()) {
      mirror(op, z, tangents);
    } else if (op.kind == Op::Store) {
      store(z, tangents);
    } else {
      if (op.kind == Op::Rotate) {
        mpfr_set_d(turn_.re.get(), op.cosine, MPFR_RNDN);
        mpfr_set_d(turn_.im.get(), op.sine, MPFR_RNDN);
      }
      if (!tangents.empty()) carryTangents(op, z, tangents);
      if (!tangents.empty() && &op == &ops.back()) return;  // no derivative needs the last product
      op.kind == Op::Power ? scratch_.raise(z, op.amount)
                           : scratch_.multiply(z, op.kind == Op::Rotate ? turn_ : stored_);
    }
  }
}

void BigStepper::step(int64_t n, BigComplex& z, const BigComplex& c) {
  apply(stepAt(n).ops, z, {});
  z.add(c);
}

void BigStepper::carry(int64_t n, BigComplex& z, std::span<BigComplex> tangents) {
  apply(stepAt(n).ops, z, tangents);
}

}  // namespace mandelreel
