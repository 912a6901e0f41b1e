#include <gmock/gmock.h>

#include "core/files.h"
#include "scene/examples.h"
#include "scene/limits.h"
#include "scene/manual.h"
#include "scene/scene.h"
#include "scene/spellings.h"
#include "scene/tracks.h"
#include "support/scratch_folder.h"

namespace mandelreel {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

using Overrides = std::vector<std::string>;

std::string meaningOf(std::string_view text, const Overrides& overrides = {}) {
  return parseScene(text, "scene.yaml", overrides).canonical();
}

std::string errorOf(std::string_view text, const Overrides& overrides = {}) {
  try {
    parseScene(text, "scene.yaml", overrides);
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

std::string repeated(std::string_view piece, size_t count) {
  std::string text;
  for (size_t i = 0; i < count; ++i) text += piece;
  return text;
}

TEST(Reading, AnEmptySceneHasTheDefaults) {
  const Scene scene = parseScene("# nothing\n");
  EXPECT_EQ(scene.video.size, (Size{1280, 720}));
  EXPECT_EQ(scene.video.fps.perSecond(), 30);
  EXPECT_EQ(scene.samples, 4);
  EXPECT_FALSE(scene.duration);
  EXPECT_EQ(scene.palettes.size(), 1U);
  EXPECT_EQ(parseScene("fractal: mandelbulb\ncamera: {projection: equirect}").video.size, (Size{2048, 1024}));
}

TEST(Reading, WritingOutADefaultChangesNothing) {
  for (const Parameter* row : parameters()) {
    if (row->fallback.empty() || row->name == "fractal") continue;
    const char* base = (row->scope & kJuliaPlane) != 0  ? "fractal: julia"
                       : (row->scope & kJuliabulb) != 0 ? "fractal: juliabulb"
                                                        : "fractal: mandelbulb";
    EXPECT_EQ(meaningOf(base, {std::string(row->name) + "=" + std::string(row->fallback)}), meaningOf(base))
        << row->name;
  }
}

TEST(Reading, ReadsTheVideoSection) {
  const Scene scene = parseScene(
      "title: 100% “é”\nvideo: {size: [161, 93], fps: 29.97, duration: 1:30, codec: HEVC, crf: 0, bit_depth: "
      "10,\n"
      "  options: {x265-params: 'aq-mode=3'}, audio: {file: a b.mp3, offset: -0:02, fade: 500ms}}\n"
      "overlay: {font: f.ttf}\ncolor: {palette: 'p/x.ugr#Blue #2'}",
      "films/scene.yaml");
  EXPECT_EQ(scene.title, "100% “é”");
  EXPECT_EQ(scene.video.size, (Size{161, 93}));
  EXPECT_EQ(scene.video.fps.numerator, 30000);
  EXPECT_EQ(scene.video.fps.denominator, 1001);
  EXPECT_EQ(scene.duration, 90);
  EXPECT_EQ(scene.video.codec, "hevc");
  EXPECT_EQ(scene.video.options.at("x265-params"), "aq-mode=3");
  const AudioSettings audio = scene.video.audio.value_or(AudioSettings());
  EXPECT_EQ(audio.offset, -2);
  EXPECT_EQ(audio.fade, 0.5);
  EXPECT_EQ(scene.palettes[0].name, "Blue #2");
  EXPECT_EQ(scene.video.where.at("video.size").line, 2);
  EXPECT_THAT(scene.inputFiles(), ElementsAre("films/p/x.ugr", "films/f.ttf", "films/a b.mp3"));
}

TEST(Reading, ReadsEachFormOfPalette) {
  const auto palette = [](const std::string& text) {
    return parseScene("color:\n  palette: " + text).palettes.at(0);
  };
  EXPECT_EQ(palette("Fire").name, "fire");
  EXPECT_THAT(palette("['#f00', white, [0, 0, 255]]").colors,
              ElementsAre(Rgb{1, 0, 0}, Rgb{1, 1, 1}, Rgb{0, 0, 1}));
  EXPECT_THAT(palette("[[0.1, red], {position: 0.7, color: blue}]").positions, ElementsAre(0.1, 0.7));
  const PaletteSource cosine = palette("{cosine: {a: 0.6, b: 0.4, c: 1, d: [0.9, 0.3, 0.2]}}");
  EXPECT_THAT(cosine.cosine,
              ElementsAre(Vec3{0.6, 0.6, 0.6}, Vec3{0.4, 0.4, 0.4}, Vec3{1, 1, 1}, Vec3{0.9, 0.3, 0.2}));
}

TEST(Reading, SpellingsOfOneSceneMeanTheSame) {
  const std::pair<const char*, const char*> cases[] = {
      {"\xef\xbb\xbfzoom: 2\r\nrotation: 3\r\n", "rotation: 3\nzoom: 2"},
      {"# caf\xe9\n---\nzoom: 2\n...\n", "zoom: 2"},
      {"{\n\t\"zoom\": 2\n}", "zoom: 2"},
      {"Fractal: Burning Ship\nColour: {Light-Angle: 30°}",
       "fractal: burning_ship\ncolor: {light_angle: 30}"},
      {"color.mode: bands\ncolor: {offset: 1}", "color: {mode: bands, offset: 1}"},
      {"centre: \u22120.8 + 1.5e-3i", "center: [-0.8, 0.0015]"},
      {"center: -i", "center: [0, -1]"},
      {"center: 1e-3-2e+0j", "center: [0.001, -2]"},
      {"center: (0.25, 1)", "center: [0.25, 1]"},
      {"center: [0,1]", "center: [0, 1]"},
      {"center:\n- 0.1234567890123456789012\n  34\n- \"0.12345678901234567890\\\n  1\"",
       "center: [0.123456789012345678901234, 0.123456789012345678901]"},
      {"video:\n\u00a0\u00a0fps:\u00a0010\u00a0# ten\ncenter: [1,\u00a02]",
       "video: {fps: 10}\ncenter: [1, 2]"},
      {"iterations: 1e3\nzoom: 1_000", "iterations: 1000\nzoom: 1000"},
      {"radius: 0.5", "zoom: 4"},
      {"bounds: [-2, 2, 0, 1]\nvideo: {size: 200x100}",
       "center: [0, 0.5]\nzoom: 2\nvideo: {size: [200, 100]}"},
      {"bounds: [0, 1, -1, 1]", "center: [0.5, 0]\nzoom: 2"},
      {"video: {size: 4K, fps: 60000/2002}", "video: {size: 3840×2160, fps: 29.97}"},
      {"quality: {reuse: false}\nflip: Yes", "quality: {reuse: off}\nflip: true"},
      {"x-view: &v {zoom: 2, rotation: 5}\nkeyframes: [{<<: *v, time: 1, rotation: 6}, {rotation: 7, <<: "
       "[*v], time: 2}]",
       "keyframes: [{time: 1, zoom: 2, rotation: 6}, {time: 2, zoom: 2, rotation: 7}]"},
      {"keyframes: [{time: 1m, color: {palette: b}}, {time: 0:30, color: {palette: a}}]",
       "keyframes: [{time: 30s, color: {palette: a}}, {time: 60, color: {palette: b}}]"},
      {"zoom: 9\nkeyframes: [{time: 0, zoom: 2, ease: in}]", "zoom: 2"},
      {"title: Other\nrotation: '= SIN (t)'", "rotation: =sin(t)"},
  };
  for (const auto& [typed, clean] : cases) {
    ASSERT_EQ(errorOf(typed), "no error");
    EXPECT_EQ(meaningOf(typed), meaningOf(clean)) << typed;
  }
}

TEST(Reading, EveryChangeOfThePictureChangesTheCanonicalText) {
  const char* base = "center: [0.1000000000000000000000000000001, 0]\nkeyframes: [{time: 1, zoom: 2}]";
  for (const char* change :
       {"center.0=0.1000000000000000000000000000002", "keyframes.0.ease=in", "keyframes.0.ease_time=0.1",
        "keyframes.0.path=fly", "keyframes.0.time=2", "video.duration=3", "video.crf=1", "video.options.a=b",
        "video.audio=a.wav", "quality.samples=2", "overlay.text=a", "color.palette=[red]",
        "color.inside=palette", "rotation==t", "video.loop=true"}) {
    const Overrides overrides{"video.duration=2", change};
    EXPECT_NE(meaningOf(base, overrides), meaningOf(base, {"video.duration=2"})) << change;
  }
}

TEST(Reading, ErrorsNameThePlaceAndTheCause) {
  const std::tuple<const char*, const char*, const char*> cases[] = {
      {"zoom: 2\niteratons: 5", "2:1", "did you mean 'iterations'"},
      {"fps: 30", "1:1", "did you mean 'video.fps'"},
      {"pallete: fire", "1:1", "did you mean 'color.palette'"},
      {"video:\n  zoom: 2", "2:3", "indent it less"},
      {"fractal: mandlebrot", "1:10", "did you mean 'mandelbrot'"},
      {"zoom: 2\nZoom: 3", "2:1", "duplicate key 'Zoom', which is on line 1"},
      {"color: {mode: ramp}\ncolor.mode: ramp", "2:1", "duplicate"},
      {"zoom: 2\nradius: 3", "2:1", "both set the view"},
      {"zoom: 12abc", "1:7", "zoom: expected a number"},
      {"zoom: 0", "1:7", "from 1e-9 to 1e1000000"},
      {"zoom: 2e1000000", "1:7", "from 1e-9 to 1e1000000"},
      {"zoom: 1,5", "1:7", "comma"},
      {"center: [-0,75, 0,1]", "1:10", "decimal comma"},
      {"center: [-0,75]", "1:10", "decimal comma"},
      {"center: 0,5", "1:9", "comma"},
      {"keyframes: [{time: 1,5, zoom: 2}]", "1:22", "comma"},
      {"rotation: =1,5*t", "1:11", "comma"},
      {"color:\n  inside: #ff0000\nzoom: 2", "2:11", "needs quotes: \"#ff0000\""},
      {"color:\n  palette: [#ff0000, #00ff00]\nzoom: 2", "2:13", "needs quotes"},
      {"color:\n  palette:\n  - red\n  - #00ff00", "4:5", "needs quotes"},
      {"video:\n\tfps: 30", "2:1", "tab"},
      {"zoom:2\nrotation: 3", "1:5", "space"},
      {"zoom: 2\nrotation:3", "2:1", "space"},
      {"title: \"open\nzoom: 2\n", "1:8", "quote"},
      {"rotation: .nan", "1:11", "rotation: expected a number"},
      {"power: 1", "1:8", "above 1, at most 64"},
      {"iterations: 1.5", "1:13", "a whole number or 'auto'"},
      {"bounds: [1, 0, 0, 1]", "1:9", "xmin, xmax"},
      {"method: inverse", "1:9", "only Julia sets"},
      {"keyframes:\n- {time: 1, zoom: 2}\n- {time: 1s, radius: 3}", "3:22", "at time 1, here and on line 2"},
      {"keyframes:\n- {time: 0, zoom: 2}\n- {time: 0, zoom: 3}", "3:19", "at time 0"},
      {"keyframes:\n- {time: 1, video: {size: 4k}}", "2:21", "video.size cannot be keyed"},
      {"keyframes:\n- {zoom: 2}", "2:3", "no time"},
      {"keyframes:\n- {time: -1}", "2:10", "out of range"},
      {"keyframes:\n- {time: 1:75}", "2:10", "expected a time"},
      {"keyframes:\n- {time: 1, zoom: =t}", "2:19", "top level"},
      {"zoom: =1+t\nkeyframes:\n- {time: 1, zoom: 2}", "3:19", "formula or keys"},
      {"rotation: \"=sinn(t)\"", "1:11", "unknown name 'sinn'; did you mean 'sin'"},
      {"rotation: =2t", "1:11", "operator is missing"},
      {"rotation: =t=2", "1:11", "=="},
      {"rotation: =bass", "1:11", "no video.audio"},
      {"video: {loop: true}\nkeyframes: [{time: 2, rotation: 90}]", "2:33", "multiple of 360"},
      {"video: {size: 900000x900000}", "1:15", "too large"},
      {"video: {duration: 1e6}", "1:19", "frames; the limit is"},
      {"overlay: {text: [{text: a, start: 2, end: 1}]}", "1:43", "after its start"},
      {"color: {palette: [[0.5, red], [0.2, blue]]}", "1:31", "must rise"},
      {"fractal: mandelbulb\ncamera: {fov: 200}", "2:15", "under 180"},
      {"version: 2\nwarp: 9", "1:10", "update Mandelreel"},
      {"zoom: 2\n---\nzoom: 3", "2:1", "second YAML document"},
      {",", "1:1", "stray"},
      {"- 1", "1:1", "key: value"},
      {"keyframes: &k [*k]", "1:16", "its own anchor"},
      {"```yaml\nzoom: 2\n```", "1:1", "Markdown"},
      {"zoom: 2\x04", "1:8", "control character"},
  };
  for (const auto& [text, place, cause] : cases) {
    EXPECT_THAT(errorOf(text), AllOf(StartsWith(std::string("scene.yaml:") + place + ": "), HasSubstr(cause)))
        << text;
  }
}

TEST(Reading, ReportsAllErrorsInOrderWithTheirLines) {
  EXPECT_THAT(
      errorOf("keyframes: [{time: x}]\npower: 0\nzom: 2"),
      ContainsRegex(
          "^scene.yaml:1:.*1 \\| keyframes.*scene.yaml:2:.*2 \\| power: 0.*scene.yaml:3:.*3 \\| zom: 2$"));
}

TEST(Reading, WarnsOfValuesWithNoEffect) {
  EXPECT_THAT(parseScene("c: [0, 1]").warnings,
              ElementsAre("scene.yaml:1:1: c has no effect on a mandelbrot"));
}

TEST(Reading, WarnsWhenLettersRestOnAGuessedCodePage) {
  EXPECT_THAT(parseScene("zoom: 2\ntitle: Caf\xe9").warnings,
              ElementsAre(AllOf(StartsWith("scene.yaml:2:8: "), HasSubstr("Windows-1252: 'Café'"))));
  for (const char* certain : {"# caf\xe9\ntitle: Tea", "# caf\xe9\ntitle: Café", R"(title: "Caf\u00e9")"})
    EXPECT_THAT(parseScene(certain).warnings, ElementsAre()) << certain;
}

TEST(Reading, WarnsOfAnEmptyFile) {
  const test::ScratchFolder folder;
  EXPECT_THAT(loadScene(folder.write("a.yaml", "\n")).warnings, ElementsAre(HasSubstr("is empty")));
  EXPECT_THAT(loadScene(folder.write("b.yaml", "\n"), {"zoom=2"}).warnings, ElementsAre());
}

TEST(Reading, RefusesWhatIsPastALimit) {
  std::string aliases = "title: [&a0 [x, x]";
  for (int i = 0; i < 25; ++i) {
    const std::string last = "*a" + std::to_string(i);
    aliases += ", &a" + std::to_string(i + 1) + " [" + repeated(last + ", ", 4) + "]";
  }
  EXPECT_THAT(errorOf(aliases + "]"), HasSubstr("repeat too much"));
  EXPECT_THAT(errorOf("title: " + repeated("[", 100'000)), HasSubstr("nested too deep"));
  EXPECT_THAT(errorOf("title:\n" + repeated("- ", 100)), HasSubstr("nested too deep"));
  EXPECT_THAT(errorOf("keyframes:\n" + repeated("- time: 1\n", limits::kKeyframes + 1)),
              HasSubstr("too many keyframes"));
  EXPECT_THAT(errorOf("title: [" + std::string(limits::kValues, ',')), HasSubstr("too many values"));
  EXPECT_THAT(errorOf("center: [1e-2000000, 0]"), HasSubstr("too many digits"));
  EXPECT_THAT(errorOf("title: [\n" + repeated(" 1234567890\n", limits::kPlaces / 9)),
              HasSubstr("too many digits"));
  EXPECT_THAT(errorOf("center: [1e99999999, 0]"), HasSubstr("from -1e9 to 1e9"));
  EXPECT_THAT(errorOf(std::string(limits::kFileBytes + 1, ' ')), HasSubstr("32 MiB"));
  EXPECT_EQ(errorOf("zoom: 1e1000000"), "no error");
}

TEST(Overrides, ChangeAddAndRemoveValues) {
  EXPECT_EQ(meaningOf("Colour: {mode: ramp}\nradius: 3\nrotation: 5\nvideo: {audio: a.wav}\nkeyframes: "
                      "[{time: 1, zoom: 2}]",
                      {"color.inside=#f00", "zoom=4", "rotation=", "keyframes[0].zoom=8",
                       "keyframes.1={time: 2, zoom: 9}", "video.audio.fade=1"}),
            meaningOf("color: {mode: ramp, inside: red}\nzoom: 4\nvideo: {audio: {file: a.wav, fade: 1}}\n"
                      "keyframes: [{time: 1, zoom: 8}, {time: 2, zoom: 9}]"));
}

TEST(Overrides, ErrorsNameTheOverride) {
  EXPECT_THAT(errorOf("", {"video.fsp=3"}),
              AllOf(StartsWith("--set video.fsp=3: "), HasSubstr("did you mean 'fps'")));
  EXPECT_THAT(errorOf("", {"zom="}), HasSubstr("did you mean 'zoom'"));
  EXPECT_THAT(errorOf("", {"zoom"}), HasSubstr("key=value"));
  EXPECT_THAT(errorOf("keyframes: []", {"keyframes.3.zoom=1"}), HasSubstr("number of an item"));
}

TEST(Overrides, TheTextReadsBackAsTheSameScene) {
  const std::string text =
      "# kept\ntitle: \"a: 'b' \\\"#c\\\"\\n\\\\ é\"\noverlay: {text: [{text: 'null', end: 0:02}]}\n";
  EXPECT_EQ(parseScene(text).text, text);
  const Scene scene = parseScene(text, "scene.yaml", {"center=[-0." + repeated("7", 200) + ", '=t']"});
  EXPECT_EQ(meaningOf(scene.text), scene.canonical());
  EXPECT_EQ(parseScene(scene.text).title, "a: 'b' \"#c\"\n\\ é");
}

TEST(Overrides, FindAFileInTheCurrentFolder) {
  const test::ScratchFolder folder;
  const auto file = std::filesystem::canonical(folder.write("here.map", ""));
  const std::string relative = std::filesystem::relative(file).string();
  const Scene scene = parseScene("", folder / "no/such/folder/scene.yaml", {"color.palette=" + relative});
  EXPECT_TRUE(std::filesystem::equivalent(scene.palettes[0].file, file));
}

TEST(Spellings, Times) {
  for (const char* text :
       {"90", "90s", "90 sec", "1:30", "0:01:30", "1m30s", "1.5min", "90000ms", "0.025h"}) {
    EXPECT_EQ(readTime(text), 90) << text;
  }
  for (const char* text : {"", "s", "1:60", "1.5:00", "1:2:3:4", "30s1m", "1m30", "5 days", "1:"})
    EXPECT_FALSE(readTime(text)) << text;
}

TEST(Manual, TheReferencePageIsCurrent) {
  EXPECT_EQ(readFile(MANDELREEL_SOURCE_DIR "/docs/reference.md", 1 << 20), referencePage())
      << "run: build/mandelreel schema --markdown > docs/reference.md";
}

TEST(Manual, TheSchemaIsCurrent) {
  EXPECT_TRUE(readFile(MANDELREEL_SOURCE_DIR "/docs/scene.schema.json", 1 << 20) == sceneSchema())
      << "run: build/mandelreel schema > docs/scene.schema.json";
}

TEST(Manual, EverySceneInTheGuideIsValid) {
  const std::string guide = readFile(MANDELREEL_SOURCE_DIR "/docs/scenes.md", 1 << 20), fence = "```yaml\n";
  int scenes = 0;
  for (size_t at = 0; (at = guide.find(fence, at)) != std::string::npos; ++scenes) {
    at += fence.size();
    EXPECT_EQ(errorOf(guide.substr(at, guide.find("```", at) - at)), "no error");
  }
  EXPECT_GT(scenes, 0);
}

TEST(Manual, EveryExampleIsAValidSceneThatStandsAlone) {
  EXPECT_FALSE(exampleScenes().empty());
  for (const EmbeddedFile& example : exampleScenes()) {
    const Scene scene = parseScene(example.text, example.name);
    EXPECT_THAT(scene.warnings, ElementsAre());
    EXPECT_THAT(scene.inputFiles(), ElementsAre()) << example.name;
  }
}

}  // namespace
}  // namespace mandelreel
