#pragma once

#include <list>
#include <map>
#include <mutex>

#include "explore/revision.h"
#include "explore/scene_file.h"

namespace mandelreel::explore {

/// The file holds work that the writer has not seen.
class Conflict : public Error {
 public:
  using Error::Error;
};

/// The scene's revisions by number, for the page to draw, undo to and save, and the file that they come from.
/// Safe on any thread.
class History {
 public:
  /// A file that does not exist starts as the whole Mandelbrot set. Another program's location, or a movie,
  /// starts a new scene beside it. Throws InputError.
  History(const std::optional<std::filesystem::path>& path, const std::vector<std::string>& overrides,
          const WorkContext& context = {});

  /// `parent` is the revision that it was made from, or 0 if it owes nothing to the earlier ones.
  int add(Revision revision, int parent = 1);
  /// Throws InputError for a number that is unknown, or so old that it was let go.
  std::shared_ptr<const Revision> get(int number);
  /// Empty for 0, and for one that is not kept.
  std::string textOf(int number);
  /// Notes which one a page last showed.
  void show(int number);

  struct Status {
    std::filesystem::path path;
    int shown = 0;
    int onDisk = 0;     ///< the revision last read from the file or saved to it; 0 for none
    int opened = 0;     ///< where a new tab starts
    int readings = 0;   ///< how often the file has been read in
    std::string error;  ///< what is wrong with the file as it is now
    Words notes;        ///< on what the first scene lacks of the location that it came from
  };
  /// Reads the file in if something else has changed it.
  Status status();

  /// `base` is the `onDisk` that the writer last agreed with; throws a Conflict if the file has changed
  /// since. Returns the path of the backup, if one was needed.
  std::optional<std::filesystem::path> save(int number, std::optional<int> base = std::nullopt);

  enum class Side { Mine, Theirs };
  /// Ends a conflict between revision `mine` and the file. The file gets one side, and the other is written
  /// beside it, to the path that this returns.
  std::filesystem::path settle(int mine, Side winner);

 private:
  std::recursive_mutex mutex_;
  SceneFile file_;
  Status status_;
  std::map<int, std::string> texts_;
  std::map<int, int> origins_;  ///< the first revision of each one's line
  size_t textBytes_ = 0;
  std::list<std::pair<int, std::shared_ptr<const Revision>>> parsed_;  ///< the last used first
};

}  // namespace mandelreel::explore
