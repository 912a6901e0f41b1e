#include <gmock/gmock.h>

#include "core/files.h"
#include "explore/edits.h"
#include "explore/look_edits.h"
#include "explore/opening.h"
#include "explore/painter.h"
#include "explore/rewrite.h"
#include "media/pictures.h"
#include "scene/look_files.h"
#include "support/scratch_folder.h"

namespace mandelreel::explore {
namespace {

Revision revisionOf(const std::string& text) { return Revision(parseScene(text)); }

TEST(Rewriting, ChangesOnlyTheLinesThatWereEdited) {
  const std::string head =
      "# Mine\ntitle: 'A # b'   # quoted\n\ncolor: { relief: 0.5 ,  offset: 0.1 }  # flow\nkeyframes:\n";
  const std::string first = "  # the valley\n  - time: 5   # soon\n    zoom: 10\n",
                    second = "  - {time: 9, zoom: 99}  # last\n";
  const Revision scene = revisionOf(head + first + second);
  EXPECT_EQ(moveKey(scene, 1, 12).scene().text, head + first + "  - {time: 12, zoom: 99}  # last\n");
  EXPECT_EQ(easeKey(scene, 0, "in").scene().text, head + first + "    ease: in\n" + second);
  EXPECT_EQ(deleteKey(scene, 1).scene().text, head + first);
  EXPECT_THAT(setValue(scene, "color.relief", "1", 0).scene().text,
              ::testing::HasSubstr("\ncolor: { relief: 1 ,  offset: 0.1 }  # flow\n"));
}

TEST(Rewriting, KeepsEveryCommentOfTheShippedScenes) {
  for (const auto& file : std::filesystem::recursive_directory_iterator(MANDELREEL_SOURCE_DIR "/scenes")) {
    if (file.path().extension() != ".yaml") continue;
    const std::string text = readFile(file.path(), 1 << 24);
    YamlNode root = treeOf(text);
    put(root, "video.crf", {"7"});
    put(keyframeAt(root, 9999, "power"), "power", {"3"});
    const std::string rewritten = rewriteYaml(text, root);
    EXPECT_TRUE(sameYaml(treeOf(rewritten), root)) << file.path();
    EXPECT_EQ(std::ranges::count(rewritten, '#'), std::ranges::count(text, '#')) << file.path();
  }
}

TEST(LookEdits, EveryLookIsWrittenOutWithTheSameColours) {
  for (const std::string& look : builtInLookNames()) {
    const Revision scene = revisionOf("video: {size: 32x18}\niterations: 50\ncolor: {look: " + look + "}\n");
    const Words layers = scene.scene().layerNames();
    if (layers.empty()) continue;
    const Revision written = moveLayer(scene, layers.front(), 0);
    EXPECT_THAT(written.scene().text, ::testing::Not(::testing::HasSubstr("look:")));
    EXPECT_TRUE(encodePng(Renderer(written.timeline()).at(0)) == encodePng(Renderer(scene.timeline()).at(0)))
        << look;
    EXPECT_EQ(removeLayer(scene, layers.back()).scene().layerNames(),
              Words(layers.begin(), layers.end() - 1));
  }
}

TEST(Retiming, MovesKeysAndCaptionsAlike) {
  const Revision scene = revisionOf(
      "overlay: {text: [{text: Hi, start: 4, end: 8}]}\nkeyframes: [{time: 2, zoom: 9}, {time: '0:10', zoom: "
      "99}]");
  EXPECT_EQ(retime(scene, 5).scene().canonical(),
            parseScene("overlay: {text: [{text: Hi, start: 2, end: 4}]}\nkeyframes: [{time: 1, zoom: 9}, "
                       "{time: 5, zoom: 99}]")
                .canonical());
  EXPECT_EQ(endAt(scene, 3).timeline()->duration(), 3);
}

TEST(Opening, WritesOnlyNewFilesBesideTheScene) {
  const test::ScratchFolder folder;
  std::filesystem::create_directory(folder / "inner");
  const Revision scene(parseScene("zoom: 2\n", folder / "inner/a.yaml"));
  folder.write("inner/sea.map", "older");
  const Opened opened = openFile(scene, "../sea.map", "0 0 0\n0 0 255\n", 0);
  EXPECT_THAT(opened.scene.scene().text, ::testing::HasSubstr("palette: sea-2.map"));
  EXPECT_EQ(readFile(folder / "inner/sea.map", 99), "older");
  for (const char* name : {"song.mp3", "film.mp4", "picture.png", "run.sh"})
    EXPECT_THROW(openFile(scene, name, "not what its name says", 0), InputError) << name;
  EXPECT_EQ(std::distance(std::filesystem::recursive_directory_iterator(folder.path()), {}), 3);
}

TEST(Painting, FromKeptSamplesEqualsPaintingAfresh) {
  const Revision scene =
      revisionOf("center: [0, 1]\nzoom: 1e30\nvideo: {size: 64x36}\ncolor: {look: default}\n");
  Jobs jobs;
  Painter painter;
  const auto pictureOf = [&](Painter& by, const Revision& dressed, bool servesEveryLook) {
    Viewpoint seen{std::make_shared<Revision>(dressed), 0, {}, "", {}, servesEveryLook};
    return by.paint(seen, {64, 36}, 1, jobs.begin("test", 1)).image;
  };
  pictureOf(painter, scene, true);
  for (const char* look : {"silk", "gold"}) {
    const Revision dressed = scene.with(dressedIn(scene, look));
    Painter fresh;
    const Image kept = pictureOf(painter, dressed, false), drawn = pictureOf(fresh, dressed, false);
    double error = 0;
    for (int y = 0; y < 36; ++y) {
      for (int x = 0; x < 64; ++x) error += std::abs(kept.row(0, y)[x] - drawn.row(0, y)[x]);
    }
    EXPECT_LT(error / (64 * 36), 0.002) << look;
  }
}

}  // namespace
}  // namespace mandelreel::explore
