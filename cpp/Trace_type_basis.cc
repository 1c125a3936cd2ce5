// Rust ranks each term as if the basis were the standard one. If the vectors at those ranks bear that
// out, the rest of the basis need not cross the bridge; if not, Rust hashes all of it.
#include "ColorFull/Core/Trace_type_basis.h"

#include "bridge/bases.h"

namespace ColorFull {

using namespace cfrs;

namespace {

using RankedTerms = std::vector<std::pair<int, Col_str>>;

constexpr int absent = -1;

/// Keeps each rank that is right, and sets those of terms that the basis plainly lacks to `absent`.
/// Returns false if some term is neither.
bool confirm_ranks(const col_basis& vectors, RankedTerms& terms) {
  std::size_t most_lines = 0;
  for (auto& term : terms) {
    const col_str& lines = term.second.cs;
    if (term.first != absent && static_cast<std::size_t>(term.first) < vectors.size()) {
      const col_amp& candidate = vectors[term.first].ca;
      if (candidate.size() == 1 && candidate[0].Poly.empty() && candidate[0].cs == lines) continue;
    }
    term.first = absent;
    if (lines.empty()) continue;
    if (most_lines == 0)
      for (const Col_amp& vector : vectors)
        for (const Col_str& structure : vector.ca) most_lines = std::max(most_lines, structure.cs.size());
    if (lines.size() <= most_lines) return false;
  }
  return true;
}

}  // namespace

Poly_vec Trace_type_basis::decompose(const Col_amp& amplitude) {
  if (!empty()) {
    auto terms = ask<RankedTerms>(ranked_terms, kind_of(*this), Wire(amplitude), Wire(cb.front()));
    if (confirm_ranks(cb, terms)) {
      poly_vec dense = zero_polynomials(size());
      for (const auto& term : terms)
        if (term.first != absent) dense[term.first] = term.second.Poly.empty() ? Polynomial(1) : term.second.Poly;
      return {std::move(dense)};
    }
  }
  return components(kind_of(*this) == Kind::TreeLevelGluon ? Kind::TreeLevelGluon : Kind::Trace, *this, amplitude);
}

std::pair<int, int> Trace_type_basis::new_vector_numbers(const Col_str& structure, int emitter) {
  if (empty()) throw Error("new_vector_numbers: the basis has no vectors");
  auto terms = ask<RankedTerms>(ranked_emission, kind_of(*this), Wire(structure), emitter, Wire(cb.front()));
  if (confirm_ranks(cb, terms)) return {terms[0].first, terms[1].first};
  return ask<std::pair<int, int>>(emission_targets, Wire(cb), Wire(structure), emitter);
}

std::pair<int, int> Trace_type_basis::new_vector_numbers(int old_number, int emitter, int n_loop) const {
  return ask<std::pair<int, int>>(standard_emission_targets, process_of(*this, n_loop), old_number, emitter);
}

}  // namespace ColorFull
