#include "escape/digit_orbit.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "core/errors.h"

namespace mandelreel {

namespace {

const DigitOrbit::Kernels kBestDigitKernels = DigitOrbit::chooseKernels();

/// In whole blocks of the narrowest kernel that pays.
size_t digitsFor(int64_t bits, int digitBits) {
  constexpr int64_t kBlock = 16;
  return static_cast<size_t>((bits + 53 + digitBits * kBlock - 1) / (digitBits * kBlock) * kBlock);
}

/// A sum of m products of two digits, each up to 2^B and a five-hundredth, must stay under 2⁵³.
int digitBitsFor(int64_t mostBits) {
  int bits = 23;
  while (static_cast<double>(digitsFor(mostBits, bits)) > 0.99 * std::exp2(53 - 2 * bits)) --bits;
  return bits;
}

}  // namespace

bool DigitOrbit::pays(int64_t mostBits) {
  // Below, a block of digits is mostly waste. Above, GMP's products by splitting win.
  constexpr int64_t kFewestBits = 1024, kMostBits = 16'000;
  return kBestDigitKernels.lanes >= 4 && mostBits >= kFewestBits && mostBits <= kMostBits;
}

DigitOrbit::DigitOrbit(const BigComplex& start, const BigComplex& c, int64_t mostBits)
    : kernels(kBestDigitKernels),
      digitBits_(digitBitsFor(mostBits)),
      capacity_(digitsFor(mostBits, digitBits_)),
      used_(capacity_),
      z_{rowOf(start.re), rowOf(start.im)},
      c_{rowOf(c.re), rowOf(c.im)},
      mixed_{Row(capacity_), Row(capacity_)},
      sums_(mixed_) {}

DigitOrbit::Row DigitOrbit::rowOf(const BigFloat& part) const {
  Row row(capacity_);
  BigFloat rest(part.bits() + 64);
  mpfr_set(rest.get(), part.get(), MPFR_RNDN);
  for (double& digit : std::span(row.data(), capacity_)) {
    digit = std::round(mpfr_get_d(rest.get(), MPFR_RNDN));
    mpfr_sub_d(rest.get(), rest.get(), digit, MPFR_RNDN);
    mpfr_mul_2si(rest.get(), rest.get(), digitBits_, MPFR_RNDN);
  }
  return row;
}

Wide DigitOrbit::partOf(const Row& row) const {
  const double* digit = std::find_if(row.data(), row.data() + used_, [](double value) { return value != 0; });
  const double unit = powerOfTwo(-digitBits_);
  return {digit[0] + unit * (digit[1] + unit * (digit[2] + unit * digit[3])),
          (row.data() - digit) * digitBits_};
}

void DigitOrbit::step(int64_t bits, Partner* partner) {
  const size_t digits = std::min(digitsFor(bits, digitBits_), capacity_);
  for (Row& part : z_) std::fill(part.data() + std::min(digits, used_), part.data() + used_, 0);
  used_ = digits;

  kernels.mix(z_, mixed_, digits);
  // Fewer digits are done before they have crossed to another core. The work grows as the square of the
  // place.
  constexpr size_t kFewestSharedDigits = 192;
  if (partner != nullptr && digits >= kFewestSharedDigits) {
    const size_t middle = digits * 3 / 4 / Row::kPadding * Row::kPadding;
    partner->share([&] { kernels.multiply(z_, mixed_, c_, sums_, 0, middle); },
                   [&] { kernels.multiply(z_, mixed_, c_, sums_, middle, digits); });
  } else {
    kernels.multiply(z_, mixed_, c_, sums_, 0, digits);
  }
  const double base = powerOfTwo(digitBits_);
  for (size_t part = 0; part < 2; ++part) kernels.carry(sums_[part], mixed_[part], digits, base);
  for (size_t part = 0; part < 2; ++part) kernels.carry(mixed_[part], z_[part], digits, base);
}

std::string DigitOrbit::save() const {
  std::string bytes;
  for (const Row& part : z_)
    bytes.append(reinterpret_cast<const char*>(part.data()), capacity_ * sizeof(double));
  return bytes;
}

void DigitOrbit::restore(std::string_view bytes) {
  const size_t size = capacity_ * sizeof(double);
  if (bytes.size() != 2 * size) throw Error("a saved reference orbit has the wrong number of digits");
  for (size_t part = 0; part < 2; ++part) std::memcpy(z_[part].data(), bytes.data() + part * size, size);
  used_ = capacity_;
}

}  // namespace mandelreel
