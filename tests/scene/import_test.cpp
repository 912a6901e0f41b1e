#include <gmock/gmock.h>

#include "scene/importer.h"
#include "scene/scene.h"
#include "scene/tracks.h"

namespace mandelreel {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr const char* kRe = "-1.25000000000000000000000000000000000000001";
constexpr const char* kKalles = "Re: -1.25\nIm: 0.5\nZoom: 8\n";
constexpr const char* kFraktaler = "program = 'fraktaler-3'\n";

Dive diveOf(const std::string& text, const char* name) { return parseLocation(text, name).dive; }

TEST(Import, EveryFormatKeepsEveryDigit) {
  const std::string re = kRe, head = re.substr(0, 30), tail = re.substr(30);
  const std::pair<std::string, const char*> files[] = {
      {"Re: " + re + "\r\nIm: 2.5e-1\r\nZoom: 4.0E0500\r\nIterations: 5000000000\r\n", "a.kfr"},
      {"\xef\xbb\xbfre: " + head + "\n" + tail + "\nIM:0.25\nzoom: 4e500\niterations: 5e9", "a.KFR"},
      {"location.real = \"\"\"\n" + head + "\\\n" + tail +
           "\\\n\"\"\"\nlocation.imag = '0.25'\nlocation.zoom = '4e500'\n"
           "[bailout]\niterations = 5000000000",
       "a.f3.toml"},
      {"real = " + re + " # bare\nimag = \"0.25\"\nzoom = \"4E500\"\niterations = 5_000_000_000", "a.toml"},
      {"; place\n[Location]\nreal = " + re +
           "\nimag=0.25 # up\nzoom = 4e500\ndepth = 5000000000\n[map]\nzoom = 1",
       "a.ini"},
  };
  for (const auto& [text, name] : files) {
    const Import result = parseLocation(text, name);
    EXPECT_THAT(result.warnings, ElementsAre()) << name;
    const Scene scene = parseScene(writeDive(result.dive));
    const Tracks& tracks = *scene.tracks;
    EXPECT_EQ(tracks["center"].keys.back().value.point.re.toString(), re) << name;
    EXPECT_EQ(tracks["center"].keys.back().value.point.im.toString(), "0.25") << name;
    EXPECT_EQ(tracks["zoom"].keys.back().value.radius.toString(), "5e-501") << name;
    EXPECT_EQ(tracks["zoom"].first().radius, Wide(2)) << name;
    EXPECT_EQ(tracks["iterations"].first().number(), 5e9) << name;
    EXPECT_EQ(scene.title, "a");
  }
}

TEST(Import, KallesFraktalerCarriesItsFormulaViewAndColours) {
  const std::string text = std::string(kKalles) +
                           "FractalType: 1\nPower: 3\nRotateAngle: 30\nIterDiv: 0.5\nColorOffset: 256\n"
                           "Colors: 255,128,0,0,0,255,\nInteriorColor: 1,2,3,\n";
  EXPECT_EQ(parseScene(writeDive(diveOf(text, "a.kfr"))).canonical(),
            parseScene("fractal: burning_ship\npower: 3\nrotation: 30\nflip: true\n"
                       "color: {palette: ['#0080ff', red], period: 512, offset: 0.25, inside: '#030201'}\n"
                       "center: [-1.25, 0.5]\nkeyframes: [{time: 8, ease: in-out, ease_time: 2, zoom: 8}]")
                .canonical());
  EXPECT_FALSE(diveOf(std::string(kKalles) + "ImagPointsUp: 1", "a.kfr").flip);
  EXPECT_NEAR(diveOf(std::string(kKalles) + "Rotate: 1.570796", "a.kfr").rotation, 90, 1e-4);
  EXPECT_EQ(diveOf(std::string(kKalles) + "FractalType: 4", "a.kfr").formula.fold, Fold::Conjugate);
}

TEST(Import, Fraktaler3FillsInItsDefaults) {
  const Dive dive =
      diveOf(std::string(kFraktaler) + "transform = {reflect = true, rotate = -12.5}", "a.toml");
  EXPECT_EQ(dive.center, DecimalComplex());
  EXPECT_EQ(dive.zoom, Wide(1));
  EXPECT_EQ(dive.iterations, 1024);
  EXPECT_TRUE(dive.flip);
  EXPECT_EQ(dive.rotation, 12.5);
  EXPECT_EQ(diveOf(std::string(kFraktaler) + "transform.rotate = -12.5", "a.toml").rotation, -12.5);
}

TEST(Import, Fraktaler3FormulasAreRecognisedInEitherNotation) {
  const std::tuple<const char*, Fold, double> cases[] = {
      {"power = 5", Fold::None, 5},
      {"abs_x = true\nabs_y = true", Fold::Absolute, 2},
      {"neg_y = true\npower = 3", Fold::Conjugate, 3},
      {"neg_x = true", Fold::Conjugate, 2},
      {"opcodes = 'absx absy store sqr mul add'", Fold::Absolute, 3},
      {"opcodes = 'sqr store sqr mul add'", Fold::None, 6},
      {"opcodes = 'negy sqr add'\n[[formula]]\nneg_y = true", Fold::Conjugate, 2},
  };
  for (const auto& [lines, fold, power] : cases) {
    const Formula formula = diveOf(std::string(kFraktaler) + "[[formula]]\n" + lines, "a.f3.toml").formula;
    EXPECT_EQ(formula.fold, fold) << lines;
    EXPECT_EQ(formula.power, power) << lines;
  }
}

TEST(Import, RustFractalCarriesItsFormula) {
  const Dive dive = diveOf(
      "real='0'\nimag='0'\nzoom='1'\nrotate=45\nfractal_type='BurningShip'\nfractal_power=3", "a.toml");
  EXPECT_EQ(dive.formula.fold, Fold::Absolute);
  EXPECT_EQ(dive.formula.power, 3);
  EXPECT_EQ(dive.rotation, 45);
}

TEST(Import, RefusesOtherFractalsAndBadFiles) {
  const std::string kalles = kKalles, formula = std::string(kFraktaler) + "[[formula]]\n";
  const std::tuple<std::string, const char*, const char*> cases[] = {
      {kalles + "FractalType: 3", "a.kfr:4:14", "cannot draw"},
      {kalles + "UseHybridFormula: 1", "a.kfr:4:19", "hybrid"},
      {kalles + "SeedI: 0.1", "a.kfr:4:8", "seed"},
      {kalles + "Re: 1", "a.kfr:4:5", "duplicate"},
      {kalles + "Colors: 1,2", "a.kfr:4:9", "three numbers"},
      {kalles + "Iterations: -5", "a.kfr:4:13", "out of range"},
      {"Re: -0,75\nIm: 0\nZoom: 1", "a.kfr:1:5", "comma"},
      {"Re: =t\nIm: 0\nZoom: 1", "a.kfr:1:5", "expected a number"},
      {"Re: 0\nIm: 0\nZoom: 1e2000000", "a.kfr:3:7", "1e1000000"},
      {"Re: 0\nZoom: 1", "a.kfr", "no 'Im'"},
      {formula + "abs_x = true", "a.toml:2:1", "cannot draw"},
      {formula + "[[formula]]\npower = 3", "a.toml:3:1", "hybrid"},
      {formula + "opcodes = 'sqr absx add'", "a.toml:3:11", "cannot draw"},
      {formula + "opcodes = 'store absx absy sqr mul add'", "a.toml:3:11", "cannot draw"},
      {"real='0'\nimag='0'\nzoom='1'\nfractal_type='newton'", "a.toml:4:14", "newton"},
      {"real = 'open", "a.toml:1", "TOML"},
      {"", "a.f3.toml", "not a location"},
      {"", "a.par", ".kfr"},
  };
  for (const auto& row : cases) {
    const std::string place = std::get<1>(row);
    EXPECT_THAT([&] { parseLocation(std::get<0>(row), place.substr(0, place.find(':'))); },
                ThrowsMessage<InputError>(AllOf(testing::StartsWith(place), HasSubstr(std::get<2>(row)))));
  }
}

TEST(Import, SaysWhatIsLostInAWarningAndInTheScene) {
  const std::pair<std::string, const char*> files[] = {
      {std::string(kKalles) + "StretchAmount: 2", "a.kfr"},
      {std::string(kKalles) + "Ratio: 100", "a.kfr"},
      {std::string(kFraktaler) + "transform.stretch_amount = 50.0", "a.toml"}};
  for (const auto& [text, name] : files) {
    const Import result = parseLocation(text, name);
    EXPECT_THAT(result.warnings, ElementsAre(HasSubstr("skew")));
    EXPECT_THAT(writeDive(result.dive), HasSubstr("# Not carried over: the skew"));
  }
}

TEST(DiveWriter, KeepsTextAsTextAndAJuliaConstantExact) {
  Dive dive;
  dive.title = "x\nzoom: 5 # \"";
  dive.notes = {"note\npower: 9"};
  dive.formula.julia = true;
  dive.formula.c.re = Decimal::parse(kRe).value_or(Decimal());
  const Scene scene = parseScene(writeDive(dive));
  EXPECT_EQ(scene.title, dive.title);
  EXPECT_EQ((*scene.tracks)["power"].first().number(), 2);
  EXPECT_EQ((*scene.tracks)["c"].first().point.re.toString(), kRe);
}

}  // namespace
}  // namespace mandelreel
