#include <gmock/gmock.h>

#include "core/files.h"
#include "schedule/corrections.h"
#include "schedule/render_job.h"
#include "support/ffmpeg.h"
#include "support/scratch_folder.h"

namespace mandelreel::test::editions {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class Editions : public testing::Test {
 protected:
  Movie movieOf(const std::string& scene) const {
    return loadMovie(folder.write("scene.yaml", scene),
                     {"video.size=96x54", "video.duration=4", "video.fps=2"});
  }
  std::vector<std::string> correctionsOf(const std::string& scene, const char* output = "%d.png",
                                         int edition = 1) const {
    const Movie movie = movieOf(scene);
    return correctionsSince(edition, movie, MovieFormat(movie.video(), output));
  }
  /// Leaves some frames of `scene` in a work folder, and returns its manifest's path.
  std::filesystem::path begin(const std::string& scene) const {
    RenderJob job(movieOf(scene), output);
    job.renderPart({1, 2});
    return job.work().path() / "manifest.json";
  }
  static void setEdition(const std::filesystem::path& manifest, int edition) {
    std::string text = readFile(manifest, 1 << 20);
    const std::string ours = "\"edition\": " + std::to_string(kEdition);
    std::ofstream(manifest) << text.replace(text.find(ours), ours.size(),
                                            "\"edition\": " + std::to_string(edition));
  }

  ScratchFolder folder;
  std::filesystem::path output = folder / "a.mp4";
};

TEST_F(Editions, ACorrectionIsNamedOnlyWhereItShows) {
  folder.write("plain.map", "255 0 0\n0 255 0\n");
  folder.write("pasted.map", "255 0 0\n0\u00a0255 0\n");
  const std::string sound = "ffmpeg -v error -nostdin -f lavfi -i color=s=16x16:d=1 -itsoffset ";
  for (const char* start : {"0", "0.5"})
    outputOf(sound + start + " -f lavfi -i sine=d=0.5 -c:v ffv1 -c:a flac " + (folder / start).string() +
             ".mkv");
  struct Case {
    std::string word, common, touched, untouched;
  };
  const std::string bulb = "fractal: mandelbulb\n", quick = "iterations: 50\n";
  const std::string cut = "keyframes: [{time: 2, zoom: 1e6, ease: hold}]\n";
  for (const auto& [word, common, touched, untouched] : std::vector<Case>{
           {"corner", quick + "keyframes: [{time: 2, center: [0, 1], zoom: 4}",
            ", {time: 4, center: [0.2, 1], zoom: 16}]", "]"},
           {"overhead", bulb + "camera: {position: [2, 0, 3]}\nkeyframes: [{time: 4, camera: {position: ",
            "[-2, 0, 3]}}]", "[2, 2, 1]}}]"},
           {"cuts", quick + cut, "", "color: {period: 9}"},
           {"doubles", "fractal: julia\niterations: 20000\n", "c: [0.2500005, 0]", "c: [-1, 0]"},
           {"relief", quick, "keyframes: [{time: 1, color: {relief: 3}}]", "color: {relief: 2}"},
           {"exposure", "color: {exposure: 2}\n", bulb, quick},
           {"millions", "center: [0.250000000002, 0]\nzoom: 1e20\niterations: 4000000\n", "",
            "color: {period: 9}"},
           {"sparkles", bulb, "power: 1.7", "power: 2"},
           {"cracks", "center: [-0.75, 0.0005]\nzoom: 4e5\n", "", "iterations: 5000"},
           {"captions", quick, "overlay: {text: Hello}", "overlay: {readout: true}"},
           {"fisheye", bulb + "camera: {projection: fisheye}\n", "overlay: {readout: true}", ""},
           {"no-break", quick, "color: {palette: pasted.map}", "color: {palette: plain.map}"},
           {"late", quick + "rotation: =bass\n", "video: {audio: 0.5.mkv}", "video: {audio: 0.mkv}"},
           {"late", quick + "video: {audio: 0.5.mkv}\n", "rotation: =bass", ""}}) {
    SCOPED_TRACE(common + touched);
    EXPECT_THAT(correctionsOf(common + touched), ElementsAre(HasSubstr(word)));
    EXPECT_THAT(correctionsOf(common + touched, "%d.png", kEdition), IsEmpty());
    EXPECT_THAT(correctionsOf(common + untouched), IsEmpty());
  }
  EXPECT_THAT(correctionsOf(bulb, "%d.exr"), ElementsAre(HasSubstr("Z channel")));
  EXPECT_THAT(correctionsOf("keyframes: [{time: 4, center: [0, 1], zoom: 1e4}]"), IsEmpty());
}

constexpr const char* kCaptioned = "iterations: 20\noverlay: {text: Hello}";

TEST_F(Editions, OnlyWorkOfAnotherEditionIsWarnedOf) {
  for (const int edition : {kEdition, kEdition + 1, 1}) {
    std::filesystem::remove_all(folder / "a.mp4.work");
    setEdition(begin(kCaptioned), edition);
    const std::vector<std::string> warnings = RenderJob(movieOf(kCaptioned), output).warnings();
    if (edition == kEdition) {
      EXPECT_THAT(warnings, IsEmpty());
    } else {
      EXPECT_THAT(warnings, ElementsAre(HasSubstr(edition == 1 ? "captions" : "newer")));
    }
  }
}

TEST_F(Editions, AnOldFolderWithoutFramesBecomesOurs) {
  const RenderJob job(movieOf(kCaptioned), output);
  job.prepareForParts();
  setEdition(job.work().path() / "manifest.json", 1);
  begin(kCaptioned);
  EXPECT_THAT(job.warnings(), IsEmpty());
}

TEST_F(Editions, RestartSparesOtherScenesAndRunningRenders) {
  const std::filesystem::path other = begin("iterations: 20"), own = begin(kCaptioned);
  const RenderJob restart(movieOf(kCaptioned), output, std::nullopt, {}, KeptFrames::Discard);
  {
    WorkFolder running(output, own.parent_path().filename());
    running.claim({}, Part{2, 2});
    EXPECT_THROW(restart.prepareForParts(), Error);
    EXPECT_TRUE(restart.work().holdsFrames());
  }
  restart.prepareForParts();
  EXPECT_FALSE(restart.work().holdsFrames());
  EXPECT_TRUE(WorkFolder(output, other.parent_path().filename()).holdsFrames());
}

}  // namespace
}  // namespace mandelreel::test::editions
