#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "core/files.h"
#include "core/text.h"
#include "support/running_program.h"
#include "support/scratch_folder.h"

namespace mandelreel::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class SceneCommands : public testing::Test {
 protected:
  std::string outputOf(const std::vector<std::string>& words, int status = 0) const {
    const Outcome outcome = RunningProgram(folder.path(), words).wait();
    EXPECT_EQ(outcome.status, status) << outcome.output;
    return outcome.output;
  }

  std::vector<nlohmann::json> planOf(std::vector<std::string> words) const {
    words.insert(words.begin(), "plan");
    const std::string output = outputOf(words);
    std::vector<nlohmann::json> frames;
    for (const std::string_view line : split(output, '\n')) {
      if (line.starts_with('{')) frames.push_back(nlohmann::json::parse(line));
    }
    return frames;
  }

  ScratchFolder folder;
};

TEST_F(SceneCommands, CheckAndPlanAgreeOnWhereTheNumberTypeChanges) {
  folder.write("dive.yaml", "center: [0, 1]\nvideo: {fps: 10}\nkeyframes: [{time: 30, zoom: 1e400}]");
  const std::string report = outputOf({"check", "dive.yaml"});
  EXPECT_THAT(report,
              AllOf(HasSubstr("30 s, 300 frames"), HasSubstr("1 to 1e400"), Not(HasSubstr("very slow"))));

  const std::vector<nlohmann::json> frames = planOf({"dive.yaml"});
  ASSERT_EQ(frames.size(), 300U);
  std::vector<std::string> types;
  for (size_t first = 0, last = 0; first < frames.size(); first = ++last) {
    types.push_back(frames[first]["number_type"]);
    while (last + 1 < frames.size() && frames[last + 1]["number_type"] == types.back()) ++last;
    EXPECT_THAT(report,
                testing::ContainsRegex("  " + types.back() + " from [0-9.]+ s .frames " +
                                       std::to_string(first) + " to " + std::to_string(last) + "\\)"));
  }
  EXPECT_THAT(types, testing::IsSupersetOf({"double", "perturbation", "scaled perturbation"}));
}

TEST_F(SceneCommands, CheckGoesOnPastABadSceneAndWarnsOfMissingDigits) {
  folder.write("bad.yaml", "zom: 2");
  folder.write("coarse.yaml", "center: [-0.743643887, 0.131825904]\nzoom: 1e30");
  EXPECT_THAT(outputOf({"check", "bad.yaml", "gone.yaml", "coarse.yaml"}, 2),
              AllOf(HasSubstr("bad.yaml:1:1: unknown key"), HasSubstr("gone.yaml: "),
                    HasSubstr("coarse.yaml: ok"), HasSubstr("too few digits")));
}

TEST_F(SceneCommands, EveryShippedSceneChecksWithoutAWarning) {
  std::vector<std::string> words{"check"};
  for (const auto& entry : std::filesystem::recursive_directory_iterator(MANDELREEL_SOURCE_DIR "/scenes")) {
    if (entry.path().extension() == ".yaml") words.push_back(entry.path());
  }
  EXPECT_THAT(outputOf(words), Not(HasSubstr("warning:")));
}

TEST_F(SceneCommands, NewWritesAnExampleAndNeverReplacesAFile) {
  EXPECT_THAT(outputOf({"new", "--list"}), testing::ContainsRegex("starter +My first dive"));
  outputOf({"new", "films/mine"});
  EXPECT_EQ(readFile(folder / "films/mine.yaml", 1 << 20),
            readFile(MANDELREEL_SOURCE_DIR "/scenes/starter.yaml", 1 << 20));
  folder.write("kept.yaml", "zoom: 3");
  EXPECT_THAT(outputOf({"new", "kept"}, 2), HasSubstr("exists"));
  EXPECT_EQ(readFile(folder / "kept.yaml", 100), "zoom: 3");
  EXPECT_THAT(outputOf({"new", "other", "--from", "startre"}, 2), HasSubstr("did you mean 'starter'"));
}

TEST_F(SceneCommands, AnImportEndsAtTheLocationAndARefusalWritesNothing) {
  const std::string re = "-1.7499999999999999999999999999999999999999999999999999999912345";
  const std::string place = "Re: " + re + "\r\nIm: 0\r\nZoom: 2E50\r\nIterations: 9000\r\n";
  folder.write("place.kfr", place);
  folder.write("place.yaml", "zoom: 3");
  outputOf({"import", "place.kfr", "-o", "place.yaml"});
  EXPECT_EQ(readFile(folder / "place.yaml.bak", 100), "zoom: 3");
  const nlohmann::json end = planOf({"place.yaml", "--time", "end"}).at(0);
  EXPECT_EQ(end["center"][0], re);
  EXPECT_NEAR(std::stod(end["zoom"].get<std::string>()) / 2e50, 1, 1e-12);
  EXPECT_EQ(end["iterations"], 9000);

  folder.write("other.kfr", place + "FractalType: 43\r\n");
  EXPECT_THAT(outputOf({"import", "other.kfr", "-o", "other.yaml"}, 2), HasSubstr("cannot draw"));
  EXPECT_FALSE(std::filesystem::exists(folder / "other.yaml"));
}

}  // namespace
}  // namespace mandelreel::test
