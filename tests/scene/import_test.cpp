#include <gmock/gmock.h>

#include "formula/steps.h"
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

std::vector<std::string> stepsOf(const Dive& dive) {
  std::vector<std::string> steps;
  for (const FormulaStep& step : dive.formula.allSteps()) steps.push_back(step.text());
  return steps;
}

/// Where the offset (x, y) on the screen, y up, lies in the plane of a scene that is 4 high at zoom 1.
std::complex<double> inPlane(const Dive& dive, std::complex<double> w) {
  constexpr double kDegree = std::numbers::pi / 180;
  const Stretch stretch = dive.stretch.value_or(Stretch());
  const std::complex<double> along = std::polar(1.0, stretch.angle * kDegree),
                             u = (dive.flip ? std::conj(w) : w) / along;
  return std::complex(u.real() * stretch.factor, u.imag() / stretch.factor) * along *
         std::polar(1.0, dive.rotation * kDegree) / dive.zoom.toDouble();
}

TEST(Import, KallesFraktalerCarriesItsFormulaViewAndColours) {
  const std::string text =
      std::string(kKalles) +
      "FractalType: 1\nPower: 3\nRotateAngle: 30\nIterDiv: 0.5\nColorOffset: 256\nColorMethod: 2\n"
      "Colors: 255,128,0,0,0,255,\nInteriorColor: 1,2,3,\n";
  EXPECT_EQ(
      parseScene(writeDive(diveOf(text, "a.kfr"))).canonical(),
      parseScene(
          "fractal: burning_ship\npower: 3\nrotation: 30\nflip: true\n"
          "color: {palette: {eased: ['#0080ff', red]}, offset: 0.25, inside: '#030201',\n"
          "        layers: {base: {curve: cbrt, period: 512}}}\n"
          "keyframes: [{time: 8, path: dive, ease: in-out, ease_time: 2, zoom: 8, center: [-1.25, 0.5]}]")
          .canonical());
}

TEST(Import, AFileWithoutColoursGetsTheDefaultLook) {
  EXPECT_THAT(writeDive(diveOf(kKalles, "a.kfr")), HasSubstr("look: default"));
  EXPECT_THAT(writeDive(diveOf(kFraktaler, "a.toml")), HasSubstr("look: default"));
}

TEST(Import, TheViewIsTheOneThatTheOtherProgramShows) {
  using Point = std::complex<double>;
  const std::string kalles = "Re: 0\nIm: 0\nZoom: 1\n", turned = kalles + "RotateAngle: 90\n";
  // Where the screen's right and its top lie in the plane.
  const std::tuple<std::string, const char*, Point, Point> cases[] = {
      {kalles, "a.kfr", {1, 0}, {0, -1}},
      {turned, "a.kfr", {0, 1}, {1, 0}},
      {turned + "ImagPointsUp: 1", "a.kfr", {0, -1}, {1, 0}},
      {kalles + "Rotate: 1.57079632679", "a.kfr", {0, -1}, {-1, 0}},
      {turned + "StretchAmount: 1", "a.kfr", {0, 0.5}, {2, 0}},
      {kalles + "StretchAmount: 1\nStretchAngle: 45", "a.kfr", {1.25, 0.75}, {-0.75, -1.25}},
      {kalles + "Ratio: 90", "a.kfr", {4, 0}, {0, -1}},
      {std::string(kFraktaler) + "transform = {rotate = 90.0, stretch_amount = 100.0}",
       "a.toml",
       {0, 2},
       {-0.5, 0}},
      {"real='0'\nimag='0'\nzoom='1'", "a.toml", {1, 0}, {0, -1}},
  };
  for (const auto& [text, name, right, top] : cases) {
    const Dive dive = diveOf(text, name);
    EXPECT_LT(std::abs(inPlane(dive, 1) - right), 1e-9) << text;
    EXPECT_LT(std::abs(inPlane(dive, {0, 1}) - top), 1e-9) << text;
  }
}

