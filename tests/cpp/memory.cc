// Under any limit on memory, a job gives its result or a ColorFull::Error, and the host lives on.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <functional>

#include "ColorFull/Core/Color_charges.h"
#include "ColorFull/Core/Color_sum.h"
#include "ColorFull/Core/Multiplet_order.h"
#include "check.h"

namespace {

enum Outcome : std::uint8_t { done, refused, failed };

/// Runs a job in a child that may take `room` bytes more than it has.
Outcome outcome_with(int resource, double room, const std::function<void()>& job) {
  const pid_t child = fork();
  if (child == 0) {
    std::array<double, 6> pages{};
    std::ifstream sizes("/proc/self/statm");
    for (double& count : pages) sizes >> count;
    const double held = pages[resource == RLIMIT_AS ? 0 : 5] * static_cast<double>(getpagesize());
    const rlimit limit{static_cast<rlim_t>(held + room), RLIM_INFINITY};
    setrlimit(resource, &limit);
    try {
      job();
      _exit(done);
    } catch (const Error& error) {
      _exit(std::string(error.what()).find("ulimit") == std::string::npos ? failed : refused);
    }
  }
  int status = 0;
  return waitpid(child, &status, 0) == child && WIFEXITED(status) ? Outcome(WEXITSTATUS(status)) : failed;
}

void sweep(const std::string& name, const std::function<void()>& job) {
  for (const int resource : {RLIMIT_AS, RLIMIT_DATA}) {
    double room = resource == RLIMIT_AS ? 8e6 : 9e6;
    Outcome outcome = outcome_with(resource, room, job);
    record(outcome == refused, name + " is too small to be refused", __FILE__, __LINE__);
    while (outcome == refused && room < 4e9) outcome = outcome_with(resource, room *= 1.3, job);
    record(outcome == done, name + " failed with " + text(room) + " bytes", __FILE__, __LINE__);
  }
}

}  // namespace

TEST(bases_and_matrices) {
  sweep("a basis", [] { Trace_basis(0, 9); });
  sweep("numbers", [] { Trace_basis(0, 7).scalar_product_matrix_num(); });
  sweep("polynomials", [] { Trace_basis(1, 6, 0).leading_scalar_product_matrix(); });
  sweep("gamma", [] { Trace_basis(1, 6, 0).color_gamma(1, 3); });
  sweep("multiplets", [] { Orthogonal_basis(1, 5).charge_matrix(1, 3); });
}

TEST(sums) {
  sweep("a sum in a built basis", [] { Color_sum{Trace_basis(0, 9)}; });
  for (const Basis_order& order : {Basis_order(0, 9), Basis_order(1, 8, 0), Basis_order::tree_level_gluon(9)}) {
    const cvec v = some_amplitudes(order.size());
    sweep("sums", [&] {
      const Color_sum sum(order);
      sum.product(v, sum.apply(v));
      sum.correlators(v);
    });
  }
}

TEST(batches) {
  for (const Basis_order& order : {Basis_order(1, 7, 0), Basis_order(3, 4, 0), Basis_order::adjoint(8)}) {
    const std::vector<cvec> events(16, some_amplitudes(order.size()));
    sweep("batches", [&] {
      const Color_sum sum(order);
      sum.squares(events);
      sum.correlators_many(events);
    });
  }
  sweep("the sum of chains", [] { Color_sum{Basis_order::adjoint(11)}; });
  sweep("chains", [] { Basis_order::adjoint(8).basis(); });
}

TEST(charges_and_density_matrices) {
  const cvec v = some_amplitudes(Basis_order(0, 9).size());
  const cmatr c(9, some_amplitudes(9));
  sweep("evolution", [&] { Color_charges(0, 9).evolve(v, some_couplings(9, 0.01)); });
  sweep("radiation", [&] {
    const Color_charges charges(0, 9);
    charges.split(v, 2);
    charges.emit(v, c[0]);
  });
  sweep("products of charges", [] { Color_charges(1, 7).triple_correlators(some_amplitudes(16687)); });
  sweep("a shower", [] {
    Col_functions without_multiplets;
    without_multiplets.set_Nc(3.5);
    Density_matrix rho(Color_charges(1, 0, without_multiplets), {{1.0}});
    for (std::size_t partons = 2; partons < 9; ++partons) {
      cmatr weights(partons, cvec(partons));
      for (std::size_t at = 0; at < partons; ++at) weights[at][at] = 1;
      rho.emit(weights);
    }
    rho.trace();
  });
}

TEST(multiplets) {
  const cvec v = some_amplitudes(107160), traces = some_amplitudes(Basis_order(0, 9).size());
  sweep("multiplet charges", [&] {
    const Color_charges charges = Color_charges::of(Multiplet_order(0, 10));
    charges.emit(charges.dipoles(v, some_couplings(10)), some_amplitudes(10));
  });
  sweep("a conversion", [&] { Multiplet_order(0, 9).convert(traces, Basis_order(0, 9)); });
  sweep("products of states", [] {
    Density_matrix rho(Color_charges::of(Multiplet_order(0, 6)), {some_amplitudes(145)});
    for (std::size_t partons = 6; partons < 11; ++partons) {
      cmatr weights(partons, cvec(partons));
      weights[0][1] = weights[1][0] = 1;
      rho.emit(weights);
    }
    rho.trace();
  });
}

TEST(long_amplitudes) {
  Col_amp all;
  for (const Col_amp& vector : Trace_basis(0, 8).cb) all += vector;
  const Col_functions functions;
  sweep("an emission", [&] { functions.emit_gluon(all, 1, 9).simplify(); });
  sweep("an exchange", [&] { functions.exchange_gluon(all, 1, 2); });
  sweep("a square", [&] { functions.scalar_product(all, all); });
}

TEST(many_small_results) {
  const Col_str structure("Nc*[{1,3,4,2}(5,6)]");
  sweep("structures that are kept", [&] {
    std::vector<Col_str> kept(100000);
    for (Col_str& product : kept) product = structure * structure.Poly;
  });
}

TEST(files) {
  // A child writes, so that this process keeps no freed memory that a job could use.
  CHECK(outcome_with(RLIMIT_AS, 4e9, [] {
          Trace_basis(0, 9).write_out_Col_basis("basis");
          Trace_basis basis(1, 5);
          basis.scalar_product_matrix();
          basis.write_out_P_spm("polynomials");
          basis.Col_fun.write_out_dmatr(dmatr(900, dvec(900, 0.5)), "numbers");
        }) == done);
  sweep("a basis file", [] { Trace_basis().read_in_Col_basis("basis"); });
  sweep("a file of polynomials", [] { Col_basis().read_in_P_spm("polynomials"); });
  sweep("a file of numbers", [] { Col_basis().read_in_d_spm("numbers"); });
}
