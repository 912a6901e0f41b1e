#include "escape/partner.h"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <optional>

namespace mandelreel {

namespace {

/// Looks at the state, about a nanosecond each: before other threads get a turn, and before sleeping.
constexpr unsigned kSpinsPerYield = 1 << 14, kSpinsBeforeSleep = 1 << 20;

}  // namespace

Partner::~Partner() {
  if (!thread_.joinable()) return;
  state_ = Closed;
  state_.notify_one();
  thread_.join();
}

bool Partner::hasRoomFor(size_t jobs) {
  return 2 * jobs <=
         std::min<size_t>(tbb::this_task_arena::max_concurrency(),
                          tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism));
}

void Partner::offer(void (*call)(const void*), const void* job) {
  if (!thread_.joinable()) thread_ = std::thread([this] { serve(); });
  call_ = call;
  job_ = job;
  if (state_.exchange(Offered) == Asleep) state_.notify_one();
}

void Partner::finish() {
  if (State offered = Offered; state_.compare_exchange_strong(offered, Idle)) return call_(job_);
  // A partner that loses its core in the middle of a job holds the caller up for a whole time slice.
  // The caller then works alone for long enough that such waits take a small share of its time.
  constexpr int kAloneFor = 10;
  std::optional<Clock::time_point> since;
  for (unsigned spins = 1; state_.load(std::memory_order_acquire) == Taken; ++spins) {
    if (spins % kSpinsPerYield != 0) continue;
    if (!since) since = Clock::now();
    std::this_thread::yield();
  }
  if (since && Clock::now() - *since > std::chrono::microseconds(500))
    aloneUntil_ = Clock::now() + kAloneFor * (Clock::now() - *since);
}

void Partner::serve() {
  for (unsigned spins = 1;; ++spins) {
    State state = state_.load(std::memory_order_relaxed);
    if (state == Closed) return;
    if (state == Offered && state_.compare_exchange_strong(state, Taken)) {
      call_(job_);
      state_.store(Idle, std::memory_order_release);
      spins = 0;
    } else if (state == Idle && spins > kSpinsBeforeSleep && state_.compare_exchange_strong(state, Asleep)) {
      state_.wait(Asleep);
      spins = 0;
    } else if (spins % kSpinsPerYield == 0) {
      std::this_thread::yield();
    }
  }
}

}  // namespace mandelreel
