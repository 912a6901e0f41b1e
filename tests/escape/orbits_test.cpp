#include <gmock/gmock.h>
#include <tbb/task_arena.h>

#include "escape/julia_kind.h"
#include "escape/minibrot.h"
#include "escape/places.h"
#include "escape/plain_escape.h"
#include "escape/reference.h"
#include "escape/walker.h"
#include "support/simd_targets.h"

namespace mandelreel::test {
namespace {

struct MemoryStore : BlobStore {
  std::optional<std::string> load(const std::string& key) override {
    return blobs.contains(key) ? std::optional(blobs[key]) : std::nullopt;
  }
  void save(const std::string& key, std::string_view bytes) override { blobs[key] = bytes; }

  std::map<std::string, std::string> blobs;
};

/// Chaotic, so any lost bit shows, and bounded for ever.
OrbitRequest endlessOrbit() { return {mandelbrot(), {}, place("-1.9", "0"), tenToThe(-2000), true}; }

TEST(Orbit, GoesOnFromWhatWasSaved) {
  const auto whole = OrbitBuilder(endlessOrbit()).extendTo(6000, {});
  MemoryStore store;
  WorkContext context;
  context.store = &store;
  OrbitBuilder first(endlessOrbit());
  first.saveInterval = 0;
  first.extendTo(3000, context);
  ASSERT_EQ(store.blobs.size(), 1);

  EXPECT_EQ(OrbitBuilder(endlessOrbit()).extendTo(1, context)->last(), 3000);
  EXPECT_EQ(OrbitBuilder(endlessOrbit()).extendTo(6000, context)->points, whole->points);
}

TEST(Orbit, IsTheSameOnOneThreadAsOnTwo) {
  for (const double power : {2, 3}) {
    OrbitRequest request = endlessOrbit();
    request.formula.power = power;
    if (power == 3) request.c = place("0.1", "0.2");
    const auto orbitOn = [&](int threads) {
      return tbb::task_arena(threads).execute(
          [&] { return OrbitBuilder(request).extendTo(2000, {})->points; });
    };
    EXPECT_EQ(orbitOn(1), orbitOn(2));
  }
}

TEST(Orbit, InDigitsIsThatOfMultiprecisionOnEveryTarget) {
  // Each size has digits of another width.
  for (const int64_t bits : {1100, 9000, 15000}) {
    const BigComplex c(place("-1.99", "0"), bits), start(place("0.3", "1e-100"), bits);
    std::set<std::string> ends;
    forEachSimdTarget([&] {
      BigComplex z = start;
      BigStepper stepper(mandelbrot());
      DigitOrbit digits(start, c, bits);
      digits.kernels = DigitOrbit::chooseKernels();
      Partner partner;
      for (int n = 0; n < (bits < 2000 ? 150 : 30); ++n) {
        stepper.step(n, z, c);
        digits.step(bits - 3 * n, &partner);
        EXPECT_NEAR((digits.rounded().re / z.toWide().re).toDouble(), 1, 1e-15) << n;
        EXPECT_NEAR((digits.rounded().im / z.toWide().im).toDouble(), 1, 1e-15) << n;
      }
      ends.insert(digits.save());
    });
    EXPECT_EQ(ends.size(), 1) << bits;
  }
}

TEST(Orbit, InDigitsKeepsAllItsBits) {
  // On the needle an error doubles about every other step, so the last points depend on the last digits.
  for (const int digits : {400, 2000}) {
    OrbitRequest request = endlessOrbit();
    request.radius = tenToThe(-digits);
    const auto orbit = OrbitBuilder(request).extendTo(100'000, {});
    ASSERT_GT(orbit->last(), 3 * digits);
    BigComplex z(4 * digits + 200);
    const BigComplex c(request.c, z.bits());
    BigStepper stepper(request.formula);
    for (int64_t n = 0; n < orbit->last(); ++n) stepper.step(n, z, c);
    EXPECT_NEAR(orbit->points.back().real(), z.toWide().re.toDouble(), 1e-12) << digits;
  }
}

TEST(Orbit, EndsWhenItIsBackAtZero) {
  OrbitBuilder builder({mandelbrot(), {}, place("-1", "0"), tenToThe(-30), true});
  EXPECT_EQ(builder.extendTo(1000000, {})->last(), 2);
  EXPECT_TRUE(builder.complete());
}

TEST(Orbit, IsRefusedWithTheFigureWhenItWouldNotFit) {
  OrbitBuilder builder({mandelbrot(), {}, place("0.25", "0"), tenToThe(-30), true}, 1000000);
  EXPECT_THAT([&] { builder.extendTo(1000000000, {}); },
              ::testing::ThrowsMessage<Error>(::testing::HasSubstr("56.00 GB")));
}

TEST(Orbit, IsSharedByEveryViewOfAPlace) {
  OrbitCache cache;
  const auto get = [&](int64_t limit) {
    return cache.get(mandelbrot(), place("0", "1"), tenToThe(-50), limit, {}).first;
  };
  const auto first = get(1000);
  EXPECT_EQ(get(500), first);
  EXPECT_EQ(get(1000000), first);
}

TEST(Minibrot, TheOneOfPeriodThreeIsTheRootOfItsCubic) {
  const Minibrot found = findMinibrot(mandelbrot(), {place("-1.76", "0.003"), 0.03, 16.0 / 9}, 1000).value();
  const double c = found.center.re.toDouble();
  EXPECT_EQ(found.period, 3);
  EXPECT_NEAR(((c + 2) * c + 1) * c + 1, 0, 1e-14);
  EXPECT_NEAR(found.size.toDouble(), 0.019, 0.001);
  EXPECT_NEAR(found.orientation.rotation, 0, 1e-6);
}

TEST(Minibrot, ItsSizeAndTurnLayTheWholeSetOverIt) {
  for (const auto& [power, center, radius] :
       {std::tuple(2.0, place("3e-20", "1"), 4e-20),
        std::tuple(3.0, place("0.34062501931", "1.27122987842"), 1e-8)}) {
    const Formula formula = mandelbrot(power);
    const Minibrot found = findMinibrot(formula, {center, radius}, 10000).value();
    EXPECT_LT((found.center - center).toWide().magnitude(), Wide(1.5 * radius));
    const std::complex<double> turn = std::polar(1.0, found.orientation.rotation * std::numbers::pi / 180);
    for (const std::complex<double> c :
         {std::complex(0.0, 0.55), {-1.0, 0.0}, {0.6, 0.0}, {0.0, 0.95}, {0.2, 0.0}}) {
      const auto offset = c * turn;
      const DecimalComplex point =
          found.center + DecimalComplex::fromWide(WideComplex{offset.real(), offset.imag()} * found.size);
      EXPECT_EQ(escapeExactly(formula, point, 100 * found.period, 256).count < 0,
                escapeInDoubles(formula, c, 100).count < 0)
          << "power " << power << " at " << c;
    }
  }
}

TEST(Minibrot, ThereIsNoneOutsideTheSetOrInOtherFormulas) {
  EXPECT_FALSE(findMinibrot(mandelbrot(), {place("1", "1"), 0.01}, 1000));
  EXPECT_THROW(findMinibrot(mandelbrot(2.5), {{}, 1}, 1000), InputError);
}

TEST(JuliaKind, FollowsTheOrbitOfZero) {
  EXPECT_EQ(juliaKind(julia(place("0.5", "0")), 1000), JuliaKind::Dust);
  EXPECT_EQ(juliaKind(julia(place("-0.123", "0.745")), 1000), JuliaKind::Solid);
  EXPECT_EQ(juliaKind(julia(place("0", "1")), 1000), JuliaKind::Dendritic);
}

}  // namespace
}  // namespace mandelreel::test
