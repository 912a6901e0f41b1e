#include "sampling/kept.h"
#include "core/simd_choice.h"

#include <fmt/format.h>

namespace mandelreel {

CacheKey::CacheKey(std::string_view kind) : text_(fmt::format("{} {:x}", kind, simdInForce())) {}

CacheKey& CacheKey::operator<<(std::string_view words) {
  (text_ += ' ') += words;
  return *this;
}

CacheKey& CacheKey::operator<<(double number) { return *this << fmt::format("{}", number); }

CacheKey& CacheKey::operator<<(Wide number) {
  return *this << number.mantissa() << static_cast<double>(number.exponent());
}

CacheKey& CacheKey::operator<<(const DecimalComplex& point) {
  return *this << point.re.toString() << point.im.toString();
}

CacheKey& CacheKey::operator<<(const Formula& formula) {
  return *this << formula.identity() << formula.bailout;
}

CacheKey& CacheKey::operator<<(const PlaneSpec& plane) {
  *this << plane.formula << static_cast<double>(plane.iterations.value_or(0)) << plane.center << plane.radius;
  for (const double entry : plane.orientation().matrix().m) *this << entry;
  return *this;
}

}  // namespace mandelreel
