// What an event generator does to a library: fork, threads and floating-point traps.
#include <sys/wait.h>
#include <unistd.h>

#include <cfenv>
#include <climits>
#include <thread>

#include "ColorFull/Core/Color_charges.h"
#include "ColorFull/Core/Color_sum.h"
#include "ColorFull/colorfull.h"
#include "check.h"

namespace {

/// Goes through every layer, at a size that starts threads.
double workload() {
  Trace_basis basis(1, 5);
  basis.Col_fun.set_Nc(4);
  basis.leading_scalar_product_matrix();
  double sum = basis.Col_fun.double_num(basis.color_gamma(1, 3))[0][0] + basis.leading_d_spm[7][7];
  basis.create_basis(0, 7);
  basis.scalar_product_matrix_num();
  const cvec v = some_amplitudes(basis.size());
  for (const Color_sum& colour : {Color_sum(0, 8), Color_sum(0, 9, 0), Color_sum(1, 3)}) {
    const std::vector<cvec> events(colour.size() < 100 ? 9 : 1, some_amplitudes(colour.size()));
    sum += colour.squares(events)[0] + colour.correlators(events[0])[0][1];
  }
  sum += Color_charges(0, 8).evolve(some_amplitudes(14833), some_couplings(8, 0.2))[5].real();
  Density_matrix rho(Color_charges(1, 0), {{1.0}});
  for (std::size_t partons = 2; partons < 8; ++partons) rho.emit(cmatr(partons, some_amplitudes(partons)));
  sum += rho.correlators()[0][1];
  sum += Orthogonal_basis(0, 6).charge_matrix(1, 3)[0][1];
  const Col_amp parsed(text(basis.at(3) * 1e-7 + basis.at(900) * cnum(1e12, 0.5)));
  return sum + basis.scalar_product_num(v, v).real() + square(parsed).real() * 1e-24;
}

/// The number of calls in which the C interface overflows, and says so by its result.
double overflows() {
  colorfull_sum* sum = nullptr;
  colorfull_sum_create(1, 2, COLORFULL_ALL_ORDERS, 3, 0.5, &sum);
  const dvec v(6, 1e200);
  dvec results(19);
  colorfull_sum_square(sum, v.data(), 3, results.data());
  colorfull_sum_squares(sum, v.data(), 3, 1, &results[1]);
  colorfull_sum_correlators(sum, v.data(), 3, &results[2], 4);
  colorfull_sum_destroy(sum);
  return static_cast<double>(
      std::count_if(results.begin(), results.begin() + 3, [](double x) { return !std::isfinite(x); }));
}

/// Members that leave the traps on, with zeros and empty sums, which invite a division by zero.
double small_calls() {
  const Col_functions functions;
  double sum = 0;
  for (Polynomial factor : {Polynomial(), Polynomial(0), Polynomial(0.0), Polynomial("CF^40 - 1.5/Nc + 1.5/Nc")}) {
    Col_amp amplitude = Col_amp("[{1,3,3,2}()] - [{1,3,4,3,4,2}(5,5)]") * factor;
    amplitude.contract_next_neighboring_gluons();
    amplitude.contract_2_rings();
    amplitude.simplify();
    factor = (factor + factor * -1) * factor * INT_MAX * INT_MAX + factor * cnum(0, 1);
    factor.normal_order();
    factor.simplify();
    sum += std::abs(functions.cnum_num(functions.leading(factor))) + square(amplitude).real();
  }
  return sum;
}

bool holds_in_a_child(void (*prepare)(), double expected, double (*job)() = workload) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(120);
    prepare();
    _exit(job() == expected ? 0 : 1);
  }
  int status = 1;
  return waitpid(child, &status, 0) == child && status == 0;
}

}  // namespace

TEST(a_forked_child_can_go_on) {
  CHECK(holds_in_a_child([] {}, workload()));
}

TEST(the_number_of_threads_changes_no_digit) {
  CHECK(holds_in_a_child([] { setenv("COLORFULL_THREADS", "1", 1); }, workload()));
}

#ifdef __GLIBC__
TEST(no_floating_point_trap_is_raised) {
  CHECK(holds_in_a_child([] { feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW); }, workload()));
  CHECK(holds_in_a_child([] { feenableexcept(FE_INVALID | FE_OVERFLOW); }, 3, overflows));
  CHECK(holds_in_a_child([] { feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW); }, small_calls(), small_calls));
}
#endif

TEST(const_methods_run_on_several_threads) {
  const Trace_basis basis(1, 4, 0);
  const auto total = [&basis] {
    double sum = 0;
    for (int vector = 0; vector < 24; ++vector)
      sum += value(basis.Col_fun.color_correlator(basis.at(vector), 1, 3)).real() +
             basis.new_vector_numbers(vector % 6, 3, 0).first;
    return sum;
  };
  std::vector<double> totals(4);
  std::vector<std::thread> threads;
  threads.reserve(totals.size());
  for (double& result : totals) threads.emplace_back([&] { result = total(); });
  for (std::thread& thread : threads) thread.join();
  CHECK(totals == dvec(4, total()));
}

TEST(a_setting_that_is_not_understood_is_an_error) {
  setenv("COLORFULL_MEMORY_GB", "lots", 1);
  CHECK_THROWS(Trace_basis(1, 1), "COLORFULL_MEMORY_GB is \"lots\"");
  CHECK_THROWS(Color_sum(0, 8), "COLORFULL_MEMORY_GB");
  unsetenv("COLORFULL_MEMORY_GB");
}
