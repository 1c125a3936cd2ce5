// Orthogonal_basis: constructed multiplet bases.
#include "ColorFull/Core/Orthogonal_basis.h"
#include "bridge/bases.h"
#include "bridge/multiplets.h"
#include "bridge/streams.h"
#include "colorfull/src/ffi/orthogonal.rs.h"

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

void Orthogonal_basis::create_basis_for_any_Nc(int n_quark, int n_gluon,
                                               const std::vector<std::vector<int>>& channels) {
  std::vector<int> listed;
  for (const std::vector<int>& channel : channels) {
    listed.push_back(static_cast<int>(channel.size()));
    listed.insert(listed.end(), channel.begin(), channel.end());
  }
  const rust::Box<Basis> made = call(cfrs::orthogonal_basis, n_quark, n_gluon, ints_of(listed));
  col_basis vectors;
  std::map<std::uint64_t, std::vector<Channel>> found;
  for (std::size_t index = 0; index < made->len(); ++index) {
    vectors.push_back(call(orthogonal_vector, *made, index));
    std::vector<Channel>& own = found[call(fingerprint, vectors.back())];
    for (const Diagram& diagram : call(orthogonal_channels, *made, index)) {
      const std::size_t place = own.size();
      own.push_back({{diagram.partons.begin(), diagram.partons.end()},
                     {diagram.quarks.begin(), diagram.quarks.end()},
                     {diagram.antiquarks.begin(), diagram.antiquarks.end()},
                     call(channel_polynomial, *made, index, place, true),
                     call(channel_polynomial, *made, index, place, false)});
    }
  }
  Matrix_keeper::replace_vectors(*this, std::move(vectors), n_quark, n_gluon);
  diagonal_d_spm.clear();
  diagonal_P_spm.pv.clear();
  chains_.clear();
  channels_ = std::move(found);
}

std::vector<Channel> Orthogonal_basis::channels(int vector) const {
  const auto found = channels_.find(call(fingerprint, at(vector)));
  if (found == channels_.end())
    throw Error("vector " + std::to_string(vector) + " was not made by create_basis_for_any_Nc, so it has no channels");
  return found->second;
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
