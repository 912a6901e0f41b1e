#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mandelreel {

/// Keeps slow intermediate results, such as reference orbits, across runs. Safe on any thread.
class BlobStore {
 public:
  virtual ~BlobStore() = default;
  /// The bytes last saved whole under `key` (any text), or nothing.
  virtual std::optional<std::string> load(const std::string& key) = 0;
  virtual void save(const std::string& key, std::string_view bytes) = 0;
};

}  // namespace mandelreel
