#include "schedule/threads.h"

#include <sched.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <thread>

#include "core/text.h"

namespace mandelreel {

namespace fs = std::filesystem;

std::optional<int> cgroupCpuLimit(const fs::path& root, const fs::path& group) {
  std::optional<int> least;
  for (fs::path level = group.relative_path();; level = level.parent_path()) {
    // No limit is written "max" in version 2, and −1 in version 1.
    double quota = 0, period = 0;
    if (!(std::ifstream(root / level / "cpu.max") >> quota >> period)) {
      std::ifstream(root / "cpu" / level / "cpu.cfs_quota_us") >> quota;
      std::ifstream(root / "cpu" / level / "cpu.cfs_period_us") >> period;
    }
    if (quota > 0 && period > 0) {
      const auto limit = static_cast<int>(std::ceil(quota / period));
      least = std::min(limit, least.value_or(limit));
    }
    if (level.empty()) return least;
  }
}

int defaultThreadCount() {
  cpu_set_t allowed;
  int count = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                  ? CPU_COUNT(&allowed)
                  : static_cast<int>(std::thread::hardware_concurrency());

  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const auto fields = split(line, ':');  // number:controllers:path
    if (fields.size() != 3 || !(fields[1].empty() || split(fields[1], ',').front() == "cpu")) continue;
    count = std::min(count, cgroupCpuLimit("/sys/fs/cgroup", fields[2]).value_or(count));
  }

  // Slurm binds a task to its CPUs only where a task plugin is set up.
  for (const char* variable : {"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"}) {
    const char* given = std::getenv(variable);
    if (given == nullptr) continue;
    count = static_cast<int>(std::min<int64_t>(count, readInteger(given).value_or(count)));
  }
  return std::max(count, 1);
}

void runOnThreads(int count, const std::function<void()>& work) {
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, count);
  tbb::task_arena(count).execute(work);
}

int threadCount() { return tbb::this_task_arena::max_concurrency(); }

}  // namespace mandelreel
