// Runs named benchmarks, and prints a line for each: name, seconds, checksum.
#ifndef COLORFULLRS_BENCHES_TIMING_H
#define COLORFULLRS_BENCHES_TIMING_H

#include <sys/resource.h>

#include <algorithm>
#include <chrono>
#include <complex>
#include <cstdio>
#include <limits>
#include <string>
#include <vector>

struct Timing {
  double seconds;
  double checksum;
};

/// The best time of as many runs as fit in `budget` seconds, and of three at least if that is short.
/// Short jobs are timed in batches.
template <class Job> Timing best_time(Job job, double budget = 1) {
  using Clock = std::chrono::steady_clock;
  Timing best{std::numeric_limits<double>::max(), 0};
  int batch = 1, runs = 0;
  for (double spent = 0; spent < budget || (++runs < 3 && spent < 1);) {
    const Clock::time_point start = Clock::now();
    for (int run = 0; run < batch; ++run) best.checksum = job();
    const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
    best.seconds = std::min(best.seconds, seconds / batch);
    spent += seconds;
    if (seconds < 1e-4) batch *= 2;
  }
  return best;
}

/// The benchmarks named on the command line, or all that are not marked as slow.
class Selection {
public:
  Selection(int argc, char** argv) : names_(argv + 1, argv + argc) {}

  bool has(const std::string& name, bool is_slow = false) const {
    return names_.empty() ? !is_slow : std::find(names_.begin(), names_.end(), name) != names_.end();
  }

  template <class Job> void time(const std::string& name, Job job, bool is_slow = false) const {
    if (!has(name, is_slow)) return;
    const Timing timing = best_time(job);
    std::printf("%-28s %.4g %.10g\n", name.c_str(), timing.seconds, timing.checksum);
    std::fflush(stdout);
  }

private:
  std::vector<std::string> names_;
};

inline void print_peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  std::fprintf(stderr, "peak memory: %.3f GB\n", static_cast<double>(usage.ru_maxrss) * 1024 / 1e9);
}

inline std::vector<std::complex<double>> test_amplitudes(std::size_t size, double seed = 0) {
  std::vector<std::complex<double>> amplitudes;
  amplitudes.reserve(size);
  for (double phase = seed; amplitudes.size() < size; phase += 1)
    amplitudes.push_back(std::polar(1.0 + std::sin(0.37 * phase) / 2, 2.4 * phase));
  return amplitudes;
}

#endif
