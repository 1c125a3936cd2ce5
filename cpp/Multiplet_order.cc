#include "bridge/multiplets.h"

namespace ColorFull {

using namespace cfrs;

Multiplet_order::Multiplet_order(int nq, int ng, const Col_functions& functions)
    : tables_(new Tables{make_order(nq, ng, nullptr, numbers_of(functions))}) {}

Multiplet_order Multiplet_order::coupled(int nq, int ng, const std::vector<int>& coupling_order,
                                         const Col_functions& functions) {
  Multiplet_order order;
  order.tables_ = std::make_shared<const Tables>(Tables{make_order(nq, ng, &coupling_order, numbers_of(functions))});
  return order;
}

Multiplet_order Multiplet_order::of_partons(const std::vector<int>& partons, const std::vector<int>& coupling_order,
                                            const Col_functions& functions) {
  Multiplet_order order;
  order.tables_ = std::make_shared<const Tables>(
      Tables{call(multiplet_order_of, ints_of(partons), ints_of(coupling_order), numbers_of(functions))});
  return order;
}

std::size_t Multiplet_order::size() const { return multiplet_count(*tables_->order); }

std::vector<Multiplet> Multiplet_order::multiplets(std::size_t i) const {
  if (i >= size())
    throw std::out_of_range("there is no vector " + std::to_string(i) + " among " + std::to_string(size()));
  return chain_of(*tables_->order, i);
}

cvec Multiplet_order::decompose(const Col_amp& amplitude) const {
  return state_of(call(multiplet_state, *tables_->order, amplitude));
}

cvec Multiplet_order::decompose_text(const std::string& expression) const {
  return state_of(call(multiplet_state_of_text, *tables_->order, bytes_of(expression)));
}

cvec Multiplet_order::convert(const cvec& v, const Basis_order& source) const {
  const Process process{static_cast<Kind>(source.kind_), source.nq_, source.ng_, source.n_loop_};
  return state_of(call(multiplet_converted, *tables_->order, doubles_of(v), process, ints_of(source.partons_)));
}

cvec Multiplet_order::convert(const cvec& v, const Multiplet_order& source) const {
  return state_of(call(multiplet_recoupled, *tables_->order, doubles_of(v), *source.tables_->order));
}

std::vector<std::pair<std::string, double>> Multiplet_order::spread(const cvec& v, int coupled) const {
  std::vector<std::pair<std::string, double>> shares;
  for (const Share& share : call(multiplet_spread, *tables_->order, doubles_of(v), coupled))
    shares.emplace_back(std::string(share.name), share.share);
  return shares;
}

}  // namespace ColorFull
