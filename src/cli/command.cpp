#include "cli/command.h"

#include <fmt/core.h>

#include "core/errors.h"
#include "core/text.h"

namespace mandelreel {
namespace {

template <class T>
T within(std::optional<T> value, T least, T most, const std::string& name, const std::string& text,
         std::string_view kind) {
  if (value && *value >= least && *value <= most) return *value;
  throw InputError(
      fmt::format("{} is '{}'; it takes a {} from {} to {}", name, excerpt(text), kind, least, most));
}

}  // namespace

std::vector<std::string> Arguments::list(const std::string& name) const {
  return has(name) ? values_.at(name) : std::vector<std::string>{};
}

std::string Arguments::text(const std::string& name, const std::string& fallback) const {
  return has(name) ? values_.at(name).back() : fallback;
}

std::optional<int64_t> Arguments::integer(const std::string& name, int64_t least, int64_t most) const {
  if (!has(name)) return std::nullopt;
  return within(readInteger(text(name)), least, most, name, text(name), "whole number");
}

std::optional<double> Arguments::number(const std::string& name, double least, double most) const {
  if (!has(name)) return std::nullopt;
  return within(readNumber(text(name)), least, most, name, text(name), "number");
}

}  // namespace mandelreel
