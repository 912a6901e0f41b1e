#pragma once

#include <atomic>

#include "core/errors.h"

namespace mandelreel {

/// A request to stop, which long loops poll. `request` is safe in a signal handler.
class Cancel {
 public:
  void request() { requested_.store(true, std::memory_order_relaxed); }
  bool requested() const { return requested_.load(std::memory_order_relaxed); }
  void check() const {
    if (requested()) throw Interrupted();
  }

  static const Cancel& never() {
    static const Cancel instance;
    return instance;
  }

 private:
  std::atomic<bool> requested_{false};
};

}  // namespace mandelreel
