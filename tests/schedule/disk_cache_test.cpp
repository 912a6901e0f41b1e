#include "schedule/disk_cache.h"

#include <gmock/gmock.h>

#include "support/scratch_folder.h"

namespace mandelreel::test::caching {
namespace {

namespace fs = std::filesystem;

/// Makes every file look an hour older.
void letAnHourPass(const fs::path& folder) {
  for (const auto& file : fs::directory_iterator(folder))
    fs::last_write_time(file, file.last_write_time() - std::chrono::hours(1));
}

TEST(DiskCache, DropsWhatWasUsedLeastRecently) {
  const ScratchFolder folder;
  DiskCache(folder.path()).setLimit(3500);
  for (const char* key : {"first", "second", "third"}) {
    DiskCache(folder.path()).save(key, std::string(1000, key[0]));
    letAnHourPass(folder.path());
  }
  DiskCache cache(folder.path());
  EXPECT_EQ(cache.load("first"), std::string(1000, 'f'));
  cache.save("fourth", std::string(1000, '4'));
  EXPECT_FALSE(cache.load("second"));
  for (const char* key : {"first", "third", "fourth"}) EXPECT_TRUE(cache.load(key)) << key;
  EXPECT_LE(cache.contents().bytes, 3500);
}

TEST(DiskCache, AMovieThatOutgrowsItKeepsItsStart) {
  const ScratchFolder folder;
  DiskCache cache(folder.path());
  cache.setLimit(10'000);
  for (int i = 0; i < 50; ++i) cache.save(std::to_string(i), std::string(1000, 'x'));
  EXPECT_TRUE(cache.load("0"));
  EXPECT_LE(cache.contents().bytes, 10'000);
}

TEST(DiskCache, ClearingAndShrinkingSpareOtherFiles) {
  const ScratchFolder folder;
  const fs::path notes = folder.write("notes.txt", "mine"), alike = folder.write("holiday.reel", "mine too");
  DiskCache cache(folder.path());
  cache.save("key", "value");
  ASSERT_EQ(cache.contents().files, 1);
  cache.clear();
  EXPECT_FALSE(cache.load("key"));
  cache.save("key", "value");
  cache.setLimit(0);
  EXPECT_EQ(cache.contents().files, 0);
  EXPECT_TRUE(fs::exists(notes) && fs::exists(alike));
}

TEST(DiskCache, WhereItCannotWriteItOnlyForgets) {
  const ScratchFolder folder;
  DiskCache cache(folder.write("file", "") / "below");
  cache.save("key", "value");
  EXPECT_FALSE(cache.load("key"));
}

}  // namespace
}  // namespace mandelreel::test::caching
