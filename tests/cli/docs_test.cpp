// The documentation against the product.
#include <gmock/gmock.h>

#include <map>
#include <set>

#include "support/ffmpeg.h"
#include "support/scratch_folder.h"

namespace mandelreel::test {
namespace {

const std::filesystem::path kRoot = MANDELREEL_SOURCE_DIR;

std::string textOf(const std::filesystem::path& path) {
  std::ifstream file(path);
  return {std::istreambuf_iterator<char>(file), {}};
}

/// Each piece of `text` between `open` and the next `close`.
std::vector<std::string> piecesOf(const std::string& text, const std::string& open,
                                  const std::string& close) {
  std::vector<std::string> pieces;
  for (size_t at = text.find(open); at != std::string::npos;) {
    const size_t start = at + open.size(), end = text.find(close, start);
    pieces.push_back(text.substr(start, end - start));
    at = end == std::string::npos ? end : text.find(open, end + close.size());
  }
  return pieces;
}

/// Runs the page's commands as they stand, with a `tools/run` that makes every picture small.
void follow(const std::string& page, const ScratchFolder& folder) {
  std::filesystem::create_directory(folder / "tools");
  std::filesystem::create_directory_symlink(kRoot / "scenes", folder / "scenes");
  const auto shim =
      folder.write("tools/run",
                   "#!/bin/sh\ncase $1 in\n"
                   "  render | still | check) set -- \"$@\" --set video.size=96x48 --set video.fps=1 ;;\n"
                   "  sheet) set -- \"$@\" --tile 64 --count 4 ;;\n"
                   "  looks) set -- \"$@\" --tile 64 ;;\n"
                   "esac\nexec '" MANDELREEL_BINARY "' \"$@\"\n");
  std::filesystem::permissions(shim, std::filesystem::perms::owner_all);
  std::string script;
  for (const std::string& block : piecesOf(textOf(kRoot / "docs" / page), "```sh\n", "```")) script += block;
  folder.write("script", script);
  EXPECT_THAT(outputOf("cd '" + folder.path().string() + "' && sh -ex script 2>&1; echo status $?"),
              ::testing::EndsWith("status 0\n"));
}

TEST(Tutorials, TheDiscoveredDiveEndsInAMovieWithSound) {
  const ScratchFolder folder;
  outputOf("ffmpeg -v error -nostdin -f lavfi -i sine=220:b=4:d=20 '" + (folder / "music.flac").string() +
           "'");
  follow("tutorial-first-movie.md", folder);
  EXPECT_THAT(factsOf(folder / "dive-2.mp4"), ::testing::HasSubstr("codec_name=aac"));
}

TEST(Tutorials, TheSolidEndsInAnHdrMovie) {
  const ScratchFolder folder;
  follow("tutorial-solid.md", folder);
  EXPECT_THAT(factsOf(folder / "buds.mp4"), ::testing::HasSubstr("smpte2084"));
}

TEST(Tutorials, TheBirthEndsInASphericalMovie) {
  const ScratchFolder folder;
  follow("tutorial-birth.md", folder);
  EXPECT_THAT(factsOf(folder / "birth.mp4"), ::testing::HasSubstr("equirectangular"));
}

TEST(Docs, EveryLinkLeadsToAFile) {
  std::vector pages{kRoot / "README.md"};
  for (const auto& entry : std::filesystem::directory_iterator(kRoot / "docs")) {
    if (entry.path().extension() == ".md") pages.push_back(entry.path());
  }
  size_t links = 0;
  for (const auto& page : pages) {
    for (const std::string& link : piecesOf(textOf(page), "](", ")")) {
      if (link.starts_with("http")) continue;
      EXPECT_TRUE(std::filesystem::exists(page.parent_path() / link.substr(0, link.find('#'))))
          << link << " in " << page;
      ++links;
    }
  }
  EXPECT_GT(links, pages.size());
}

TEST(Docs, FoldersIncludeOnlyWhatTheArchitecturePageAllows) {
  const std::string page = textOf(kRoot / "docs/architecture.md");
  std::map<std::string, std::set<std::string>> reach;
  for (const std::string& row : piecesOf(page.substr(0, page.find("\n## ")), "| `", "|\n")) {
    const std::string folder = row.substr(0, row.find('`'));
    reach[folder].insert(folder);
    for (const std::string& used : piecesOf(row.substr(row.rfind('|')), "`", "`"))
      reach[folder].insert(reach.at(used).begin(), reach.at(used).end());
  }
  for (const auto& entry : std::filesystem::recursive_directory_iterator(kRoot / "src")) {
    if (entry.path().extension() != ".cpp" && entry.path().extension() != ".h") continue;
    const std::string folder = *entry.path().lexically_relative(kRoot / "src").begin();
    for (const std::string& included : piecesOf(textOf(entry), "#include \"", "/"))
      EXPECT_THAT(reach[folder], ::testing::Contains(included)) << entry;
  }
}

}  // namespace
}  // namespace mandelreel::test
