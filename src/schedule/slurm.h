#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/cancel.h"

namespace mandelreel {

/// Paths are absolute, and the same on every node.
struct SlurmRequest {
  std::filesystem::path program, folder, workFolder;
  std::vector<std::string> jobArguments;   ///< for `render` and `join` alike
  std::vector<std::string> partArguments;  ///< for `render` alone
  int64_t parts = 1;
  std::optional<int64_t> mostAtOnce;
  std::vector<std::string> sbatchOptions;
};

struct BatchJob {
  std::vector<std::string> command;  ///< sbatch and its options
  std::string script;                ///< its standard input

  /// Returns the job's number. Throws an Error with what sbatch said.
  std::string submit() const;
  /// The same as a shell command.
  std::string toString() const;
};

/// Throws an InputError if the user's options would undo the array.
BatchJob partsJob(const SlurmRequest& request);
BatchJob joinJob(const SlurmRequest& request, const std::string& arrayJob);

/// Returns once the job has left the queue, however it ended.
void waitForSlurmJob(const std::string& job, const Cancel& cancel);

/// Quoted so that a POSIX shell reads back exactly these words.
std::string shellLine(const std::vector<std::string>& words);

}  // namespace mandelreel
