#include "color/colorist.h"

#include <gtest/gtest.h>

#include "support/simd_targets.h"

namespace mandelreel::test {
namespace {

constexpr size_t kSamples = 32;

/// Red rises along the palette, so a sample's red tells where on the palette it lies.
Palette risingRed() {
  Palette palette;
  for (size_t i = 0; i < Palette::kSteps; ++i)
    palette.cycle.push_back({static_cast<float>(i) / Palette::kSteps, 0, 1});
  palette.ramp = palette.cycle;
  palette.entries = {{0, 0, 1}, {0.25, 0, 1}, {0.5, 0, 1}};
  return palette;
}

Image shaded(const Look& look, const std::vector<double>& counts, std::complex<float> slope = 0,
             std::shared_ptr<const ShadingCurve> curve = nullptr) {
  const std::vector<float> slopeX(kSamples, slope.real()), slopeY(kSamples, slope.imag());
  Image image({kSamples, 1});
  Colorist(look, {risingRed()}, {std::move(curve), {}})
      .add({counts.data(), {nullptr, slopeX.data(), slopeY.data()}, kSamples}, {kSamples}, 1,
           LightRows::of(image));
  return image;
}

std::vector<double> countsFrom(double first, double step) {
  std::vector<double> counts(kSamples);
  for (size_t i = 0; i < kSamples; ++i) counts[i] = first + step * static_cast<double>(i);
  return counts;
}

Look lookOf(ColorMode mode, int64_t limit) {
  Look look{{}, limit};
  look.color.mode = mode;
  look.color.period = 4;
  return look;
}

TEST(Colorist, SmoothColourKeepsItsFractionAtABillion) {
  forEachSimdTarget([] {
    const Image image = shaded(lookOf(ColorMode::Smooth, 2000000000), countsFrom(1e9, 0.1));
    for (int i = 0; i < image.width(); ++i) EXPECT_NEAR(image.at(i, 0).r, i * 0.1 / 4, 0.002);
  });
}

TEST(Colorist, SmallCountsAreColouredLikeLargeOnes) {
  Look look = lookOf(ColorMode::Smooth, 100);
  look.color.period = 200;
  forEachSimdTarget([&] {
    for (const double step : {0.77, 2.9}) {
      const Image image = shaded(look, countsFrom(-1, step));
      EXPECT_EQ(image.at(0, 0), Rgb());
      for (int i = 2; i < image.width(); ++i) EXPECT_NEAR(image.at(i, 0).r, (i * step - 1) / 200, 0.001);
    }
  });
}

TEST(Colorist, BandsAndRampsUseTheWholeCount) {
  forEachSimdTarget([] {
    const Image bands = shaded(lookOf(ColorMode::Bands, 40), countsFrom(0.9, 1));
    const Image ramp = shaded(lookOf(ColorMode::Ramp, 40), countsFrom(0.9, 1));
    for (int n = 0; n < bands.width(); ++n) {
      EXPECT_NEAR(bands.at(n, 0).r, n % 3 * 0.25, 0.002);
      EXPECT_NEAR(ramp.at(n, 0).r, n / 40.0, 0.002);
    }
  });
}

TEST(Colorist, CountsPastTheLimitAreInside) {
  forEachSimdTarget([] {
    const Image image = shaded(lookOf(ColorMode::Binary, 20), countsFrom(-1.5, 1));
    for (int i = 0; i < image.width(); ++i)
      EXPECT_NEAR(image.at(i, 0).g, i >= 2 && i <= 22 ? 1 : 0, 1e-6) << i;
  });
}

TEST(Colorist, DistanceDarkensOnlyWithinAPixelOfTheSet) {
  forEachSimdTarget([] {
    const auto blueAt = [](float pixels) {
      return shaded(lookOf(ColorMode::Distance, 100), countsFrom(1, 1), {0, 1 / pixels}).at(3, 0).b;
    };
    EXPECT_NEAR(blueAt(3), 1, 1e-6);
    EXPECT_LT(blueAt(0.5), 0.6);
    EXPECT_LT(blueAt(0.01), 0.05);
    EXPECT_GT(blueAt(1e-4), 0.01);
  });
}

TEST(Colorist, ReliefLightsTheSlopesThatFaceTheLight) {
  Look look = lookOf(ColorMode::Smooth, 100);
  look.color.relief = 0.7;
  look.color.lightAngle = 90;
  forEachSimdTarget([&] {
    const auto blueOf = [&](std::complex<float> slope) {
      return shaded(look, countsFrom(1, 1), slope).at(3, 0).b;
    };
    EXPECT_GT(blueOf({0, 1}), blueOf({1, 0}) + 0.2);
    EXPECT_GT(blueOf({1, 0}), blueOf({0, -1}) + 0.2);
    EXPECT_NEAR(blueOf({1e-6, 0}), blueOf({-1e6, 0}), 1e-4);
  });
}

TEST(Colorist, AnAutomaticPeriodIsTheCurvesPeriodAtThatCount) {
  const auto curve = std::make_shared<ShadingCurve>(std::vector<ShadingCurve::Knot>{{10, 100}, {2010, 300}});
  EXPECT_NEAR(curve->tripsAt(2010) - curve->tripsAt(10), 10 * std::log(3), 1e-3);  // ∫ dn / period
  Look look = lookOf(ColorMode::Smooth, 5000);
  look.color.period.reset();
  forEachSimdTarget([&] {
    const Image image = shaded(look, countsFrom(1000, 0.5), 0, curve);
    EXPECT_NEAR(std::remainder(image.at(20, 0).r - image.at(0, 0).r, 1), 10 / 199.5, 0.003);
  });
}

}  // namespace
}  // namespace mandelreel::test
