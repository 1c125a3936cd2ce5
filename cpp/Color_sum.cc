#include "ColorFull/Core/Color_sum.h"

#include "bridge/bases.h"
#include "colorfull/src/ffi/sum.rs.h"

namespace ColorFull {

using namespace cfrs;

struct Basis_order::Access {
  static Process process(const Basis_order& order) {
    return {order.is_tree_level_gluon_ ? Kind::TreeLevelGluon : Kind::Trace, order.nq_, order.ng_, order.n_loop_};
  }
};

Basis_order::Basis_order(int nq, int ng, int n_loop)
    : nq_(nq), ng_(ng), n_loop_(n_loop), size_(call(order_size, Process{Kind::Trace, nq, ng, n_loop})) {}

Basis_order Basis_order::tree_level_gluon(int ng) {
  Basis_order order(0, ng, 0);
  order.is_tree_level_gluon_ = true;
  order.size_ = call(order_size, Access::process(order));
  return order;
}

Col_str Basis_order::at(std::size_t i) const {
  if (i >= size_)
    throw std::out_of_range("there is no vector " + std::to_string(i) + " among " + std::to_string(size_));
  return ask<Col_str>(order_vector, Access::process(*this), i);
}

std::size_t Basis_order::index_of(const Col_str& structure) const {
  return call(order_index, Access::process(*this), Wire(structure));
}

struct Color_sum::Tables {
  rust::Box<ColorSum> sum;
};

Color_sum::Color_sum(const Col_basis& basis)
    : tables_(new Tables{call(sum_for_basis, kind_of(basis), Wire(basis.cb), numbers_of(basis.Col_fun))}) {}

Color_sum::Color_sum(const Basis_order& order, const Col_functions& functions)
    : tables_(new Tables{call(sum_for_process, Basis_order::Access::process(order), numbers_of(functions))}) {}

std::size_t Color_sum::size() const { return sum_size(*tables_->sum); }

cnum Color_sum::product(const cvec& u, const cvec& v) const {
  return cnum_of(call(sum_product, *tables_->sum, doubles_of(u), doubles_of(v)));
}

cvec Color_sum::apply(const cvec& v) const {
  cvec result = or_refuse([&] { return cvec(v.size()); });
  call(sum_apply, *tables_->sum, doubles_of(v), room_in(result));
  return result;
}

dvec Color_sum::squares(const std::vector<cvec>& amplitudes) const {
  const std::size_t expected = size();
  std::vector<const double*> starts(amplitudes.size());
  for (std::size_t index = 0; index < amplitudes.size(); ++index) {
    if (amplitudes[index].size() != expected)
      throw Error("amplitude " + std::to_string(index) + " has " + std::to_string(amplitudes[index].size()) +
                  " entries, but the basis has " + std::to_string(expected) + " vectors");
    starts[index] = reinterpret_cast<const double*>(amplitudes[index].data());
  }
  dvec result(amplitudes.size());
  call(sum_squares, *tables_->sum, starts.data(), room_in(result));
  return result;
}

dmatr Color_sum::correlators(const cvec& v) const {
  const std::size_t partons = call(correlator_size, *tables_->sum);
  dvec entries(partons * partons);
  call(sum_correlators, *tables_->sum, doubles_of(v), room_in(entries));
  dmatr rows(partons);
  for (std::size_t row = 0; row < partons; ++row)
    rows[row].assign(&entries[row * partons], &entries[row * partons] + partons);
  return rows;
}

}  // namespace ColorFull