TEST(Import, KallesFraktalersTypesAndHybridsBecomeSteps) {
  const auto steps = [](const std::string& lines) { return stepsOf(diveOf(kKalles + lines, "a.kfr")); };
  EXPECT_THAT(steps("FractalType: 3\nPower: 3"), ElementsAre("pow{3} absx"));
  EXPECT_THAT(steps("FractalType: 4"), ElementsAre("negy sqr"));
  EXPECT_THAT(steps("FractalType: 4\nPower: 3"), ElementsAre("pow{3} negx"));
  EXPECT_THAT(steps("FractalType: 8"), ElementsAre("absx negy sqr absx"));
  EXPECT_THAT(steps("UseHybridFormula: 1\nHybridFormula: "
                    "0/2|0,0,0,0,2,1,0;0,0,0,0,0,0,0;0/1|1,1,0,0,2,1,0;0,0,0,0,1,1,0;2"),
              ElementsAre("sqr", "sqr", "store absx absy sqr mul"));
  std::vector<int> refused;
  for (int type = 0; type < 74; ++type) {
    try {
      const Dive dive = diveOf(kKalles + ("FractalType: " + std::to_string(type)), "a.kfr");
      EXPECT_NO_THROW(parseScene(writeDive(dive))) << type;
    } catch (const InputError&) {
      refused.push_back(type);
    }
  }
  EXPECT_THAT(refused,
              ElementsAre(14, 31, 32, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, 52, 53, 69, 70, 71, 72, 73));
}

TEST(Import, Fraktaler3BringsItsHybridShaderAndUniforms) {
  const Dive dive =
      diveOf(std::string(kFraktaler) +
                 "formula = [{abs_x = true}, {opcodes = 'sqr absx rot{30} add'}]\n"
                 "colour.shader = 'uniform highp vec3 a, tint[2]; vec3 colour(void) { return tint[1]; }'\n"
                 "colour.uniforms = [{name = 'tint[0]', index = 1, component = 1, value = 0.5}]",
             "a.toml");
  EXPECT_THAT(stepsOf(dive), ElementsAre("absx sqr", "sqr absx rot{30}"));
  EXPECT_EQ(dive.formula.bailout, 625);
  EXPECT_THAT(writeDive(dive), AllOf(HasSubstr("tint: [0, 0, 0, 0, 0.5, 0]"), HasSubstr("return tint[1];")));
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
      {kalles + "FractalType: 43", "a.kfr:4:14", "TheRedshiftRider"},
      {kalles + "UseHybridFormula: 1\nHybridFormula: 0/1|0,0,0,0,2,1,0;0,0,0,0,3,1,0;0", "a.kfr:5:16",
       "adds two terms"},
      {kalles + "UseHybridFormula: 1\nHybridFormula: 0/1|2", "a.kfr:5:16", "as its designer writes it"},
      {kalles + "ColorMethod: 12\nColors: 1,2,3", "a.kfr:4:14", "from 0 to 11"},
      {kalles + "SeedI: 0.1", "a.kfr:4:8", "seed"},
      {kalles + "Re: 1", "a.kfr:4:5", "duplicate"},
      {kalles + "Colors: 1,2", "a.kfr:4:9", "three numbers"},
      {kalles + "Iterations: -5", "a.kfr:4:13", "out of range"},
      {"Re: -0,75\nIm: 0\nZoom: 1", "a.kfr:1:5", "comma"},
      {"Re: =t\nIm: 0\nZoom: 1", "a.kfr:1:5", "expected a number"},
      {"Re: 0\nIm: 0\nZoom: 1e2000000", "a.kfr:3:7", "1e1000000"},
      {"Re: 0\nZoom: 1", "a.kfr", "no 'Im'"},
      {formula + "opcodes = 'sqr log add'", "a.toml:3:11", "unknown word 'log'"},
      {formula + "opcodes = 'absx add'", "a.toml:3:11", "needs a power"},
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
  const std::string coloured = std::string(kKalles) + "Colors: 1,2,3,\n";
  const std::tuple<std::string, const char*, std::string> files[] = {
      {coloured + "TextureEnabled: 1", "a.kfr", "the texture"},
      {coloured + "UseOpenGL: 1\nGLSL: vec3\\ colour(){return\\ vec3(0);}", "a.kfr", "the GLSL"},
      {std::string(kFraktaler) + "transform.exponential_map = true", "a.toml", "the exponential map"}};
  for (const auto& [text, name, what] : files) {
    const Import result = parseLocation(text, name);
    EXPECT_THAT(result.warnings, ElementsAre(HasSubstr(what)));
    EXPECT_THAT(writeDive(result.dive), HasSubstr("# Not carried over: " + what));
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
