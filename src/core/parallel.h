#pragma once

#include <cstddef>
#include <functional>

namespace mandelreel {

/// Calls `work(i)` for each i under `count`, on the calling arena's threads. Either all calls have been made,
/// or it throws: oneTBB's own loops return normally, half done, once a loop round them has failed.
/// While it waits, the thread takes up no other work, so the caller may hold a lock.
void inParallel(size_t count, const std::function<void(size_t)>& work);

}  // namespace mandelreel
