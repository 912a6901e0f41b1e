#include <gtest/gtest.h>

#include "core/decimal.h"

namespace mandelreel {
namespace {

Decimal number(const std::string& text) { return Decimal::parse(text).value(); }

TEST(Decimal, KeepsEveryDigit) {
  const std::string text = "-0." + std::string(3000, '7') + "1";
  EXPECT_EQ(number(text).toString(), text);
  EXPECT_EQ((number(text) + number("1e-3001")).toString(), "-0." + std::string(3000, '7'));
}

TEST(Decimal, ArithmeticIsExact) {
  EXPECT_EQ(number("0.1") + number("0.2"), number("3e-1"));
  EXPECT_EQ(number("1.5") * number("-0.02"), number("-0.030"));
  EXPECT_TRUE((number("1e500") - number("10e499")).isZero());
  EXPECT_EQ(number("-0.1256").rounded(2), number("-0.13"));
  EXPECT_EQ(number("010").toDouble(), 10);
}

TEST(Decimal, RefusesWhatIsNotANumber) {
  for (const char* text : {"", ".", "-", "1e", "1.2.3", "12abc", "--1", "1e999999999999", "nan", " 1"}) {
    EXPECT_FALSE(Decimal::parse(text)) << text;
  }
}

TEST(Wide, ReachesPastDoubles) {
  const Wide huge = number("2e5000").toWide();
  EXPECT_EQ((huge * huge).toString(), "4e10000");
  EXPECT_EQ(sqrt(Wide(1) / (huge + huge)).toString(), "5e-2501");
  EXPECT_NEAR(huge.log10(), 5000.30103, 1e-5);
  EXPECT_LT(-huge, Wide(0));
  EXPECT_LT(Wide(0), Wide(1) / huge);
  EXPECT_EQ(huge - huge, Wide(0));
}

}  // namespace
}  // namespace mandelreel
