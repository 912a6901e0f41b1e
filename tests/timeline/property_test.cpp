#include <fmt/core.h>

#include "support/input_checks.h"
#include "support/mutations.h"

namespace mandelreel {
namespace {

int between(int least, int most) { return *rc::gen::resize(100, rc::gen::inRange(least, most + 1)); }

std::string anyEase() {
  constexpr std::array kEases{"smooth", "smooth", "smooth", "linear", "in", "out", "in-out", "hold"};
  const std::string ease = kEases[between(0, kEases.size() - 1)];
  return between(0, 2) > 0 ? ease : fmt::format("{}, ease_time: {}", ease, between(0, 40) / 10.0);
}

TEST(Properties, DamagedScenesAreReadOrRefused) {
  test::checkMutatedSeeds(
      "scene", [](const std::string& bytes, const std::string&) { return test::checkScene(bytes); });
}

TEST(Properties, DamagedNumbersAreReadOrRefused) {
  test::checkMutatedSeeds(
      "number", [](const std::string& bytes, const std::string&) { return test::checkNumber(bytes); });
  EXPECT_TRUE(rc::check([](const std::string& bytes) { test::checkNumber(bytes); }));
}

TEST(Properties, DamagedStepsAreReadOrRefused) {
  test::checkMutatedSeeds(
      "steps", [](const std::string& bytes, const std::string&) { return test::checkStep(bytes); });
}

TEST(Properties, DamagedLooksAreReadOrRefused) {
  const test::ScratchFolder folder;
  test::checkMutatedSeeds(
      "look", [&](const std::string& bytes, const std::string&) { return test::checkLook(bytes, folder); });
}

TEST(Properties, DamagedLocationsAreReadOrRefused) {
  test::checkMutatedSeeds("location", test::checkLocation);
}

TEST(Properties, EveryDoubleReadsBack) {
  EXPECT_TRUE(rc::check(
      [](double value) { RC_ASSERT(readNumber(fmt::format("{}", value)).value_or(NAN) == value); }));
}

TEST(Properties, AScalarMeetsItsKeysAndNeverTurnsBetweenThem) {
  EXPECT_TRUE(rc::check([] {
    std::vector<std::pair<double, double>> keys{{0, 0}};
    std::string text = "keyframes:\n";
    for (int count = between(1, 6); count > 0; --count) {
      keys.emplace_back(keys.back().first + between(1, 40) / 4.0, keys.back().second + between(-20, 60));
      text += fmt::format("- {{time: {}, rotation: {}, ease: {}}}\n", keys.back().first, keys.back().second,
                          anyEase());
    }
    RC_LOG() << text;
    const Timeline timeline(parseScene(text));
    for (size_t i = 1; i < keys.size(); ++i) {
      double previous = keys[i - 1].second;
      for (int step = 1; step <= 32; ++step) {
        const double time = std::lerp(keys[i - 1].first, keys[i].first, step / 32.0);
        const double value = timeline.at(time).plane.value_or(PlaneSpec()).rotation;
        RC_ASSERT((value - previous) * (keys[i].second - keys[i - 1].second) >= -1e-9);
        previous = value;
      }
      RC_ASSERT(previous == keys[i].second);
    }
  }));
}

TEST(Properties, AnyMixOfMovesGivesSoundViews) {
  EXPECT_TRUE(rc::check([] {
    std::string text = "keyframes:\n";
    const int count = between(1, 6);
    for (int time = 1; time <= count; ++time) {
      text += fmt::format("- {{time: {}, ease: {}, path: {}", time, anyEase(),
                          between(0, 5) > 0 ? "direct" : "fly");
      if (between(0, 2) > 0) text += fmt::format(", zoom: 1e{}", between(0, 3) * 200);
      if (between(0, 2) > 0) text += fmt::format(", center: [{}e-{}, 0]", between(0, 2), between(0, 3) * 200);
      text += "}\n";
    }
    RC_LOG() << text;
    RC_ASSERT(test::checkScene(text));
  }));
}

}  // namespace
}  // namespace mandelreel
