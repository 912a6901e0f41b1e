#pragma once

#include <filesystem>
#include <functional>
#include <optional>

namespace mandelreel {

/// The CPUs that this process was given: the least of its affinity, its cgroup's quota and its Slurm task's.
int defaultThreadCount();

/// The least CPU quota of `group` and the groups above it, rounded up, under a cgroup file system of either
/// version.
std::optional<int> cgroupCpuLimit(const std::filesystem::path& root, const std::filesystem::path& group);

/// Runs `work` in a oneTBB arena of this many threads, even if there are fewer CPUs.
void runOnThreads(int count, const std::function<void()>& work);
/// Of the calling arena.
int threadCount();

}  // namespace mandelreel
