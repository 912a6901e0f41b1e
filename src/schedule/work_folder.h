#pragma once

#include <functional>
#include <vector>

#include "core/blob_store.h"
#include "schedule/durable_files.h"
#include "schedule/frame_range.h"

namespace mandelreel {

/// Part `number`, from 1, of `count`.
struct Part {
  int64_t number = 1, count = 1;

  std::string toString() const { return std::to_string(number) + "/" + std::to_string(count); }
};

/// Tells people whose work a folder holds.
struct Manifest {
  std::string scene;
  std::vector<std::string> overrides;
  bool draft = false;
  FrameRange frames;
};

/// A file of frames, whose name says which they are and what its checksum must be.
struct Piece {
  FrameRange frames;
  std::filesystem::path path;
};

std::vector<FrameRange> rangesOf(const std::vector<Piece>& pieces);

/// The unfinished work on one output with one fingerprint: OUT.work/FINGERPRINT. Several processes, on
/// several machines, may add to it at once.
class WorkFolder : public BlobStore {
 public:
  /// What a piece is: frames as the output will hold them, or one frame that still waits for its segment.
  enum class Kind { Finished, Waiting };

  /// Touches nothing.
  WorkFolder(const std::filesystem::path& output, const std::string& fingerprint);
  /// Those that exist, in order of name.
  static std::vector<WorkFolder> allOf(const std::filesystem::path& output);

  const std::filesystem::path& path() const { return path_; }
  /// Nothing if it is missing or damaged. Throws an Error if it is of a newer format.
  std::optional<Manifest> manifest() const;

  /// The kEdition of the program that drew the first of its frames; ours if it holds none.
  int edition() const;

  /// Creates the folder, and keeps other processes from the same part or, without one, from all of it. Throws
  /// an Error if one is at work there.
  void claim(const Manifest& manifest, std::optional<Part> part = std::nullopt);
  /// Creates the folder for others to claim.
  void create(const Manifest& manifest) const;
  /// Whether a process has claimed this part or, without one, the whole.
  bool isClaimed(std::optional<Part> part = std::nullopt) const;

  /// By first frame. They may overlap, and none is verified.
  std::vector<Piece> pieces(Kind kind) const;
  std::filesystem::path add(SealedFile& file, Kind kind, FrameRange frames, bool durably) const;
  /// Removes a piece that fails its checksum.
  static bool verify(const Piece& piece);
  /// Nothing if it is gone or damaged.
  static std::optional<std::string> read(const std::filesystem::path& sealed);
  /// What has still to be drawn, if no piece is damaged.
  std::vector<FrameRange> undrawn(FrameRange frames) const;

  /// The division into `count` parts that was recorded first. `divide` is asked if there is none.
  std::vector<FrameRange> parts(FrameRange frames, int64_t count,
                                const std::function<std::vector<FrameRange>()>& divide) const;
  /// Every recorded division of `frames`.
  std::vector<std::vector<FrameRange>> divisions(FrameRange frames) const;

  std::optional<std::string> load(const std::string& key) override;
  void save(const std::string& key, std::string_view bytes) override;

  bool holdsFrames() const;
  /// Whether it holds frames or orbits.
  bool holdsWork() const;
  /// Removes the files that renders make, then each folder that is left empty. Needs the claim on the whole.
  void remove();

 private:
  explicit WorkFolder(std::filesystem::path path) : path_(std::move(path)) {}
  /// Those whose names match a shell pattern, in order of name.
  std::vector<std::filesystem::path> files(const std::string& pattern) const;
  void removeFiles(const std::string& pattern) const;
  std::filesystem::path lockOf(std::optional<Part> part) const;

  std::filesystem::path path_;
  std::vector<FileLock> locks_;
};

}  // namespace mandelreel
