#include <gmock/gmock.h>

#include "overlay/readout.h"
#include "overlay/screen.h"
#include "overlay/text_painter.h"
#include "render/changes.h"
#include "support/scratch_folder.h"

namespace mandelreel::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pair;

TEST(Text, IsPlacedWrappedAndClipped) {
  const TextPainter painter;
  Image picture({200, 100});
  painter.draw(picture, "HHH", 100, 50,
               {.lineHeight = 30, .horizontal = Align::Middle, .vertical = Align::Middle});
  const Box ink = changeBetween(picture, Image(picture.size()));
  EXPECT_NEAR(ink.left + ink.right, 199, 3);
  EXPECT_NEAR(ink.top + ink.bottom, 99, 3);
  EXPECT_EQ(painter.measure("one two", {.lineHeight = 20, .maxWidth = 50}).height, 40);
  EXPECT_EQ(painter.measure("é", {}).width, painter.measure("e", {}).width);
  EXPECT_GT(painter.measure("%{pts}\\n", {}).width, painter.measure("pts", {}).width * 2);

  Image other({200, 100});
  painter.draw(other, "far away \xff", -5000, 1e9, {});
  EXPECT_EQ(changeBetween(other, Image(other.size())).count, 0);
  EXPECT_EQ(painter.missingCharacters("aé\n\U0010FFFD\U0010FFFD"), "\U0010FFFD");
}

Image written(const std::string& text, const TextPainter& painter = TextPainter()) {
  Image picture({200, 60});
  painter.draw(picture, text, 10, 10, {.lineHeight = 30, .shadow = false});
  return picture;
}

/// Letters in the order given, from left to right.
std::string asStored(const std::string& text) { return "\xe2\x80\xad" + text + "\xe2\x80\xac"; }

TEST(Text, HebrewRunsFromRightToLeftAndItsNumbersDoNot) {
  const Image typed = written("\u05e9\u05dc\u05d5 12");
  EXPECT_EQ(changeBetween(typed, written(asStored("12 \u05d5\u05dc\u05e9")), 0.1F).count, 0);
  EXPECT_GT(changeBetween(typed, written(asStored("\u05e9\u05dc\u05d5 12")), 0.1F).count, 50);
}

TEST(Text, ArabicLettersJoin) {
  // Salam, and Unicode's presentation forms of it: meem alone, final lam-alef, initial seen.
  const Image typed = written("\u0633\u0644\u0627\u0645");
  EXPECT_EQ(changeBetween(typed, written(asStored("\ufee1\ufefc\ufeb3")), 0.1F).count, 0);
  EXPECT_GT(changeBetween(typed, Image(typed.size())).count, 50);
}

TEST(Text, FallsBackToAFontThatHasTheLetters) {
  const TextPainter serif("/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf");  // which has no Hebrew
  EXPECT_GT(changeBetween(written("abc", serif), written("abc")).count, 50);
  EXPECT_EQ(serif.missingCharacters("\u05e9\u05dc"), "");
  EXPECT_EQ(changeBetween(written("\u05e9\u05dc", serif), written("\u05e9\u05dc")).count, 0);
}

TEST(Text, ALongWordShrinksAndStaysWhole) {
  const TextPainter painter;
  const Size size = painter.measure("Donaudampfschifffahrt", {.lineHeight = 30, .maxWidth = 100});
  EXPECT_EQ(size.width, 100);
  EXPECT_LT(size.height, 15);
  EXPECT_EQ(changeBetween(written("a\r\nb"), written("a\nb")).count, 0);
}

TEST(Overlays, StayWithinAFisheyesCircle) {
  const std::string dome =
      "fractal: mandelbulb\ncamera: {projection: fisheye}\ncolor: {exposure: 0}\nquality: {samples: 1}\n"
      "video: {size: 160x120}\noverlay: {readout: true, text: A caption that is rather long for a dome}";
  const Image picture = pictureOf(dome);
  int inside = 0, outside = 0;
  for (int y = 0; y < 120; ++y) {
    for (int x = 0; x < 160; ++x) {
      if (picture.at(x, y).g > 0) ++(std::hypot(x - 79.5, y - 59.5) < 60 ? inside : outside);
    }
  }
  EXPECT_GT(inside, 200);
  EXPECT_EQ(outside, 0);
}

