#pragma once

#include <list>
#include <map>
#include <mutex>

#include "explore/revision.h"
#include "explore/scene_file.h"

namespace mandelreel::explore {

/// The scene's revisions by number, for the page to draw, undo to and save, and the file that they come from.
/// Safe on any thread.
class History {
 public:
  /// A file that does not exist starts as the whole Mandelbrot set. Throws InputError.
  History(const std::optional<std::filesystem::path>& path, const std::vector<std::string>& overrides);

  int add(Revision revision);
  /// Throws InputError for a number that is unknown, or so old that it was let go.
  std::shared_ptr<const Revision> get(int number);
  /// Notes which one the page shows, so that reloading the page loses nothing.
  void show(int number);

  struct Status {
    std::filesystem::path path;
    int shown = 0;
    int onDisk = 0;     ///< the revision last read from the file or saved to it; 0 for none
    int readings = 0;   ///< how often the file has been read in
    std::string error;  ///< what is wrong with the file as it is now
  };
  /// Reads the file in if something else has changed it.
  Status status();
  /// Returns the path of the backup, if one was needed.
  std::optional<std::filesystem::path> save(int number);
  bool hasUnsavedChanges();

 private:
  std::recursive_mutex mutex_;
  SceneFile file_;
  Status status_;
  std::map<int, std::string> texts_;
  size_t textBytes_ = 0;
  std::list<std::pair<int, std::shared_ptr<const Revision>>> parsed_;  ///< the last used first
};

}  // namespace mandelreel::explore
