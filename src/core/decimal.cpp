#include "core/decimal.h"

#include <array>
#include <charconv>

#include "core/multiprecision.h"

namespace mandelreel {
namespace {

using Integer = boost::multiprecision::mpz_int;

constexpr int64_t kLargestExponent = 100'000'000;

Integer powerOfTen(int64_t exponent) {
  Integer power;
  mpz_ui_pow_ui(power.backend().data(), 10, static_cast<unsigned long>(exponent));
  return power;
}

std::string_view takeDigits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

bool take(std::string_view& text, char wanted) {
  if (!text.starts_with(wanted)) return false;
  text.remove_prefix(1);
  return true;
}

bool takeSign(std::string_view& text) { return !take(text, '+') && take(text, '-'); }

}  // namespace

Decimal::Decimal(Digits digits) {
  if (digits.integer.is_zero()) return;
  // Without trailing zeros, equal numbers have equal digits.
  mpz_ptr integer = digits.integer.backend().data();
  if (mpz_divisible_ui_p(integer, 10) != 0) {
    digits.exponent += static_cast<int64_t>(mpz_remove(integer, integer, Integer(10).backend().data()));
  }
  digits_ = std::make_shared<const Digits>(std::move(digits));
}

const Decimal::Digits& Decimal::digits() const {
  static const Digits zero{0, 0};
  return digits_ ? *digits_ : zero;
}

std::optional<Decimal> Decimal::parse(std::string_view text) {
  const bool negative = takeSign(text);
  std::string all(takeDigits(text));
  const std::string_view fraction = take(text, '.') ? takeDigits(text) : "";
  all += fraction;
  int64_t exponent = 0;
  if (take(text, 'e') || take(text, 'E')) {
    const bool small = takeSign(text);
    const std::string_view power = takeDigits(text);
    const auto status = std::from_chars(power.data(), power.data() + power.size(), exponent).ec;
    if (status != std::errc() || exponent > kLargestExponent) return std::nullopt;
    if (small) exponent = -exponent;
  }
  if (all.empty() || !text.empty()) return std::nullopt;
  Digits digits{0, exponent - static_cast<int64_t>(fraction.size())};
  mpz_set_str(digits.integer.backend().data(), all.c_str(), 10);
  if (negative) digits.integer = -digits.integer;
  return Decimal(std::move(digits));
}

Decimal Decimal::fromDouble(double value) {
  std::array<char, 32> text{};
  char* end = std::to_chars(text.data(), text.data() + text.size(), value).ptr;
  return parse({text.data(), end}).value();
}

Decimal Decimal::fromWide(Wide value, int significantDigits) {
  return BigFloat(value, 53).toDecimal(significantDigits);
}

int64_t Decimal::places() const { return std::max<int64_t>(0, -digits().exponent); }

Decimal Decimal::rounded(int64_t places) const {
  const auto& [integer, exponent] = digits();
  if (exponent >= -places) return *this;
  const Integer unit = powerOfTen(-places - exponent);
  return Decimal(Digits{(integer + integer.sign() * (unit / 2)) / unit, -places});
}

Wide Decimal::toWide() const { return isZero() ? Wide() : BigFloat(*this, 96).toWide(); }

std::string Decimal::toString() const {
  const auto& [integer, exponent] = digits();
  std::string text = Integer(abs(integer)).str();
  const auto length = static_cast<int64_t>(text.size());
  const int64_t beforePoint = length + exponent;
  if (exponent > 5 || beforePoint < -8) {
    if (length > 1) text.insert(1, ".");
    text += "e" + std::to_string(beforePoint - 1);
  } else if (exponent >= 0) {
    text.append(static_cast<size_t>(exponent), '0');
  } else if (beforePoint > 0) {
    text.insert(static_cast<size_t>(beforePoint), ".");
  } else {
    text = "0." + std::string(static_cast<size_t>(-beforePoint), '0') + text;
  }
  return integer.sign() < 0 ? "-" + text : text;
}

Decimal Decimal::operator-() const { return Decimal(Digits{-digits().integer, digits().exponent}); }

Decimal operator+(const Decimal& a, const Decimal& b) {
  if (a.isZero()) return b;
  if (b.isZero()) return a;
  const bool aIsFiner = a.digits().exponent < b.digits().exponent;
  const Decimal::Digits& fine = (aIsFiner ? a : b).digits();
  const Decimal::Digits& coarse = (aIsFiner ? b : a).digits();
  return Decimal(Decimal::Digits{fine.integer + coarse.integer * powerOfTen(coarse.exponent - fine.exponent),
                                 fine.exponent});
}

Decimal operator*(const Decimal& a, const Decimal& b) {
  return Decimal(
      Decimal::Digits{a.digits().integer * b.digits().integer, a.digits().exponent + b.digits().exponent});
}

bool operator==(const Decimal& a, const Decimal& b) {
  return a.digits_ == b.digits_ ||
         (a.digits().exponent == b.digits().exponent && a.digits().integer == b.digits().integer);
}

}  // namespace mandelreel
