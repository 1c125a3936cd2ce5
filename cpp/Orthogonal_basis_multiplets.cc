// Orthogonal_basis: constructed multiplet bases.
#include "ColorFull/Core/Orthogonal_basis.h"
#include "bridge/bases.h"
#include "bridge/multiplets.h"
#include "bridge/streams.h"

namespace ColorFull {

using namespace cfrs;

namespace {

using Chains = std::map<std::uint64_t, std::pair<std::vector<Multiplet>, std::string>>;

Chains create(Orthogonal_basis& basis, int n_quark, int n_gluon, const std::vector<int>* order) {
  const rust::Box<MultipletOrder> made = make_order(n_quark, n_gluon, order, numbers_of(basis.Col_fun));
  const std::size_t count = call(written_count, *made);
  col_basis vectors;
  vectors.reserve(count);
  Chains chains;
  for (std::size_t index = 0; index < count; ++index) {
    vectors.push_back(call(multiplet_vector, *made, index));
    chains[call(fingerprint, vectors.back())] = {chain_of(*made, index),
                                                 std::string(call(multiplet_comment, *made, index))};
  }
  Matrix_keeper::replace_vectors(basis, std::move(vectors), n_quark, n_gluon);
  basis.diagonal_d_spm.assign(basis.size(), 1);
  basis.diagonal_P_spm.pv.assign(basis.size(), Polynomial(1));
  return chains;
}

}  // namespace

void Orthogonal_basis::create_basis(int n_quark, int n_gluon) {
  chains_ = or_refuse([&] { return create(*this, n_quark, n_gluon, nullptr); });
}

void Orthogonal_basis::create_basis(int n_quark, int n_gluon, const std::vector<int>& coupling_order) {
  chains_ = or_refuse([&] { return create(*this, n_quark, n_gluon, &coupling_order); });
}

std::vector<Multiplet> Orthogonal_basis::multiplets(int vector) const {
  const auto found = chains_.find(call(fingerprint, at(vector)));
  if (found == chains_.end())
    throw Error("vector " + std::to_string(vector) + " was not made by create_basis, so its multiplets are not known");
  return found->second.first;
}

dmatr Orthogonal_basis::to_trace_basis() const { return call(cfrs::to_trace_basis, cb, numbers_of(Col_fun)); }

dmatr Orthogonal_basis::from_trace_basis() const { return call(cfrs::from_trace_basis, cb, numbers_of(Col_fun)); }

dmatr Orthogonal_basis::charge_matrix(int i, int j) const {
  return call(cfrs::charge_matrix, cb, i, j, numbers_of(Col_fun));
}

std::ostream& Orthogonal_basis::write_out_Col_basis_to_stream(std::ostream& out) const {
  for (std::size_t index = 0; index < cb.size(); ++index) {
    const Col_amp& vector = cb[index];
    const auto found = chains_.find(call(fingerprint, vector));
    if (found != chains_.end()) out << found->second.second;
    put_text(out, call(print_basis_vector, Kind::Orthogonal, index, vector, style_of(out)));
  }
  return out;
}

}  // namespace ColorFull
