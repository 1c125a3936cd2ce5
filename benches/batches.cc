// Colour sums per event on one thread: the layouts of a batch, and the large tree-level bases.
//   COLORFULL_THREADS=1 bench_batches [layouts] [pairs] [adjoint] [setup] [lines] [all_orders]
#include <cstdlib>

#include "ColorFull/Core/Color_sum.h"
#include "ColorFull/colorfull.h"
#include "timing.h"

using namespace ColorFull;

namespace {

template <class Job> double best_microseconds(Job job) {
  return 1e6 * best_time([&] { return job(), 0.0; }, 0.1).seconds;
}

void check(int status) {
  if (status != COLORFULL_OK) throw Error(colorfull_last_error());
}

double square_microseconds(const Color_sum& sum) {
  const cvec v = test_amplitudes(sum.size());
  return best_microseconds([&] { sum.square(v); });
}

template <class Real> double split_microseconds(const Color_sum& sum, std::size_t count, bool with_correlators) {
  const std::vector<Real> re(count * sum.size(), 1), im(re.size(), 2);
  std::vector<Real> results(count * sum.partons() * sum.partons());
  const Split_amplitudes<Real> events(re.data(), im.data(), sum.size(), count);
  return best_microseconds([&] {
    with_correlators ? sum.split_correlators(events, results.data()) : sum.split_squares(events, results.data());
  });
}

void layouts(int pairs, int gluons, int loops) {
  const Color_sum sum(pairs, gluons, loops);
  colorfull_sum* handle = nullptr;
  check(colorfull_sum_create(pairs, gluons, loops, 3, 0.5, &handle));
  const std::size_t size = sum.size(), count = size > 1000 ? 64 : 512, partons = sum.partons();
  const cvec events = test_amplitudes(count * size);
  const auto* v = reinterpret_cast<const double*>(events.data());
  dvec out(count * partons * partons);
  const auto squares = [&] { check(colorfull_sum_squares(handle, v, size, count, out.data())); };
  const auto square = [&] {
    for (std::size_t e = 0; e < count; ++e) check(colorfull_sum_square(handle, v + 2 * size * e, size, out.data()));
  };
  const auto many = [&] { check(colorfull_sum_correlators_many(handle, v, size, count, out.data(), partons)); };
  const auto correlators = [&] {
    for (std::size_t e = 0; e < count; ++e)
      check(colorfull_sum_correlators(handle, v + 2 * size * e, size, out.data(), partons));
  };
  std::printf("%5d %6d %5d %7zu", pairs, gluons, loops, size);
  for (const double time :
       {best_microseconds(square), best_microseconds(squares), split_microseconds<double>(sum, count, false),
        split_microseconds<float>(sum, count, false), best_microseconds(correlators), best_microseconds(many),
        split_microseconds<double>(sum, count, true), split_microseconds<float>(sum, count, true)})
    std::printf(" %8.3f", time / static_cast<double>(count));
  std::puts("");
  colorfull_sum_destroy(handle);
}

void all_layouts() {
  std::puts("us per event:                squares                             correlators");
  std::puts("pairs gluons loops vectors   single    batch    split    float   single    batch    split    float");
  const std::vector<std::vector<int>> processes = {{1, 2, 0}, {1, 4, 0}, {2, 3, 0}, {3, 2, 0}, {1, 5, 0},
                                                   {2, 4, 0}, {3, 3, 0}, {1, 6, 0}, {0, 7, 0}, {2, 5, 0},
                                                   {1, 7, 0}, {0, 6, 3}, {0, 7, 3}, {0, 8, 4}};
  for (const std::vector<int>& process : processes) layouts(process[0], process[1], process[2]);
}

void pairs_in(const char* name, colorfull_sum* handle) {
  const std::size_t size = colorfull_sum_size(handle), partons = colorfull_sum_partons(handle);
  const std::size_t count = size > 10000 ? 2 : size > 1000 ? 32 : 256;
  const cvec events = test_amplitudes(2 * count * size);
  const auto *u = reinterpret_cast<const double*>(events.data()), *v = u + 2 * count * size;
  dvec room(2 * count * partons * partons);
  double* const out = room.data();
  // Both lists are squared, so that either job reads the same memory.
  const double squares = best_microseconds([&] { check(colorfull_sum_squares(handle, u, size, 2 * count, out)); }) / 2;
  const double products = best_microseconds([&] { check(colorfull_sum_products(handle, u, v, size, count, out)); });
  const double own =
      best_microseconds([&] { check(colorfull_sum_correlators_many(handle, u, size, 2 * count, out, partons)); }) / 2;
  const double between =
      best_microseconds([&] { check(colorfull_sum_correlated_products(handle, u, v, size, count, out, partons)); });
  std::printf("%-10s %7zu vectors: products %4.2f squares, correlated products %4.2f correlators\n", name, size,
              products / squares, between / own);
  colorfull_sum_destroy(handle);
}

void pairs() {
  colorfull_sum* handle = nullptr;
  const std::vector<std::vector<int>> processes = {{1, 2, 0}, {1, 3, 0}, {1, 4, 0}, {2, 3, 0}, {1, 5, 0}, {2, 4, 0},
                                                   {1, 6, 0}, {1, 7, 0}, {1, 8, 0}, {0, 6, 3}, {0, 7, 3}, {0, 8, 4}};
  for (const std::vector<int>& process : processes) {
    check(colorfull_sum_create(process[0], process[1], process[2], 3, 0.5, &handle));
    pairs_in(process[2] == 0 ? "tree level" : "all orders", handle);
  }
  for (const int gluons : {6, 8}) {
    colorfull_multiplets* basis = nullptr;
    check(colorfull_multiplets_create(0, gluons, nullptr, 3, 0.5, &basis));
    check(colorfull_sum_create_multiplet(basis, &handle));
    colorfull_multiplets_destroy(basis);
    pairs_in("multiplets", handle);
    check(colorfull_sum_create_adjoint(gluons, 3, 0.5, &handle));
    pairs_in("adjoint", handle);
  }
}

void adjoint() {
  for (int gluons = 8; gluons <= 12; ++gluons) {
    const double chains = square_microseconds(Color_sum(Basis_order::adjoint(gluons)));
    const double traces = square_microseconds(Color_sum(0, gluons - 1, 0));
    std::printf("%2d gluons in chains: %9.1f us, %4.2f times %d in traces\n", gluons, chains, chains / traces,
                gluons - 1);
  }
}

void setup() {
  for (const Basis_order& order : {Basis_order::adjoint(11), Basis_order(0, 11, 0)}) {
    const double time = best_microseconds([&] { static_cast<void>(Color_sum(order)); });
    std::printf("11 gluons, %7zu vectors: set up in %6.1f ms, or %4.1f squares\n", order.size(), time / 1e3,
                time / square_microseconds(Color_sum(order)));
    print_peak_memory();
  }
}

void lines() {
  for (const Basis_order& order : {Basis_order(1, 9, 0), Basis_order(2, 8, 0), Basis_order(3, 7, 0)})
    std::printf("%7zu vectors: %5.1f ns per entry\n", order.size(),
                1e3 * square_microseconds(Color_sum(order)) / static_cast<double>(order.size()));
}

void all_orders() {
  const double nine = square_microseconds(Color_sum(0, 9)), ten = square_microseconds(Color_sum(0, 10));
  std::printf("all orders: 9 gluons %.0f us, 10 gluons %.1f times that\n", nine, ten / nine);
}

}  // namespace

int main(int count, char** words) try {
  const Selection selection(count, words);
  const std::vector<std::pair<std::string, void (*)()>> parts = {{"layouts", all_layouts}, {"pairs", pairs},
                                                                 {"adjoint", adjoint},     {"setup", setup},
                                                                 {"lines", lines},         {"all_orders", all_orders}};
  for (const auto& part : parts)
    if (selection.has(part.first)) part.second();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return EXIT_FAILURE;
}
