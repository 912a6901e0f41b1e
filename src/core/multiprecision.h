#pragma once

#include <boost/multiprecision/mpfr.hpp>

#include "core/decimal.h"

namespace mandelreel {

/// integer × 10^exponent
struct Decimal::Digits {
  boost::multiprecision::mpz_int integer;
  int64_t exponent = 0;
};

/// A binary float with a precision of its own. Boost's default precision is one global shared by all threads,
/// so arithmetic goes through MPFR's functions, which round to the precision of their destination.
class BigFloat {
 public:
  explicit BigFloat(int64_t bits) {
    mpfr_set_prec(get(), bits);
    mpfr_set_zero(get(), 1);
  }
  BigFloat(const Decimal& value, int64_t bits);
  BigFloat(Wide value, int64_t bits);
  BigFloat(const BigFloat& other) : BigFloat(other.bits()) { mpfr_set(get(), other.get(), MPFR_RNDN); }
  BigFloat& operator=(const BigFloat&) = delete;

  mpfr_ptr get() { return value_.backend().data(); }
  mpfr_srcptr get() const { return value_.backend().data(); }
  int64_t bits() const { return mpfr_get_prec(get()); }

  Wide toWide() const {
    long exponent = 0;
    const double mantissa = mpfr_get_d_2exp(&exponent, get(), MPFR_RNDN);
    return {mantissa, exponent};
  }
  Decimal toDecimal(int64_t significantDigits) const;

 private:
  boost::multiprecision::mpfr_float value_;
};

}  // namespace mandelreel