TEST(Text, ABrokenFontIsNamed) {
  const ScratchFolder folder;
  const auto scene = folder.write("scene.yaml", "overlay: {font: bad.ttf}");
  folder.write("bad.ttf", "no font");
  EXPECT_THAT([&] { Renderer(std::make_shared<Timeline>(loadScene(scene))).size(); },
              testing::ThrowsMessage<InputError>(HasSubstr("bad.ttf: not a font")));
}

constexpr const char* kJulia =
    "fractal: julia\niterations: 50\nquality: {samples: 1}\nvideo: {size: 320x200, duration: 4}\n";

TEST(Overlays, CaptionsKeepTheirTimesAndPlaces) {
  const std::string captioned = kJulia + std::string("overlay: {text: [{text: “é”, start: 1, end: 2}]}");
  EXPECT_EQ(changeBetween(pictureOf(kJulia), pictureOf(captioned, {}, 0.5)).count, 0);
  const Box caption = changeBetween(pictureOf(kJulia), pictureOf(captioned, {}, 1.5));
  EXPECT_GT(caption.count, 20);
  EXPECT_GT(caption.top, 160);
}

TEST(Overlays, TheInsetsDotFollowsTheConstant) {
  const std::string yaml =
      kJulia + std::string("overlay: {inset: true}\nc: ['=0.3-t/2', '=t/4']\ncolor: {exposure: 0}");
  const auto dotAt = [&](double time) {
    const Image picture = pictureOf(yaml, {}, time);
    return changeBetween(picture, Image(picture.size()), 0.6F);
  };
  // The map is 60 pixels for 2.9 units, and c moves by −2 + i.
  EXPECT_NEAR(dotAt(4).left - dotAt(0).left, -41, 2);
  EXPECT_NEAR(dotAt(4).top - dotAt(0).top, -21, 2);
}

TEST(Overlays, TheInsetShowsTheFormulasOwnSet) {
  // Reflected in the real axis, the Mandelbrot set is itself and the Burning Ship is not.
  const auto lopsidedness = [](const std::string& step) {
    const Image picture = pictureOf(
        kJulia + ("steps: [" + step + "]\noverlay: {inset: true}\nc: [0, 0]\ncolor: {exposure: 0}"));
    const Box map = changeBetween(picture, Image(picture.size()));
    int unlike = 0;
    for (int y = map.top; y <= map.bottom; ++y)
      for (int x = map.left; x <= map.right; ++x)
        unlike += std::abs(picture.at(x, y).g - picture.at(x, map.top + map.bottom - y).g) > 0.02F ? 1 : 0;
    return unlike;
  };
  EXPECT_LT(lopsidedness("mandelbrot"), 10);
  EXPECT_GT(lopsidedness("burning_ship"), 300);
}

TEST(Overlays, TheReadoutNamesTheView) {
  const auto rowsOf = [](const std::string& yaml) { return readoutRows(timelineOf(yaml)->at(0), 500, {}); };
  EXPECT_THAT(rowsOf("fractal: julia\nc: [0, 1]\ncenter: [-0.00025, 12]\nzoom: 2"),
              ElementsAre(Pair("centre", "−0.00025"), Pair("", "+12.00000 i"), Pair("zoom", "2.00"),
                          Pair("c", "+0.000000 +1.000000 i"), Pair("kind", "dendritic"), Pair("power", "2"),
                          Pair("iterations", "500")));
  EXPECT_THAT(rowsOf("stretch: {factor: 2.5, angle: 40}"), Contains(Pair("stretch", "2.5 at 40°")));
  EXPECT_THAT(rowsOf("zoom: 9.999e499"),
              AllOf(Contains(Pair("zoom", "1.00e500")),
                    Contains(Pair("centre", "−0.50000000000000000000…000000000000"))));
}

TEST(Overlays, StandOnAFlatScreenInA360Picture) {
  Image sphere({720, 360});
  drawOnScreenAhead(sphere, [](Image& screen) {
    for (int y = 0; y < screen.height(); ++y) std::fill_n(screen.row(1, y), screen.width(), 1.F);
  });
  // 45° to each side, and atan(9/16) = 29.4° up and down, at two pixels a degree.
  const Box lit = changeBetween(sphere, Image(sphere.size()));
  EXPECT_NEAR(lit.left, 270, 1);
  EXPECT_NEAR(lit.right, 449, 1);
  EXPECT_NEAR(lit.top, 121, 1);
  // Its corners are further away, so lower: atan(9/16 / √2) = 21.7°.
  EXPECT_EQ(sphere.at(272, 133).g, 0);
  EXPECT_NEAR(sphere.at(272, 138).g, 1, 1e-6);
}

}  // namespace
}  // namespace mandelreel::test
