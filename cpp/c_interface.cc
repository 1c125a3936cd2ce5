#include "bridge/c_status.h"
#include "bridge/multiplets.h"

using namespace cfrs;

struct colorfull_sum {
  rust::Box<ColorSum> sum;
  /// Its kind is General for a basis from a file, and Orthogonal for multiplets.
  Process process;
  /// Empty in the standard numbering.
  std::vector<int> partons;
};

namespace {

rust::Slice<const double> amplitude(const colorfull_sum* sum, const double* v, std::size_t length) {
  require_count(length, colorfull_sum_size(sum), "the length of the amplitude");
  return {v, 2 * length};
}

/// The room for `count` results, which are matrices if there are `partons`, with `parts` doubles in each entry.
rust::Slice<double> results_of(const colorfull_sum* sum, double* out, std::size_t count, const std::size_t* partons,
                               std::size_t parts) {
  if (partons != nullptr) require_count(*partons, colorfull_sum_partons(sum), "the number of partons");
  const std::size_t side = partons != nullptr ? *partons : 1;
  return array_of(out, {count, side, side, parts});
}

rust::Slice<const double> amplitudes_of(const colorfull_sum* sum, const double* v, std::size_t length,
                                        std::size_t count, rust::Slice<double> results) {
  require_count(length, colorfull_sum_size(sum), "the length of the amplitude");
  const rust::Slice<const double> amplitudes = array_of(v, {count, length, 2});
  require_apart(amplitudes, results);
  return amplitudes;
}

int run_adjacent(const colorfull_sum* sum, const double* v, std::size_t length, std::size_t count, double* out,
                 const std::size_t* partons) {
  return status_of({sum}, [&] {
    const rust::Slice<double> results = results_of(sum, out, count, partons, 1);
    sum_adjacent(*sum->sum, Lists{count, false, partons != nullptr, false}, {},
                 amplitudes_of(sum, v, length, count, results), results);
  });
}

int run_pairs(const colorfull_sum* sum, const double* u, const double* v, std::size_t length, std::size_t count,
              double* out, const std::size_t* partons) {
  return status_of({sum}, [&] {
    const rust::Slice<double> results = results_of(sum, out, count, partons, 2);
    sum_adjacent(*sum->sum, Lists{count, true, partons != nullptr, false},
                 amplitudes_of(sum, u, length, count, results), amplitudes_of(sum, v, length, count, results), results);
  });
}

template <class Real>
int run_planes(const colorfull_sum* sum, ColorFull::Split_amplitudes<Real> amplitudes, std::size_t stride,
               std::size_t helicities, const Real* weights, Real* out, const std::size_t* partons) {
  amplitudes.stride = stride;
  amplitudes.helicities = helicities;
  amplitudes.weights = weights;
  return status_of({sum}, [&] {
    if (partons != nullptr) require_count(*partons, colorfull_sum_partons(sum), "the number of partons");
    run_split(*sum->sum, amplitudes, partons != nullptr, out);
  });
}

const Process& standard_process(const colorfull_sum* sum) {
  require(sum->process.kind != Kind::General, "the vectors of a basis from a file are listed in that file");
  require(sum->process.kind != Kind::Orthogonal, "the vectors of multiplets are named by colorfull_multiplets_chain");
  return sum->process;
}

template <class Make> int create(const Process& process, colorfull_sum** handle, Make make) {
  return status_of({static_cast<const void*>(handle)}, [&] {
    *handle = nullptr;
    *handle = new colorfull_sum{make(), process, {}};
  });
}

int create_standard(const Process& process, double nc, double tr, colorfull_sum** handle) {
  return create(process, handle, [&] { return sum_for_process(process, {}, numbers_for(nc, tr)); });
}

int create_listed(const Process& process, const int* partons, std::size_t count, double nc, double tr,
                  colorfull_sum** handle) {
  return status_of({static_cast<const void*>(handle)}, [&] {
    *handle = nullptr;
    require(count > 0, "the list of partons is empty");
    const rust::Slice<const int> codes = array_of(partons, {count});
    *handle =
        new colorfull_sum{sum_for_process(process, codes, numbers_for(nc, tr)), process, {codes.begin(), codes.end()}};
  });
}

}  // namespace

int colorfull_refuse(const char* message) {
  return failure(COLORFULL_BAD_ARGUMENT, message == nullptr ? "the message is a null pointer" : message);
}

const char* colorfull_last_error() { return last_error().data(); }

int colorfull_sum_create(int quark_pairs, int gluons, int loops, double nc, double tr, colorfull_sum** sum) {
  if (loops == COLORFULL_ALL_ORDERS) loops = std::numeric_limits<int>::max();
  return create_standard({Kind::Trace, quark_pairs, gluons, loops}, nc, tr, sum);
}

int colorfull_sum_create_partons(const int* partons, size_t count, int loops, double nc, double tr,
                                 colorfull_sum** sum) {
  if (loops == COLORFULL_ALL_ORDERS) loops = std::numeric_limits<int>::max();
  return create_listed({Kind::Trace, 0, 0, loops}, partons, count, nc, tr, sum);
}

int colorfull_sum_create_tree_gluon(int gluons, double nc, double tr, colorfull_sum** sum) {
  return create_standard({Kind::TreeLevelGluon, 0, gluons, 0}, nc, tr, sum);
}

int colorfull_sum_create_adjoint(int gluons, double nc, double tr, colorfull_sum** sum) {
  return create_standard({Kind::Adjoint, 0, gluons, 0}, nc, tr, sum);
}

