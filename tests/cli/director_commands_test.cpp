// `discover`, and what `find`, `check` and `plan` say of dives and skew.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "core/files.h"
#include "support/ffmpeg.h"
#include "support/running_program.h"
#include "support/scratch_folder.h"

namespace mandelreel::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class DirectorCommands : public testing::Test {
 protected:
  std::string say(const std::vector<std::string>& words, int status = 0) const {
    const Outcome outcome = RunningProgram(folder.path(), words).wait();
    EXPECT_EQ(outcome.status, status) << outcome.output;
    return outcome.output;
  }

  nlohmann::json jsonOf(const std::vector<std::string>& words) const {
    const std::string output = say(words);
    const size_t start = output.find("{\"");
    return nlohmann::json::parse(output.substr(start, output.find('\n', start) - start));
  }

  ScratchFolder folder;
};

TEST_F(DirectorCommands, DiscoverWritesSeveralDivesAndASheet) {
  EXPECT_THAT(
      say({"discover", "-o", "a.yaml", "--depth", "1e12", "--seed", "7", "--count", "2", "--sheet", "a.png"}),
      HasSubstr("mandelreel render a-8.yaml"));
  EXPECT_THAT(factsOf(folder / "a.png"), HasSubstr("codec_name=png"));
  EXPECT_THAT(say({"check", "a-7.yaml"}),
              AllOf(HasSubstr("doublings a second"), testing::Not(HasSubstr("warning"))));
  EXPECT_THAT(say({"check", "a-7.yaml", "--set", "video.fps=2"}), HasSubstr("will strobe"));
}

TEST_F(DirectorCommands, DiscoverRefusesBadArgumentsBeforeItSearches) {
  EXPECT_THAT(say({"discover", "-o", "a.mp4"}, 2), HasSubstr(".yaml"));
  EXPECT_THAT(say({"discover", "-o", "a.yaml", "--depth", "deep"}, 2), HasSubstr("such as 1e100"));
  EXPECT_THAT(say({"discover", "-o", "a.yaml", "--set", "color.look=neom"}, 2), HasSubstr("neon"));
  EXPECT_FALSE(std::filesystem::exists(folder / "a.yaml"));
}

TEST_F(DirectorCommands, DiscoverShowsProgressAndStopsOnInterrupt) {
  RunningProgram program(folder.path(), {"discover", "-o", "a.yaml", "--depth", "1e5000", "--seed", "1"});
  EXPECT_THAT(program.nextLine(), testing::ContainsRegex("at zoom|period|orbit"));
  EXPECT_EQ(program.stop(SIGINT).status, 130);
  EXPECT_FALSE(std::filesystem::exists(folder / "a.yaml"));
}

TEST_F(DirectorCommands, FindsDiveEndsWithTheStretchThatFindMeasured) {
  folder.write("ship.yaml",
               "fractal: burning_ship\ncenter: [0.583859169669719, -0.892975824539266]\nzoom: 2e9");
  const nlohmann::json found = jsonOf({"find", "ship.yaml", "-o", "dive.yaml"});
  EXPECT_THAT(readFile(folder / "dive.yaml", 1 << 20),
              AllOf(HasSubstr("path: dive"), HasSubstr("look:"), HasSubstr("stretch: auto")));
  const nlohmann::json end = jsonOf({"plan", "dive.yaml", "--time", "end"});
  EXPECT_EQ(end["center"], found["center"]);
  const double factor = found["stretch"]["factor"];
  ASSERT_GT(factor, 2);
  EXPECT_NEAR(end["stretch"]["factor"].get<double>() / factor, 1, 0.1);
  EXPECT_NEAR(
      std::remainder(end["stretch"]["angle"].get<double>() - found["stretch"]["angle"].get<double>(), 180), 0,
      1);
}

TEST_F(DirectorCommands, AStretchMovesAsItsLogarithm) {
  // Halfway between a stretch and the same one across, there is none.
  folder.write("a.yaml",
               "stretch: {factor: 4, angle: 10}\nkeyframes: [{time: 4, stretch: {factor: 4, angle: 100}}]");
  const auto factorAt = [&](const std::string& time) {
    return jsonOf({"plan", "a.yaml", "--time", time})["stretch"]["factor"].get<double>();
  };
  EXPECT_NEAR(factorAt("1"), 2, 1e-9);
  EXPECT_NEAR(factorAt("2"), 1, 1e-9);
}

}  // namespace
}  // namespace mandelreel::test
