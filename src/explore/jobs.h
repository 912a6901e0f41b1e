#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "core/cancel.h"

namespace mandelreel::explore {

/// Long work, in lanes such as "the main picture of that tab". A lane's newest job cancels its others.
/// Safe on any thread.
class Jobs {
  struct Lane;

 public:
  class Job {
   public:
    const Cancel& cancel() const { return *cancel_; }
    /// For work that the lane's next job may need too. It is cancelled only when a job names another `topic`,
    /// or scrubbing would never let a long survey end.
    std::shared_ptr<const Cancel> cancelOfShared(const std::string& topic) const;

   private:
    friend Jobs;
    std::shared_ptr<Lane> lane_;
    std::shared_ptr<Cancel> cancel_;
  };

  /// Throws Interrupted if the lane has a job with a higher `serial`, as requests may overtake each other.
  Job begin(const std::string& lane, int64_t serial);
  /// Cancels all work in the lanes whose names start so.
  void stop(std::string_view prefix);
  /// Cancels all work, now and later.
  void close();

 private:
  std::mutex mutex_;
  std::map<std::string, std::weak_ptr<Lane>> lanes_;
  bool closed_ = false;
};

}  // namespace mandelreel::explore
