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
  col_basis vectors(call(written_count, *made));
  Chains chains;
  for (std::size_t index = 0; index < vectors.size(); ++index) {
    const rust::Vec<Word> answer = call(multiplet_vector, *made, index);
    Reader reader(answer);
    std::uint64_t key = 0;
    reader.get(vectors[index]);
    reader.get(key);
    reader.get(chains[key].second);
    chains[key].first = read_chain(reader);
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
  const auto found = chains_.find(call(fingerprint, Wire(at(vector))));
  if (found == chains_.end())
    throw Error("vector " + std::to_string(vector) + " was not made by create_basis, so its multiplets are not known");
  return found->second.first;
}

dmatr Orthogonal_basis::to_trace_basis() const {
  return ask<dmatr>(cfrs::to_trace_basis, Wire(cb), numbers_of(Col_fun));
}

dmatr Orthogonal_basis::from_trace_basis() const {
  return ask<dmatr>(cfrs::from_trace_basis, Wire(cb), numbers_of(Col_fun));
}

dmatr Orthogonal_basis::charge_matrix(int i, int j) const {
  return ask<dmatr>(cfrs::charge_matrix, Wire(cb), i, j, numbers_of(Col_fun));
}

std::ostream& Orthogonal_basis::write_out_Col_basis_to_stream(std::ostream& out) const {
  for (std::size_t index = 0; index < cb.size(); ++index) {
    const Wire vector(cb[index]);
    const auto found = chains_.find(call(fingerprint, vector));
    if (found != chains_.end()) out << found->second.second;
    put_text(out, call(print_basis_vector, Kind::Orthogonal, index, vector, style_of(out)));
  }
  return out;
}

}  // namespace ColorFull
