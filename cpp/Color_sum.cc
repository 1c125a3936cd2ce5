#include "ColorFull/Core/Color_sum.h"

#include "bridge/bases.h"
#include "bridge/batches.h"
#include "bridge/multiplets.h"

namespace ColorFull {

using namespace cfrs;

struct Basis_order::Access {
  static Process process(const Basis_order& order) {
    return {static_cast<Kind>(order.kind_), order.nq_, order.ng_, order.n_loop_};
  }

  static Basis_order of_gluons(Kind kind, int ng) {
    Basis_order order(1, 0, 0);
    order.nq_ = 0;
    order.ng_ = ng;
    order.kind_ = static_cast<unsigned char>(kind);
    order.size_ = call(order_size, process(order), ints_of({}));
    return order;
  }

  static Basis_order of_partons(Kind kind, const std::vector<int>& partons, int n_loop) {
    Basis_order order(1, 0, 0);
    order.partons_ = partons.empty() ? std::vector<int>{1} : partons;
    order.nq_ = static_cast<int>(std::count(partons.begin(), partons.end(), 3));
    order.ng_ = static_cast<int>(std::count(partons.begin(), partons.end(), 8));
    order.n_loop_ = n_loop;
    order.kind_ = static_cast<unsigned char>(kind);
    order.size_ = call(order_size, process(order), ints_of(order.partons_));
    return order;
  }

