#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "core/files.h"

namespace mandelreel::test {

/// `text` after a few slips: pieces lost, doubled, or replaced by awkward ones. Call it within rc::check.
inline std::string mutated(std::string text) {
  static const std::vector<std::string> pieces{"",
                                               "",
                                               "0",
                                               "9",
                                               "-",
                                               ".",
                                               ",",
                                               ": ",
                                               "\n",
                                               "  ",
                                               "\t",
                                               "[",
                                               "]",
                                               "{",
                                               "}",
                                               "#",
                                               "\"",
                                               "'",
                                               "=",
                                               "&a ",
                                               "*a",
                                               "<<: ",
                                               "e9",
                                               "e-300",
                                               "e999",
                                               "1e-12",
                                               "nan",
                                               "auto",
                                               "\xff",
                                               "\u00a0",
                                               "\u2212",
                                               std::string(1, '\0'),
                                               "99999999999999999999"};
  const auto below = [](size_t end) { return *rc::gen::resize(100, rc::gen::inRange<size_t>(0, end)); };
  for (size_t slips = below(4) + 1; slips > 0; --slips) {
    const size_t start = below(text.size() + 1), choice = below(pieces.size() + 4);
    const std::string piece =
        choice < pieces.size() ? pieces[choice] : text.substr(below(text.size() + 1), below(30));
    text.replace(start, below(3), piece);
  }
  return text;
}

/// Runs `check(bytes, extension)` on the fuzz target's seeds, which it must accept, and on mutations of them.
template <class Check>
void checkMutatedSeeds(const std::string& target, const Check& check) {
  const std::filesystem::directory_iterator folder(MANDELREEL_SOURCE_DIR "/tools/fuzz/seeds/" + target);
  const std::set<std::filesystem::path> paths(begin(folder), end(folder));
  ASSERT_FALSE(paths.empty());
  for (const std::filesystem::path& path : paths) {
    const std::string seed = readFile(path, 1 << 16), extension = path.extension().string();
    EXPECT_TRUE(check(seed, extension)) << path;
    EXPECT_TRUE(rc::check(path.filename().string(), [&] {
      const std::string bytes = mutated(seed);
      RC_LOG() << bytes;
      check(bytes, extension);
    }));
  }
}

}  // namespace mandelreel::test
