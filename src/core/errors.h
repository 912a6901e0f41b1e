#pragma once

#include <stdexcept>
#include <string>

namespace mandelreel {

/// Where a value was written. Lines and columns count from 1; 0 means unknown.
struct SourceLocation {
  std::string file;
  int line = 0;
  int column = 0;

  /// "file:line:column: message", without the parts that are unknown.
  std::string describe(const std::string& message) const {
    std::string place = file;
    if (line > 0) place += ":" + std::to_string(line) + ":" + std::to_string(column > 0 ? column : 1);
    return place.empty() ? message : place + ": " + message;
  }
};

/// Any failure that is not the input's fault, such as an unwritable output. Exit status 1.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Bad arguments, or a bad or missing input. Exit status 2.
class InputError : public Error {
 public:
  using Error::Error;
  InputError(const SourceLocation& where, const std::string& message) : Error(where.describe(message)) {}
};

/// The work was cancelled. Exit status 130.
class Interrupted : public Error {
 public:
  using Error::Error;
  Interrupted() : Error("interrupted") {}
};

}  // namespace mandelreel
