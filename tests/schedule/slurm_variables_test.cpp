#include <gmock/gmock.h>

#include <map>

#include "core/files.h"
#include "schedule/slurm.h"
#include "support/scratch_folder.h"

namespace mandelreel::test {
namespace {

/// Stand-ins for sbatch and squeue that note their environment, called from a shell full of Slurm's
/// variables.
class SlurmVariables : public testing::Test {
 protected:
  SlurmVariables() {
    for (const auto& [name, answer] : {std::pair{"sbatch", "42"}, {"squeue", "COMPLETED"}}) {
      const auto path =
          folder.write(name, std::string("#!/bin/sh\nenv > \"$0.seen\"\necho ") + answer + "\n");
      std::filesystem::permissions(path, std::filesystem::perms::owner_all);
    }
    set("PATH", folder.path().string() + ":" + std::getenv("PATH"));
    for (const char* name :
         {"SLURM_CPUS_PER_TASK", "SLURM_TRES_PER_TASK", "SLURM_MEM_PER_NODE", "SBATCH_WAIT",
          "SQUEUE_PARTITION", "SQUEUE_USERS", "SBATCH_ACCOUNT", "SLURM_CONF"})
      set(name, "1");
  }
  ~SlurmVariables() override {
    for (const auto& [name, value] : before)
      value ? setenv(name.c_str(), value->c_str(), 1) : unsetenv(name.c_str());
  }
  void set(const char* name, const std::string& value) {
    const char* old = std::getenv(name);
    before[name] = old == nullptr ? std::nullopt : std::optional<std::string>(old);
    setenv(name, value.c_str(), 1);
  }
  bool saw(const std::string& program, const std::string& variable) const {
    return readFile(folder / (program + ".seen"), 1 << 20).find(variable + "=1") != std::string::npos;
  }

  ScratchFolder folder;
  std::map<std::string, std::optional<std::string>> before;
};

TEST_F(SlurmVariables, AnEnclosingAllocationDoesNotShapeTheJobs) {
  EXPECT_EQ(partsJob({}).submit(), "42");
  for (const char* name : {"SLURM_CPUS_PER_TASK", "SLURM_TRES_PER_TASK", "SLURM_MEM_PER_NODE", "SBATCH_WAIT"})
    EXPECT_FALSE(saw("sbatch", name)) << name;
  EXPECT_TRUE(saw("sbatch", "SBATCH_ACCOUNT"));
  EXPECT_TRUE(saw("sbatch", "SLURM_CONF"));
}

TEST_F(SlurmVariables, NoFilterHidesTheAwaitedJob) {
  waitForSlurmJob("42", Cancel::never());
  EXPECT_FALSE(saw("squeue", "SQUEUE_PARTITION"));
  EXPECT_FALSE(saw("squeue", "SQUEUE_USERS"));
  EXPECT_TRUE(saw("squeue", "SLURM_CONF"));
}

}  // namespace
}  // namespace mandelreel::test
