#include "core/multiprecision.h"

namespace mandelreel {

BigFloat::BigFloat(const Decimal& value, int64_t bits) : BigFloat(bits) {
  const auto& [integer, exponent] = value.digits();
  BigFloat scale(bits + 32);
  BigFloat whole(bits + 32);
  mpfr_ui_pow_ui(scale.get(), 10, static_cast<unsigned long>(std::abs(exponent)), MPFR_RNDN);
  mpfr_set_z(whole.get(), integer.backend().data(), MPFR_RNDN);
  (exponent < 0 ? mpfr_div : mpfr_mul)(get(), whole.get(), scale.get(), MPFR_RNDN);
}

BigFloat::BigFloat(Wide value, int64_t bits) : BigFloat(bits) {
  if (value.isZero()) return;
  mpfr_set_d(get(), value.mantissa(), MPFR_RNDN);
  mpfr_mul_2si(get(), get(), value.exponent(), MPFR_RNDN);
}

Decimal BigFloat::toDecimal(int64_t significantDigits) const {
  if (mpfr_zero_p(get())) return {};
  mpfr_exp_t exponent = 0;
  const std::unique_ptr<char, void (*)(char*)> text(
      mpfr_get_str(nullptr, &exponent, 10, static_cast<size_t>(significantDigits), get(), MPFR_RNDN),
      mpfr_free_str);
  Decimal::Digits digits{0, exponent - significantDigits};
  mpz_set_str(digits.integer.backend().data(), text.get(), 10);
  return Decimal(std::move(digits));
}

}  // namespace mandelreel
