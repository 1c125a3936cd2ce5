#include "ColorFull/Core/Trace_type_basis.h"

#include "bridge/bases.h"

namespace ColorFull {

using namespace cfrs;

Poly_vec Trace_type_basis::decompose(const Col_amp& amplitude) {
  const Kind kind = kind_of(*this) == Kind::TreeLevelGluon ? Kind::TreeLevelGluon : Kind::Trace;
  return {call(cfrs::decompose, kind, cb, amplitude, numbers_of(Col_fun))};
}

std::pair<int, int> Trace_type_basis::new_vector_numbers(const Col_str& structure, int emitter) {
  if (empty()) throw Error("new_vector_numbers: the basis has no vectors");
  const Targets targets = call(emission_targets, cb, structure, emitter);
  return {targets.plus, targets.minus};
}

std::pair<int, int> Trace_type_basis::new_vector_numbers(int old_number, int emitter, int n_loop) const {
  const Targets targets = ask<Targets>(standard_emission_targets, process_of(*this, n_loop), old_number, emitter);
  return {targets.plus, targets.minus};
}

}  // namespace ColorFull
