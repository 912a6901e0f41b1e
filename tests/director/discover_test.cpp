#include "director/discover.h"

#include <gmock/gmock.h>
#include <tbb/task_arena.h>

#include <set>

#include "escape/plain_escape.h"
#include "support/ffmpeg.h"
#include "support/scratch_folder.h"
#include "timeline/timeline.h"

namespace mandelreel::test {
namespace {

DiscoveryOptions diveTo(double digits, uint64_t seed, std::vector<std::string> overrides = {}) {
  DiscoveryOptions options;
  options.depth = Wide::fromLog2(digits * std::log2(10));
  options.seed = seed;
  options.overrides = std::move(overrides);
  return options;
}

PlaneSpec lastViewOf(const std::string& text) {
  const Timeline timeline(parseScene(text));
  return timeline.at(timeline.duration()).plane.value();
}

int64_t periodNamedIn(const std::string& text) {
  const std::string_view words = "a minibrot of period ";
  return std::stoll(text.substr(text.find(words) + words.size()));
}

TEST(Discover, EndsOnATrueMinibrotNearTheAskedDepth) {
  for (const char* formula :
       {"fractal=mandelbrot", "fractal=burning_ship", "power=3", "steps=[sqr, sqr, celtic]"}) {
    SCOPED_TRACE(formula);
    const std::string text = discover(diveTo(30, 3, {formula})).text;
    const PlaneSpec end = lastViewOf(text);
    EXPECT_NEAR(-end.radius.log10(), 30, 7.5);
    const int64_t period = periodNamedIn(text);

    // The orbit of 0 closes, and the copy is smaller than the view.
    const DecimalComplex outside =
        end.center + DecimalComplex::fromWide(WideComplex{0.6, 0.8} * end.radius * 300);
    EXPECT_EQ(escapeExactly(end.formula, end.center, 30 * period, 512).count, -1);
    EXPECT_GT(escapeExactly(end.formula, outside, 30 * period, 512).count, period);
  }
}

TEST(Discover, FramesItsMinibrot) {
  const std::string text = discover(diveTo(24, 4)).text;
  const PlaneSpec end = lastViewOf(text);
  const auto countAt = [&](std::complex<double> c) {
    // `c` is a point of the whole set, whose copy should lie the same way at zoom 1.17.
    const std::complex<double> offset = end.orientation().matrix()(c * 1.17 / 2.0);
    const WideComplex shift = WideComplex{offset.real(), offset.imag()} * end.radius;
    return escapeExactly(end.formula, end.center + DecimalComplex::fromWide(shift), 60 * periodNamedIn(text),
                         256)
        .count;
  };
  for (const std::complex<double> inside : {std::complex(-1.0, 0.0), {0.1, 0.45}, {-0.12, -0.75}})
    EXPECT_EQ(countAt(inside), -1) << inside;
  for (const std::complex<double> outside : {std::complex(0.7, 0.0), {-0.9, 0.6}, {0.4, -0.9}})
    EXPECT_GT(countAt(outside), 0) << outside;
}

TEST(Discover, SculptsShapesWithEveryStyleAndLook) {
  std::set<std::string> styles, looks;
  const auto wordAfter = [](const std::string& text, const std::string& words) {
    const size_t start = text.find(words) + words.size();
    return text.substr(start, text.find_first_of(" }", start) - start);
  };
  for (uint64_t seed = 1; seed <= 9; ++seed) {
    const std::string text = discover(diveTo(45, seed)).text;
    EXPECT_THAT(text, testing::HasSubstr("turns off centre at the shapes"));
    EXPECT_NEAR(-lastViewOf(text).radius.log10(), 45, 9) << seed;
    styles.insert(wordAfter(text, "through "));
    looks.insert(wordAfter(text, "look: "));
  }
  EXPECT_EQ(styles.size(), 5);
  EXPECT_EQ(looks.size(), 9);
}

TEST(Discover, TheSeedAloneDecidesTheDive) {
  const std::string first = discover(diveTo(25, 1)).text;
  EXPECT_EQ(tbb::task_arena(1).execute([] { return discover(diveTo(25, 1)).text; }), first);
  EXPECT_NE(lastViewOf(discover(diveTo(25, 6)).text).center, lastViewOf(first).center);
  EXPECT_THAT(first, testing::AllOf(testing::HasSubstr("path: dive"), testing::HasSubstr("pace: auto"),
                                    testing::HasSubstr("look:"), testing::StartsWith("# ")));
}

TEST(Discover, GoesOnFromAScenesLastView) {
  DiscoveryOptions options = diveTo(40, 2);
  options.from = parseScene("keyframes: [{time: 3, center: [-0.743643887037, 0.131825904205], zoom: 1e6}]");
  const std::string text = discover(options).text;
  const PlaneSpec first = Timeline(parseScene(text)).at(0).plane.value();
  EXPECT_EQ(first.center, lastViewOf(options.from->text).center);
  EXPECT_LT((lastViewOf(text).center - first.center).toWide().magnitude().toDouble(), 4e-6);
}

TEST(Discover, LastsAsLongAsItsSound) {
  const ScratchFolder folder;
  outputOf("ffmpeg -v error -nostdin -f lavfi -i sine=80:d=37 -ar 8000 " + (folder / "song.wav").string());
  DiscoveryOptions options;
  options.path = folder / "dive.yaml";
  options.overrides = {"video.audio=song.wav"};
  EXPECT_NEAR(Timeline(parseScene(discover(options).text, options.path)).duration(), 37, 0.01);
}

TEST(Discover, RefusesStartsWithoutMinibrots) {
  EXPECT_THROW(discover(diveTo(30, 1, {"fractal=julia"})), InputError);
  EXPECT_THROW(discover(diveTo(30, 1, {"fractal=mandelbulb"})), InputError);
  EXPECT_THROW(discover(diveTo(1, 1)), InputError);
  EXPECT_THROW(discover(diveTo(30, 1, {"center=[3, 3]", "zoom=100"})), Error);
}

TEST(Discover, StopsWhenCancelled) {
  Cancel cancel;
  WorkContext context{&cancel};
  context.status = [&](const std::string&) { cancel.request(); };
  EXPECT_THROW(discover(diveTo(1000, 1), context), Interrupted);
}

}  // namespace
}  // namespace mandelreel::test
