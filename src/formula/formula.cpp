#include "formula/formula.h"

#include <algorithm>

namespace mandelreel {

double certainEscapeRadius(double power, double constant) {
  return std::max(std::exp2(1 / (power - 1)), constant);
}

double Formula::escapeRadius() const { return certainEscapeRadius(power, c.toWide().magnitude().toDouble()); }

double Formula::ampleBailout() const {
  // 256 makes the bands of a smooth count even. Past 1e30, a high power would overflow a double.
  constexpr double kUsual = 256, kLargest = 1e30;
  return std::clamp(2 * escapeRadius(), kUsual, kLargest);
}

}  // namespace mandelreel
