// The share of random pairs of queries that `compare` decides, both ways, and how long it takes.
#include <benchmark/benchmark.h>

#include <algorithm>

#include "base/stopwatch.h"
#include "experiments/query_pairs.h"
#include "optimizer/containment/comparison.h"

namespace sitepath {
namespace {

void containment(benchmark::State& state) {
  // The procedure was developed on seed 1 and the tests' seeds. Tuning it on this one would spoil
  // it.
  QueryPairs pairs(20261220);
  std::vector<double> times;
  double decided = 0;
  double contained = 0;
  while (state.KeepRunning()) {
    const auto [left, right] = pairs.next();
    const Stopwatch clock;
    const Comparison comparison = compare_queries({left, right});
    times.push_back(clock.milliseconds());
    decided += comparison.left_in_right.holds && comparison.right_in_left.holds ? 1 : 0;
    contained +=
        comparison.left_in_right.holds == true || comparison.right_in_left.holds == true ? 1 : 0;
  }
  std::ranges::sort(times);
  state.counters["decided_%"] = 100 * decided / static_cast<double>(times.size());
  state.counters["with_a_yes_%"] = 100 * contained / static_cast<double>(times.size());
  state.counters["median_ms"] = times[times.size() / 2];
  state.counters["p99_ms"] = times[times.size() * 99 / 100];
  state.counters["longest_ms"] = times.back();
}

BENCHMARK(containment)->Iterations(2000)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace sitepath
