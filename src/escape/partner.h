#pragma once

#include <atomic>
#include <chrono>
#include <thread>

namespace mandelreel {

/// A second thread for jobs of a few microseconds, which is less than a scheduler takes to wake one. So it
/// spins between jobs, and sleeps only after a long pause. A job that it is slow to take up, as on a busy
/// machine, is done by the caller.
class Partner {
 public:
  Partner() = default;
  Partner(const Partner&) = delete;
  Partner& operator=(const Partner&) = delete;
  ~Partner();

  /// Whether the calling arena has two threads for each of this many jobs.
  static bool hasRoomFor(size_t jobs);

  /// Calls both, side by side if it can. Neither may throw.
  template <class Ours, class Theirs>
  void share(const Ours& ours, const Theirs& theirs) {
    if (Clock::now() < aloneUntil_) {
      theirs();
      return ours();
    }
    offer([](const void* job) { (*static_cast<const Theirs*>(job))(); }, &theirs);
    ours();
    finish();
  }

 private:
  using Clock = std::chrono::steady_clock;
  enum State { Idle, Asleep, Offered, Taken, Closed };

  void offer(void (*call)(const void*), const void* job);
  void finish();
  void serve();

  alignas(64) std::atomic<State> state_ = Idle;
  void (*call_)(const void*) = nullptr;
  const void* job_ = nullptr;
  alignas(64) Clock::time_point aloneUntil_;
  std::thread thread_;
};

}  // namespace mandelreel
