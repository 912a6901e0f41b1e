#pragma once

#include <cstddef>

namespace mandelreel {

/// The bytes that this process may use: the least of the machine's memory, its control group's and its own
/// limits.
size_t usableMemory();

}  // namespace mandelreel
