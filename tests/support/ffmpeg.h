#pragma once

#include <array>
#include <cstdio>
#include <filesystem>
#include <stdexcept>
#include <string>

// FFmpeg's programs, as the independent reader of what Mandelreel writes.
namespace mandelreel::test {

/// What a shell command prints. Throws if it fails.
inline std::string outputOf(const std::string& command) {
  std::FILE* pipe = popen(command.c_str(), "r");
  if (pipe == nullptr) throw std::runtime_error("cannot start: " + command);
  std::string output;
  std::array<char, 4096> block{};
  while (const size_t count = std::fread(block.data(), 1, block.size(), pipe))
    output.append(block.data(), count);
  if (pclose(pipe) != 0) throw std::runtime_error("failed: " + command);
  return output;
}

/// `path` holds no apostrophe. Any damage in the file is a failure.
inline std::string decoded(const std::filesystem::path& path, const std::string& options) {
  return outputOf("ffmpeg -v error -nostdin -xerror -i 'file:" + path.string() + "' " + options + " -");
}

/// Every frame, one after another.
inline std::string pixelsOf(const std::filesystem::path& path, const std::string& layout = "rgb24") {
  return decoded(path, "-an -fps_mode passthrough -f rawvideo -pix_fmt " + layout);
}

/// Lines of key=value about the file and its streams.
inline std::string factsOf(const std::filesystem::path& path) {
  return outputOf("ffprobe -v error -show_streams -show_format 'file:" + path.string() + "'");
}

}  // namespace mandelreel::test