  static Process with_vector(const Basis_order& order, std::size_t i) {
    if (i >= order.size_)
      throw std::out_of_range("there is no vector " + std::to_string(i) + " among " + std::to_string(order.size_));
    return process(order);
  }
};

Basis_order::Basis_order(int nq, int ng, int n_loop)
    : nq_(nq),
      ng_(ng),
      n_loop_(n_loop),
      kind_(static_cast<unsigned char>(Kind::Trace)),
      size_(call(order_size, Process{Kind::Trace, nq, ng, n_loop}, ints_of({}))) {}

Basis_order Basis_order::of_partons(const std::vector<int>& partons, int n_loop) {
  return Access::of_partons(Kind::Trace, partons, n_loop);
}

Basis_order Basis_order::tree_level_gluon_of_partons(const std::vector<int>& partons) {
  return Access::of_partons(Kind::TreeLevelGluon, partons, 0);
}

Basis_order Basis_order::adjoint_of_partons(const std::vector<int>& partons) {
  return Access::of_partons(Kind::Adjoint, partons, 0);
}

Basis_order Basis_order::tree_level_gluon(int ng) { return Access::of_gluons(Kind::TreeLevelGluon, ng); }
Basis_order Basis_order::adjoint(int ng) { return Access::of_gluons(Kind::Adjoint, ng); }

Col_str Basis_order::at(std::size_t i) const {
  return call(order_vector, Access::with_vector(*this, i), ints_of(partons_), i);
}

Col_amp Basis_order::amplitude(std::size_t i) const {
  return call(order_amplitude, Access::with_vector(*this, i), ints_of(partons_), i);
}

Col_basis Basis_order::basis() const {
  Col_basis basis;
  Matrix_keeper::replace_vectors(basis, call(order_amplitudes, Access::process(*this), ints_of(partons_)), nq_, ng_);
  return basis;
}

std::size_t Basis_order::index_of(const Col_str& structure) const {
  return call(order_index, Access::process(*this), ints_of(partons_), structure);
}

namespace {

std::vector<const double*> checked_starts(const ColorSum& sum, const std::vector<cvec>& amplitudes) {
  const std::size_t expected = sum.size();
  std::vector<const double*> starts(amplitudes.size());
  for (std::size_t index = 0; index < amplitudes.size(); ++index) {
    if (amplitudes[index].size() != expected)
      throw Error("amplitude " + std::to_string(index) + " has " + std::to_string(amplitudes[index].size()) +
                  " entries, but the basis has " + std::to_string(expected) + " vectors");
    starts[index] = reinterpret_cast<const double*>(amplitudes[index].data());
  }
  return starts;
}

dvec run_scattered(const ColorSum& sum, const std::vector<cvec>& amplitudes, bool with_correlators) {
  const std::size_t side = with_correlators ? call(correlator_size, sum) : 1;
  const std::vector<const double*> starts = checked_starts(sum, amplitudes);
  dvec results = or_refuse([&] { return dvec(amplitudes.size() * side * side); });
  call(sum_scattered, sum, Lists{starts.size(), false, with_correlators, false}, starts.data(), room_in(results));
  return results;
}

cvec run_pairs(const ColorSum& sum, const std::vector<cvec>& bras, const std::vector<cvec>& kets,
               bool with_correlators) {
  if (bras.size() != kets.size())
    throw Error("there are " + std::to_string(bras.size()) + " bras, but " + std::to_string(kets.size()) + " kets");
  const std::size_t side = with_correlators ? call(correlator_size, sum) : 1;
  cvec results = or_refuse([&] { return cvec(bras.size() * side * side); });
  std::vector<const double*> starts = checked_starts(sum, kets);
  for (const double* start : checked_starts(sum, bras)) starts.push_back(start);
  call(sum_scattered, sum, Lists{kets.size(), true, with_correlators, false}, starts.data(), room_in(results));
  return results;
}

template <class Entry>
std::vector<std::vector<std::vector<Entry>>> matrices_of(const std::vector<Entry>& entries, std::size_t count,
                                                         std::size_t side) {
  return or_refuse([&] {
    std::vector<std::vector<std::vector<Entry>>> matrices(count);
    for (std::size_t index = 0; index < count; ++index)
      matrices[index] = matrix_at(entries.data() + index * side * side, side);
    return matrices;
  });
}

template <class Real>
void run_planes(const ColorSum& sum, const Split_amplitudes<Real>& amplitudes, bool with_correlators, Real* results) {
  as_errors([&] { call(run_split<Real>, sum, amplitudes, with_correlators, results); });
}

}  // namespace

struct Color_sum::Tables {
  rust::Box<ColorSum> sum;
};

Color_sum::Color_sum(const Col_basis& basis)
    : tables_(new Tables{call(sum_for_basis, kind_of(basis), basis.cb, numbers_of(basis.Col_fun))}) {}

Color_sum::Color_sum(const Basis_order& order, const Col_functions& functions)
    : tables_(new Tables{call(sum_for_process, Basis_order::Access::process(order), ints_of(order.partons_),
                              numbers_of(functions))}) {}

Color_sum Color_sum::of(const Multiplet_order& order) {
  Color_sum sum;
  sum.tables_ = std::make_shared<const Tables>(Tables{call(sum_for_multiplets, *order.tables_->order)});
  return sum;
}

Color_sum Color_sum::from_file(const std::string& filename, const Col_functions& functions) {
  Color_sum sum;
  sum.tables_ = std::make_shared<const Tables>(Tables{call(sum_for_file, bytes_of(filename), numbers_of(functions))});
  return sum;
}

Color_sum Color_sum::from_text(const std::string& vectors, const Col_functions& functions) {
  Color_sum sum;
  sum.tables_ = std::make_shared<const Tables>(Tables{call(sum_for_text, bytes_of(vectors), numbers_of(functions))});
  return sum;
}

std::size_t Color_sum::size() const { return tables_->sum->size(); }

cnum Color_sum::product(const cvec& u, const cvec& v) const {
  return cnum_of(call(sum_product, *tables_->sum, doubles_of(u), doubles_of(v)));
}

cvec Color_sum::apply(const cvec& v) const {
  cvec result = or_refuse([&] { return cvec(v.size()); });
  call(sum_apply, *tables_->sum, doubles_of(v), room_in(result));
  return result;
}

dvec Color_sum::squares(const std::vector<cvec>& amplitudes) const {
  return run_scattered(*tables_->sum, amplitudes, false);
}

cvec Color_sum::products(const std::vector<cvec>& bras, const std::vector<cvec>& kets) const {
  return run_pairs(*tables_->sum, bras, kets, false);
}

std::vector<std::vector<cvec>> Color_sum::correlated_products(const std::vector<cvec>& bras,
                                                              const std::vector<cvec>& kets) const {
  return matrices_of(run_pairs(*tables_->sum, bras, kets, true), bras.size(), partons());
}

std::size_t Color_sum::partons() const { return call(correlator_size, *tables_->sum); }

dmatr Color_sum::correlators(const cvec& v) const {
  const std::size_t side = partons();
  dvec entries(side * side);
  call(sum_adjacent, *tables_->sum, Lists{1, false, true, false}, doubles_of(v), doubles_of(v), room_in(entries));
  return matrix_at(entries.data(), side);
}

std::vector<dmatr> Color_sum::correlators_many(const std::vector<cvec>& amplitudes) const {
  return matrices_of(run_scattered(*tables_->sum, amplitudes, true), amplitudes.size(), partons());
}

dmatr Color_sum::summed_correlators(const std::vector<cvec>& amplitudes) const {
  const ColorSum& sum = *tables_->sum;
  const std::size_t side = partons();
  dvec entries(side * side);
  const Lists lists{amplitudes.size(), false, true, true};
  call(sum_scattered, sum, lists, checked_starts(sum, amplitudes).data(), room_in(entries));
  return matrix_at(entries.data(), side);
}

void Color_sum::split_squares(const Split_amplitudes<double>& amplitudes, double* squares) const {
  run_planes(*tables_->sum, amplitudes, false, squares);
}

void Color_sum::split_squares(const Split_amplitudes<float>& amplitudes, float* squares) const {
  run_planes(*tables_->sum, amplitudes, false, squares);
}

void Color_sum::split_correlators(const Split_amplitudes<double>& amplitudes, double* matrices) const {
  run_planes(*tables_->sum, amplitudes, true, matrices);
}

void Color_sum::split_correlators(const Split_amplitudes<float>& amplitudes, float* matrices) const {
  run_planes(*tables_->sum, amplitudes, true, matrices);
}

}  // namespace ColorFull
