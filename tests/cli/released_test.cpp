// The promises of the first release, against what it wrote: see tests/released/README.md.
#include <arpa/inet.h>
#include <gmock/gmock.h>
#include <sys/socket.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "core/decimal.h"
#include "core/files.h"
#include "core/text.h"
#include "schedule/work_folder.h"
#include "support/ffmpeg.h"
#include "support/running_program.h"
#include "support/scratch_folder.h"

namespace mandelreel::test::released {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using Words = std::vector<std::string>;

const fs::path kFixtures = MANDELREEL_SOURCE_DIR "/tests/released";

std::string bytesOf(const fs::path& path) { return readFile(path, 1 << 24); }
json promised(const char* section) { return json::parse(bytesOf(kFixtures / "interface.json")).at(section); }
json lastLineOf(const std::string& output) { return json::parse(split(trim(output), '\n').back()); }

/// Each field of `old` is there, with the same kind of value. With `exactly`, numbers and words agree too.
void expectFields(const json& old, const json& now, bool exactly, const std::string& path = "") {
  if (old.is_structured()) {
    ASSERT_EQ(old.type(), now.type()) << path;
    for (const auto& [key, value] : old.items()) {
      const json::json_pointer step("/" + key);
      ASSERT_TRUE(now.contains(step)) << path << "/" << key << " is gone";
      expectFields(value, now.at(step), exactly, path + step.to_string());
    }
  } else if (old.is_number() && now.is_number()) {
    if (exactly) EXPECT_NEAR(old.get<double>(), now.get<double>(), 1e-6) << path;
  } else if (!exactly || path == "/number_type") {  // which may change wherever the picture does not
    EXPECT_STREQ(old.type_name(), now.type_name()) << path;
  } else {
    EXPECT_EQ(old, now) << path;
  }
}

/// In 8-bit steps, at a size where the pattern of samples does not show.
double coarseDifference(const fs::path& file, const fs::path& recorded) {
  const std::string now = decoded(file, "-vf scale=16:9:flags=area -f rawvideo -pix_fmt rgb24");
  const std::string old = pixelsOf(recorded);
  if (now.size() != old.size()) return HUGE_VAL;
  double sum = 0;
  for (size_t i = 0; i < old.size(); ++i)
    sum += std::pow(static_cast<uint8_t>(now[i]) - static_cast<uint8_t>(old[i]), 2);
  return std::sqrt(sum / static_cast<double>(old.size()));
}

class Released : public testing::Test {
 protected:
  Released() { fs::copy(kFixtures / "scenes", folder.path()); }

  Outcome run(const Words& words) const { return RunningProgram(folder.path(), words).wait(); }
  std::string succeed(const Words& words) const {
    const Outcome outcome = run(words);
    EXPECT_EQ(outcome.status, 0) << outcome.output;
    return outcome.output;
  }

