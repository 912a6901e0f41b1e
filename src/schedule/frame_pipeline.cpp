#include "schedule/frame_pipeline.h"

#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <atomic>

#include "schedule/stopwatch.h"

namespace mandelreel {
namespace {

struct Token {
  int64_t frame = 0;
  std::function<std::string()> work;
  std::string bytes;
  Stopwatch age;
};

}  // namespace

void FramePipeline::run(const std::vector<FrameRange>& ranges) const {
  auto range = ranges.begin();
  int64_t taken = 0;  // of *range

  // A pipeline's width is fixed, so it is started anew when the pace calls for the other one.
  for (std::atomic<bool> isSlow = true; range != ranges.end();) {
    const bool oneByOne = isSlow;
    const auto start = [&](tbb::flow_control& control) {
      Token token;
      if (range == ranges.end() || isSlow != oneByOne) {
        control.stop();
        return token;
      }
      token.frame = range->first + taken;
      if (++taken == range->count()) {
        ++range;
        taken = 0;
      }
      // Isolation keeps a thread that waits inside one frame from taking up another stage.
      tbb::this_task_arena::isolate([&] { token.work = prepare(token.frame); });
      return token;
    };
    const auto draw = [&](Token token) {
      tbb::this_task_arena::isolate([&] { token.bytes = token.work(); });
      token.work = nullptr;
      const double seconds = token.age.seconds();
      if (!isFree(token.frame) && oneByOne == isSlow) {
        isSlow = oneByOne ? seconds * static_cast<double>(width) > slowSeconds / 2 : seconds > slowSeconds;
      }
      return token;
    };
    const auto finish = [&](const Token& token) {
      // After an exception elsewhere, parallel loops return early, and the frame may be incomplete.
      if (!tbb::is_current_task_group_canceling()) accept(token.frame, token.bytes);
    };
    tbb::parallel_pipeline(oneByOne ? 1 : width,
                           tbb::make_filter<void, Token>(tbb::filter_mode::serial_in_order, start) &
                               tbb::make_filter<Token, Token>(tbb::filter_mode::parallel, draw) &
                               tbb::make_filter<Token, void>(tbb::filter_mode::serial_in_order, finish));
  }
}

size_t pipelineWidth(Size size, int threads) {
  constexpr size_t kBudget = size_t{250} << 20;
  constexpr size_t kBytesPerPixel = 20;  // the light, and the packed frame
  return std::clamp<size_t>(kBudget / (kBytesPerPixel * size.area()), 2, 2 * threads + 2);
}

}  // namespace mandelreel