int colorfull_sum_create_tree_gluon_partons(const int* partons, size_t count, double nc, double tr,
                                            colorfull_sum** sum) {
  return create_listed({Kind::TreeLevelGluon, 0, 0, 0}, partons, count, nc, tr, sum);
}

int colorfull_sum_create_adjoint_partons(const int* partons, size_t count, double nc, double tr, colorfull_sum** sum) {
  return create_listed({Kind::Adjoint, 0, 0, 0}, partons, count, nc, tr, sum);
}

int colorfull_sum_create_multiplet(const colorfull_multiplets* basis, colorfull_sum** sum) {
  return create({Kind::Orthogonal, 0, 0, 0}, sum, [&] {
    require(basis != nullptr, "the basis is a null pointer");
    return sum_for_multiplets(*basis->order);
  });
}

int colorfull_sum_create_from_file(const char* path, double nc, double tr, colorfull_sum** sum) {
  return create({Kind::General, 0, 0, 0}, sum, [&] {
    require(path != nullptr, "the path is a null pointer");
    return sum_for_file(bytes_of(path), numbers_for(nc, tr));
  });
}

int colorfull_sum_create_from_text(const char* text, double nc, double tr, colorfull_sum** sum) {
  return create({Kind::General, 0, 0, 0}, sum, [&] {
    require(text != nullptr, "the text is a null pointer");
    return sum_for_text(bytes_of(text), numbers_for(nc, tr));
  });
}

void colorfull_sum_destroy(colorfull_sum* sum) { delete sum; }

size_t colorfull_sum_size(const colorfull_sum* sum) { return sum == nullptr ? 0 : sum->sum->size(); }
size_t colorfull_sum_partons(const colorfull_sum* sum) { return sum == nullptr ? 0 : sum->sum->highest_parton(); }

int colorfull_sum_vector(const colorfull_sum* sum, size_t index, char* text, size_t capacity) {
  return status_of({sum, text}, [&] {
    std::ostringstream out;
    out << call(order_vector, standard_process(sum), ints_of(sum->partons), index);
    write_text(out.str(), text, capacity);
  });
}

int colorfull_sum_index(const colorfull_sum* sum, const char* text, size_t* index) {
  return status_of({sum, text, index}, [&] {
    *index = order_index(standard_process(sum), ints_of(sum->partons), ColorFull::Col_str(text));
  });
}

int colorfull_sum_square(const colorfull_sum* sum, const double* v, size_t length, double* square) {
  return status_of({sum, v, square}, [&] { *square = sum_square(*sum->sum, amplitude(sum, v, length)); });
}

int colorfull_sum_squares(const colorfull_sum* sum, const double* v, size_t length, size_t count, double* squares) {
  return run_adjacent(sum, v, length, count, squares, nullptr);
}

int colorfull_sum_product(const colorfull_sum* sum, const double* u, const double* v, size_t length, double* product) {
  return status_of({sum, u, v, product}, [&] {
    const Complex result = sum_product(*sum->sum, amplitude(sum, u, length), amplitude(sum, v, length));
    product[0] = result.re;
    product[1] = result.im;
  });
}

int colorfull_sum_apply(const colorfull_sum* sum, const double* v, size_t length, double* result) {
  return status_of({sum, v, result}, [&] {
    const rust::Slice<const double> ket = amplitude(sum, v, length);
    require_apart<double>(ket, {result, ket.size()});
    sum_apply(*sum->sum, ket, {result, ket.size()});
  });
}

int colorfull_sum_correlators(const colorfull_sum* sum, const double* v, size_t length, double* matrix,
                              size_t partons) {
  return run_adjacent(sum, v, length, 1, matrix, &partons);
}

int colorfull_sum_correlators_many(const colorfull_sum* sum, const double* v, size_t length, size_t count,
                                   double* matrices, size_t partons) {
  return run_adjacent(sum, v, length, count, matrices, &partons);
}

int colorfull_sum_products(const colorfull_sum* sum, const double* u, const double* v, size_t length, size_t count,
                           double* products) {
  return run_pairs(sum, u, v, length, count, products, nullptr);
}

int colorfull_sum_correlated_products(const colorfull_sum* sum, const double* u, const double* v, size_t length,
                                      size_t count, double* matrices, size_t partons) {
  return run_pairs(sum, u, v, length, count, matrices, &partons);
}

int colorfull_sum_squares_split(const colorfull_sum* sum, const double* re, const double* im, size_t length,
                                size_t count, size_t stride, size_t helicities, const double* weights,
                                double* squares) {
  return run_planes<double>(sum, {re, im, length, count}, stride, helicities, weights, squares, nullptr);
}

int colorfull_sum_squares_split_float(const colorfull_sum* sum, const float* re, const float* im, size_t length,
                                      size_t count, size_t stride, size_t helicities, const float* weights,
                                      float* squares) {
  return run_planes<float>(sum, {re, im, length, count}, stride, helicities, weights, squares, nullptr);
}

int colorfull_sum_correlators_split(const colorfull_sum* sum, const double* re, const double* im, size_t length,
                                    size_t count, size_t stride, size_t helicities, const double* weights,
                                    double* matrices, size_t partons) {
  return run_planes<double>(sum, {re, im, length, count}, stride, helicities, weights, matrices, &partons);
}

int colorfull_sum_correlators_split_float(const colorfull_sum* sum, const float* re, const float* im, size_t length,
                                          size_t count, size_t stride, size_t helicities, const float* weights,
                                          float* matrices, size_t partons) {
  return run_planes<float>(sum, {re, im, length, count}, stride, helicities, weights, matrices, &partons);
}
