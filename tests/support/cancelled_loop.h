#pragma once

#include <tbb/task_group.h>

#include <functional>

#include "core/errors.h"

namespace mandelreel::test {

/// Runs `work` as oneTBB would once a neighbouring task has failed, and tells whether it threw Interrupted.
inline bool isInterruptedInCancelledLoop(const std::function<void()>& work) {
  bool interrupted = false;
  tbb::task_group group;
  group.run_and_wait([&] {
    group.cancel();
    try {
      work();
    } catch (const Interrupted&) {
      interrupted = true;
    }
  });
  return interrupted;
}

}  // namespace mandelreel::test
