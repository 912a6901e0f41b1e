#include "core/parallel.h"

#include <gmock/gmock.h>

#include <atomic>

#include "core/errors.h"
#include "core/files.h"
#include "support/cancelled_loop.h"

namespace mandelreel::test {
namespace {

TEST(InParallel, MakesEachCallOnce) {
  for (const size_t count : {0, 1, 1000}) {
    std::vector<std::atomic<int>> calls(count);
    inParallel(count, [&](size_t i) { ++calls[i]; });
    for (const std::atomic<int>& made : calls) EXPECT_EQ(made.load(), 1);
  }
}

TEST(InParallel, HandsOnTheFailureOfACall) {
  const auto failAtSeven = [](size_t i) {
    if (i == 7) throw InputError("seven");
  };
  EXPECT_THROW(inParallel(100, failAtSeven), InputError);
}

TEST(InParallel, ThrowsWithinACancelledLoop) {
  EXPECT_TRUE(isInterruptedInCancelledLoop([] { inParallel(1000, [](size_t) {}); }));
}

TEST(InParallel, IsTheOnlyParallelLoopOfTheProgram) {
  const std::filesystem::path sources = MANDELREEL_SOURCE_DIR "/src";
  std::vector<std::string> users;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(sources)) {
    if (entry.path().extension() != ".cpp" && entry.path().extension() != ".h") continue;
    const std::string text = readFile(entry.path(), 1 << 20);
    for (const char* loop : {"parallel_for", "parallel_reduce", "parallel_invoke", "parallel_sort"}) {
      if (text.find(std::string("tbb::") + loop) != std::string::npos)
        users.push_back(entry.path().lexically_relative(sources));
    }
  }
  EXPECT_THAT(users, testing::ElementsAre("core/parallel.cpp"));
}

}  // namespace
}  // namespace mandelreel::test
