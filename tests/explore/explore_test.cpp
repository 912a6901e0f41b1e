#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "core/files.h"
#include "explore/edits.h"
#include "explore/site.h"
#include "media/pictures.h"
#include "scene/fractals.h"
#include "support/scratch_folder.h"

namespace mandelreel::explore {
namespace {

using nlohmann::json;
using ::testing::HasSubstr;
using Headers = std::map<std::string, std::string>;

Revision sceneOf(const std::string& text) { return Revision(parseScene(text)); }
PlaneSpec planeAt(const Revision& scene, double time) { return scene.timeline()->at(time).plane.value(); }
std::string contentsOf(const std::filesystem::path& path) { return readFile(path, 1 << 20); }

// ---- Edits

TEST(Edits, AKeyKeepsEveryDigitAndAllElseInTheFile) {
  const std::string re = "-0." + std::string(300, '7') + "1";
  const Revision before = sceneOf(R"(title: "Mine: a dive"
colour: {relief: 0.5, offset: "=t/10"}
overlay: {text: [{text: Hello, start: 1}]}
video: {size: 64x36, options: {tune: film}}
keyframes: [{time: 2, color: {exposure: 2}}]
)");
  const Revision after = keyView(before, 0, {{"center", {re, "0.25"}}, {"zoom", {"1e290"}}}, 9);
  const Revision reread = sceneOf(after.scene().text);
  EXPECT_EQ(planeAt(reread, 9).center.re.toString(), re);
  EXPECT_NEAR(planeAt(reread, 9).radius.log2(), 1 - 290 * std::log2(10), 1e-9);
  EXPECT_EQ(deleteKey(reread, 1).scene().canonical(), before.scene().canonical());
  EXPECT_EQ(reread.scene().title, "Mine: a dive");
}

TEST(Edits, AParametersFirstKeyLeavesTheOtherKeysAsTheyLooked) {
  const Revision scene = keyView(sceneOf("keyframes: [{time: 5, zoom: 10}]"), 5, {{"rotation", {"90"}}}, 10);
  EXPECT_EQ(planeAt(scene, 5).rotation, 0);
  EXPECT_EQ(planeAt(scene, 10).rotation, 90);
}

TEST(Edits, OtherSpellingsOfTheViewAreReplaced) {
  const Revision bounds =
      placeView(sceneOf("bounds: [1, 3, -1, 1]\nvideo: {size: 64x64}"), {{"zoom", {"8"}}});
  EXPECT_EQ(planeAt(bounds, 0).center.re.toString(), "2");
  EXPECT_DOUBLE_EQ(planeAt(bounds, 0).radius.toDouble(), 0.25);
  const Revision radius = keyView(sceneOf("keyframes: [{time: 3, Radius: 1}]"), 3, {{"zoom", {"4"}}}, 3);
  EXPECT_DOUBLE_EQ(planeAt(radius, 3).radius.toDouble(), 0.5);
}

TEST(Edits, AFormulaIsNeverWrittenOver) {
  const Revision scene = sceneOf("rotation: =10*t\nvideo: {duration: 4}");
  EXPECT_THROW(keyView(scene, 0, {{"rotation", {"5"}}}, 2), InputError);
  const Revision keyed = keyView(scene, 0, {{"zoom", {"5"}}}, 6);
  EXPECT_DOUBLE_EQ(planeAt(keyed, 3).rotation, 30);
  EXPECT_EQ(keyed.timeline()->duration(), 6);
}

TEST(Edits, AFarKeyIsReachedByFlying) {
  const Revision scene = sceneOf("center: [-1, 0.3]\nzoom: 1e6");
  const Revision flight = keyView(scene, 0, {{"center", {"0", "1"}}}, 10);
  EXPECT_GT(planeAt(flight, 5).radius.toDouble(), 0.1);
  EXPECT_LT(planeAt(flyToKey(flight, 0, false), 5).radius.toDouble(), 1e-5);

  const auto textOfKey = [&](const char* zoom) {
    return keyView(scene, 0, {{"center", {"-1", "0.30001"}}, {"zoom", {zoom}}}, 10).scene().text;
  };
  EXPECT_THAT(textOfKey("1e6"), ::testing::Not(HasSubstr("fly"))) << "a short pan";
  EXPECT_THAT(textOfKey("1e20"), HasSubstr("fly")) << "a dive to a place out of sight";
  EXPECT_THAT(keyView(scene, 0, {{"zoom", {"1e20"}}}, 10).scene().text, HasSubstr("path: dive"));
}

TEST(Edits, EveryFractalSwitchesToEveryOther) {
  const char* const texts[] = {
      "fractal: julia\nmethod: inverse\nflip: true\nc: [0, 1]\noverlay: {inset: true}\nkeyframes: [{time: 2, "
      "c: [0, 0]}]",
      "steps: [mandelbrot, absx sqr]\nstretch: auto\ncolor: {look: silk}\nkeyframes: [{time: 2, zoom: 9, "
      "path: dive}]",
      "fractal: mandelbox\nscale: -2\nfold: 1.1\niterations: 12",
      "fractal: menger\ntwist: [1, 2, 3]\nscale: 2.8",
      "iterations: 1e6\ncolor: {mode: distance, relief: 1}\nkeyframes: [{time: 2, zoom: 9}]",
      "fractal: juliabulb\nstyle: volume\ncamera: {fov: 30, orbit: 5}\nkeyframes: [{time: 2, camera: {fov: "
      "50}}]"};
  for (const char* text : texts) {
    for (const Fractal& fractal : kFractals)
      EXPECT_EQ(switchFractal(sceneOf(text), std::string(fractal.name), {}).fractal(), fractal.name) << text;
  }
}

// ---- The file

TEST(Saving, KeepsABackupOnlyWhenSomethingWouldBeLost) {
  const auto backupOf = [](const std::string& text) {
    const test::ScratchFolder folder;
    History history(folder.write("a.yaml", text), {});
    const auto backup = history.save(history.add(placeView(*history.get(1), {{"zoom", {"7"}}})));
    EXPECT_THAT(contentsOf(folder / "a.yaml"), HasSubstr("zoom: 7"));
    return backup ? contentsOf(*backup) : "none";
  };
  const std::string aliased = "rotation: &r 3\nzoom: *r\n";
  EXPECT_EQ(backupOf(aliased), aliased);
  for (const char* text : {"# A heading stays.\nzoom: 2  # why\n", "color: {inside: '#102030'}\n",
                           "rotation: &r 3\npower: *r\n"})
    EXPECT_EQ(backupOf(text), "none");
}

TEST(Saving, KeepsAnOutsideEditThatWasNeverReadIn) {
  const test::ScratchFolder folder;
  History history(folder.write("a.yaml", "zoom: 2\n"), {});
  folder.write("a.yaml", "zoom: [half typed\n");
  EXPECT_THAT(history.status().error, HasSubstr("a.yaml:"));
  folder.write("a.yaml.bak", "an older backup");
  EXPECT_EQ(contentsOf(history.save(1).value()), "zoom: [half typed\n");
  EXPECT_EQ(contentsOf(folder / "a.yaml.bak"), "an older backup");
  EXPECT_EQ(history.status().error, "");
}

TEST(Saving, ANewSceneNeverReplacesAFile) {
  const test::ScratchFolder folder;
  const std::filesystem::path home = std::filesystem::current_path();
  std::filesystem::current_path(folder.path());
  History history(std::nullopt, {});
  folder.write("scene.yaml", "made meanwhile");
  history.save(1);
  std::filesystem::current_path(home);
  EXPECT_EQ(contentsOf(folder / "scene.yaml"), "made meanwhile");
  EXPECT_THAT(contentsOf(folder / "scene-2.yaml"), HasSubstr("mandelbrot"));
}

// ---- Stale work

TEST(Lanes, ANewerJobCancelsItsOwnLaneOnly) {
  Jobs jobs;
  const Jobs::Job first = jobs.begin("a", 1), other = jobs.begin("b", 1);
  const auto survey = first.cancelOfShared("movie");
  const Jobs::Job second = jobs.begin("a", 3);
  EXPECT_TRUE(first.cancel().requested());
  EXPECT_FALSE(other.cancel().requested());
  EXPECT_THROW(jobs.begin("a", 2), Interrupted);

  second.cancelOfShared("movie");
  EXPECT_FALSE(survey->requested());
  second.cancelOfShared("another movie");
  EXPECT_TRUE(survey->requested());
}

// ---- The site

class Served : public ::testing::Test {
 protected:
  HttpResponse send(const std::string& method, const std::string& path, Headers headers,
                    const std::string& body = "") {
    headers.insert({{"Host", "127.0.0.1:8000"}, {"Content-Length", std::to_string(body.size())}});
    const auto header = [&](const std::string& name) {
      return headers.contains(name) ? std::optional(headers[name]) : std::nullopt;
    };
    const HttpRequest request{method, path, header, body};
    const std::optional<HttpResponse> refusal = site_.screen(request);
    return refusal ? *refusal : site_.answer(request);
  }

