#include "explore/jobs.h"

namespace mandelreel::explore {

struct Jobs::Lane {
  std::mutex mutex;
  int64_t serial = 0;
  std::string topic;
  std::shared_ptr<Cancel> newest = std::make_shared<Cancel>(), shared = std::make_shared<Cancel>();
};

std::shared_ptr<const Cancel> Jobs::Job::cancelOfShared(const std::string& topic) const {
  const std::lock_guard lock(lane_->mutex);
  cancel_->check();
  if (topic != lane_->topic || lane_->shared->requested()) {
    lane_->shared->request();
    lane_->shared = std::make_shared<Cancel>();
    lane_->topic = topic;
  }
  return lane_->shared;
}

Jobs::Job Jobs::begin(const std::string& lane, int64_t serial) {
  const std::lock_guard lock(mutex_);
  if (closed_) throw Interrupted();
  std::erase_if(lanes_, [](const auto& entry) { return entry.second.expired(); });
  Job job;
  job.lane_ = lanes_[lane].lock();
  if (!job.lane_) lanes_[lane] = job.lane_ = std::make_shared<Lane>();

  const std::lock_guard laneLock(job.lane_->mutex);
  if (serial < job.lane_->serial) throw Interrupted();
  job.lane_->serial = serial;
  job.lane_->newest->request();
  job.cancel_ = job.lane_->newest = std::make_shared<Cancel>();
  return job;
}

void Jobs::stop(std::string_view prefix) {
  const std::lock_guard lock(mutex_);
  for (const auto& [name, entry] : lanes_) {
    const std::shared_ptr<Lane> lane = entry.lock();
    if (!lane || !name.starts_with(prefix)) continue;
    const std::lock_guard laneLock(lane->mutex);
    lane->newest->request();
    lane->shared->request();
  }
}

void Jobs::close() {
  {
    const std::lock_guard lock(mutex_);
    closed_ = true;
  }
  stop("");
}

}  // namespace mandelreel::explore
