#include "core/parallel.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <atomic>

#include "core/errors.h"

namespace mandelreel {

void inParallel(size_t count, const std::function<void(size_t)>& work) {
  if (count == 1) return work(0);
  std::atomic<size_t> done = 0;
  const auto counted = [&](size_t i) {
    work(i);
    ++done;
  };
  tbb::this_task_arena::isolate(
      [&] { tbb::parallel_for(size_t{0}, count, counted, tbb::simple_partitioner()); });
  if (done != count) throw Interrupted();
}

}  // namespace mandelreel