  ScratchFolder folder;
};

TEST_F(Released, CommandsFlagsAndPalettesAreStillOffered) {
  const json commands = promised("commands");
  ASSERT_EQ(commands.size(), 16);
  for (const auto& [command, flags] : commands.items()) {
    const std::string help = succeed({command, "--help"});
    for (const std::string flag : flags) EXPECT_THAT(help, HasSubstr("  " + flag)) << command;
  }
  const std::string palettes = succeed({"palettes"});
  for (const std::string name : promised("palettes"))
    EXPECT_THAT(split(palettes, '\n'), testing::Contains(name));
}

TEST_F(Released, JsonKeepsItsFields) {
  expectFields(promised("find"), lastLineOf(succeed({"find", "valley.yaml"})), false);
  const std::string progress = succeed({"render", "ship.yaml", "--set", "video.size=16x16", "--frames", "0:2",
                                        "--progress", "json", "--quiet"});
  expectFields(promised("progress"), lastLineOf(progress), false);
}

TEST_F(Released, ScenesPlanAndLookTheSame) {
  for (const std::string name : {"valley", "deep", "julia", "ship", "bulb", "fog"}) {
    SCOPED_TRACE(name);
    const std::string old = bytesOf(folder / (name + ".jsonl"));
    const std::string now = succeed({"plan", name + ".yaml", "--set", "video.fps=1"});
    const auto oldFrames = split(trim(old), '\n'), frames = split(trim(now), '\n');
    ASSERT_EQ(frames.size(), oldFrames.size());
    for (size_t i = 0; i < frames.size(); ++i)
      expectFields(json::parse(oldFrames[i]), json::parse(frames[i]), true);

    succeed({"still", name + ".yaml", "--time", "1", "--set", "video.size=96x54", "--set",
             "quality.samples=9", "-o", "now.png"});
    EXPECT_LT(coarseDifference(folder / "now.png", folder / (name + ".png")), 5);
  }
}

TEST_F(Released, JobsKeepTheirFingerprints) {
  for (const json& entry : promised("fingerprints")) {
    Words words{"submit", "--parts", "1", "--dry-run"};
    for (const std::string word : entry.at("job")) words.push_back(word);
    EXPECT_THAT(succeed(words), HasSubstr(".work/" + entry.at("fingerprint").get<std::string>())) << entry;
  }
}

/// The whole reply of the explorer that printed `url`. An empty `body` makes it a GET.
std::string ask(std::string_view url, const std::string& route, const std::string& body) {
  const auto parts = split(trim(url), '/');  // http:, nothing, host and port, token
  const std::string host(parts.at(2));
  const sockaddr_in address{
      AF_INET, htons(std::stoi(host.substr(host.find(':') + 1))), {htonl(INADDR_LOOPBACK)}, {}};
  const std::string request = (body.empty() ? "GET /" : "POST /") + std::string(parts.at(3)) + "/" + route +
                              " HTTP/1.1\r\nHost: " + host +
                              "\r\nConnection: close\r\nContent-Length: " + std::to_string(body.size()) +
                              "\r\n\r\n" + body;
  const int line = socket(AF_INET, SOCK_STREAM, 0);
  std::string reply;
  if (connect(line, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0 &&
      write(line, request.data(), request.size()) > 0) {
    std::array<char, 4096> block{};
    for (ssize_t count = 0; (count = read(line, block.data(), block.size())) > 0;)
      reply.append(block.data(), count);
  }
  close(line);
  return reply;
}

TEST_F(Released, TheExplorerAnswersTheSameCalls) {
  RunningProgram explorer(folder.path(), {"explore", "valley.yaml", "--no-browser"});
  const std::string url = explorer.nextLine();
  ASSERT_THAT(url, testing::StartsWith("http://127.0.0.1:"));
  EXPECT_THAT(ask(url, "", ""), AllOf(HasSubstr("200 OK"), HasSubstr("text/html")));
  for (const json& call : promised("explorer")) {
    SCOPED_TRACE(call.dump());
    const std::string name = call.at("name"), reply = ask(url, "api/" + name, call.at("request").dump());
    ASSERT_THAT(reply, testing::StartsWith("HTTP/1.1 200"));
    const std::string before = name == "picture" ? "X-Picture: " : "\r\n\r\n";
    const std::string_view answer = std::string_view(reply).substr(reply.find(before) + before.size());
    expectFields(call.at("answer"), json::parse(split(answer, '\r').front()), false);
  }
}

/// A render that the release left unfinished.
class ReleasedWork : public Released {
 protected:
  void restore(const std::string& name, const std::string& movie = "out.mp4") {
    fixture = kFixtures / "work" / name;
    output = movie;
    fs::copy(fixture / "scene.yaml", folder / "scene.yaml");
    fs::copy(fixture / "kept", folder / (output + ".work"), fs::copy_options::recursive);
  }
  Words command(const char* name, const Words& extra = {}) const {
    Words words{name, "scene.yaml", "-o", output, "--quiet", "--progress", "json"};
    words.insert(words.end(), extra.begin(), extra.end());
    return words;
  }
  /// Returns all that the render printed.
  std::string expectFinished(int kept, const Words& extra = {}) const {
    const Outcome outcome = run(command("render", extra));
    EXPECT_EQ(outcome.status, 0) << outcome.output
                                 << "If the segments cannot be joined, this machine's encoder writes other "
                                    "parameter sets than x264 core 164, and a movie can hold only one.";
    if (outcome.status != 0) return outcome.output;
    EXPECT_EQ(lastLineOf(outcome.output).at("frames_resumed"), kept);
    EXPECT_LT(coarseDifference(folder / output, fixture / "whole.png"), 5);
    EXPECT_FALSE(fs::exists(folder / (output + ".work")));
    return outcome.output;
  }

  fs::path fixture;
  std::string output;
};

TEST_F(ReleasedWork, PartsResumeWithoutAWarningThatDoesNotApply) {
  restore("parts");
  EXPECT_THAT(succeed({"status", output}),
              AllOf(HasSubstr("12 of 18 frames"), HasSubstr("older Mandelreel")));
  EXPECT_THAT(expectFinished(12), Not(HasSubstr("warning")));
}

TEST_F(ReleasedWork, AMissingPartIsDrawnAndJoined) {
  restore("parts");
  EXPECT_THAT(run(command("join")).output, HasSubstr("part 2/3"));
  succeed(command("render", {"--part", "2/3"}));
  succeed(command("join"));
  EXPECT_LT(coarseDifference(folder / output, fixture / "whole.png"), 5);
}

/// x264 signs each segment with its build, but in the first frame, which no other segment has to match.
TEST_F(ReleasedWork, SegmentsOfAnotherBuildOfX264AreJoined) {
  restore("parts");
  const std::vector<WorkFolder> work = WorkFolder::allOf(folder / output);
  const Piece piece = work.at(0).pieces(WorkFolder::Kind::Finished).at(0);
  std::string bytes = bytesOf(piece.path);
  const size_t build = bytes.find("x264 - core 164 r");
  ASSERT_NE(build, std::string::npos);
  fs::remove(piece.path);
  SealedFile file(work[0].path());
  file.write(bytes.replace(build, 21, "x264 - core 165 r9999"));
  work[0].add(file, WorkFolder::Kind::Finished, piece.frames, false);
  expectFinished(12);
}

TEST_F(ReleasedWork, WaitingFramesAreKept) {
  restore("waiting");
  const auto waiting = WorkFolder::allOf(folder / output).at(0).pieces(WorkFolder::Kind::Waiting);
  ASSERT_GE(waiting.size(), 5);
  expectFinished(static_cast<int>(waiting.size()));
}

TEST_F(ReleasedWork, ACorrectionIsNamedBeforeEveryRunAndTheFramesAreKept) {
  restore("corner");
  const auto warns = AllOf(testing::StartsWith("warning"), HasSubstr("corner"), HasSubstr("--restart"));
  EXPECT_THAT(succeed(command("render", {"--part", "2/2"})), warns);
  EXPECT_THAT(expectFinished(12), warns);
}

TEST_F(ReleasedWork, OnlyRestartDiscardsFrames) {
  restore("corner");
  EXPECT_EQ(run(command("render", {"--restart", "--part", "1/2"})).status, 2);
  EXPECT_EQ(run(command("render", {"--restart", "--checkpoint", "soon"})).status, 2);
  succeed({"submit", "scene.yaml", "-o", output, "--parts", "2", "--restart", "--dry-run"});
  EXPECT_THAT(succeed(command("render", {"--frames", "0:2"})), HasSubstr("--frames 0:12 goes on"));
  EXPECT_THAT(succeed({"status", output}), HasSubstr("6 of 12 frames"));
  EXPECT_THAT(expectFinished(0, {"--restart"}), Not(HasSubstr("warning")));
}

TEST_F(ReleasedWork, AnIgnoredQpStaysIgnored) {
  restore("qp");
  EXPECT_THAT(expectFinished(4), HasSubstr("video.options"));
  EXPECT_THAT(bytesOf(folder / output), AllOf(HasSubstr("rc=crf"), Not(HasSubstr("rc=cqp"))));
}

TEST_F(ReleasedWork, RestartObeysTheQp) {
  restore("qp");
  expectFinished(0, {"--restart"});
  EXPECT_THAT(bytesOf(folder / output), AllOf(HasSubstr("rc=cqp"), Not(HasSubstr("rc=crf"))));
}

TEST_F(ReleasedWork, AProResSetUpThatIsNowRefusedIsFinished) {
  restore("prores", "out.mov");
  EXPECT_EQ(run(command("render", {"--restart"})).status, 2);
  EXPECT_THAT(expectFinished(2), HasSubstr("video.options"));
}

}  // namespace
}  // namespace mandelreel::test::released
