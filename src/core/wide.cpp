#include "core/wide.h"

#include "core/decimal.h"

namespace mandelreel {

std::string Wide::toString(int digits) const { return Decimal::fromWide(*this, digits).toString(); }

}  // namespace mandelreel