  HttpResponse call(const std::string& name, const json& fields) {
    json request{{"revision", 1}, {"time", 0},      {"width", 64}, {"height", 36},
                 {"samples", 4},  {"lane", "test"}, {"serial", 1}};
    request.update(fields);
    return send("POST", root_ + "api/" + name, {}, request.dump());
  }

  test::ScratchFolder folder_;
  History history_{
      folder_.write("it's.yaml", "center: [0, 1]\nvideo: {size: 64x36}\nkeyframes: [{time: 9, zoom: 1e30}]"),
      {}};
  Api api_{history_, 2};
  Site site_{api_, 8000};
  std::string root_ = site_.url().substr(std::string_view("http://127.0.0.1:8000").size());
};

TEST_F(Served, OnlyToItsOwnPage) {
  EXPECT_THAT(send("GET", root_, {}).body, HasSubstr("<canvas"));
  EXPECT_THAT(send("GET", root_, {}).headers["Content-Security-Policy"], HasSubstr("default-src 'self'"));
  EXPECT_EQ(send("GET", root_, {{"Host", "localhost:8000"}, {"Origin", "http://localhost:8000"}}).status,
            200);
  for (const char* host : {"other.example:8000", "127.0.0.1:8001", "127.0.0.1.other.example:8000", ""})
    EXPECT_EQ(send("GET", root_, {{"Host", host}}).status, 403) << host;
  for (const char* origin : {"http://other.example", "http://127.0.0.1:8001", "null"})
    EXPECT_EQ(send("POST", root_ + "api/status", {{"Origin", origin}}, "{}").status, 403) << origin;

  const std::string otherUrl = Site(api_, 8000).url();
  for (const std::string& path : {std::string("/"), otherUrl.substr(otherUrl.size() - root_.size())})
    EXPECT_EQ(send("GET", path, {}).status, 403) << path;
  EXPECT_EQ(send("GET", root_ + "../it's.yaml", {}).status, 404);
}

TEST_F(Served, WithinLimits) {
  const std::string status = root_ + "api/status";
  EXPECT_EQ(send("POST", status, {{"Content-Length", "9000000"}}).status, 413);
  EXPECT_EQ(send("POST", status, {{"Transfer-Encoding", "chunked"}}).status, 411);
  EXPECT_EQ(send("POST", status, {}, std::string(100'000, '[')).status, 400);
  for (const char* fields : {R"({"width": 4097})", R"({"width": 4000, "height": 4000})", R"({"height": 0})",
                             R"({"samples": 1e30})", R"({"time": -1})", R"({"revision": 99})",
                             R"({"width": "wide"})", R"({"changes": {"zoom": ["deep"]}})"})
    EXPECT_EQ(call("picture", json::parse(fields)).status, 400) << fields;
}

TEST_F(Served, WithNoFileNamedByAViewOrASave) {
  const std::string palette = folder_.write("colors.map", "0 0 0\n255 255 255\n").string();
  EXPECT_EQ(call("picture", {{"changes", {{"color.palette", {palette}}}}}).status, 400);
  const json look{{"kind", "look"}, {"name", "color.palette"}, {"value", palette}, {"time", 0}};
  EXPECT_EQ(call("edit", {{"edit", look}}).status, 400);
  EXPECT_EQ(call("save", {{"file", "other.yaml"}}).status, 200);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder_.path()), {}), 2);
}

TEST_F(Served, WithTheMoviesOwnPicture) {
  Renderer renderer(history_.get(1)->timeline());
  EXPECT_TRUE(call("picture", {{"time", 7}}).body == encodePng(renderer.at(7)));
  EXPECT_FALSE(call("picture", {{"time", 7}, {"changes", {{"rotation", {"9"}}}}}).body ==
               encodePng(renderer.at(7)));
}

TEST_F(Served, WithTheFilesNameQuotedForAShell) {
  const std::string argument = json::parse(call("status", json::object()).body)["argument"];
  EXPECT_EQ(std::system(("test -f " + argument).c_str()), 0) << argument;
}

}  // namespace
}  // namespace mandelreel::explore
