#include "bridge/streams.h"

namespace ColorFull {

using namespace cfrs;

namespace {

void contract(Col_amp& amplitude, AmplitudeEdit change) {
  const Without_traps without_traps;
  edit(edit_amplitude, amplitude, change);
}

/// A copy with room for more terms.
Col_amp with_room(const Col_amp& amplitude, std::size_t more) {
  Col_amp copy;
  copy.Scalar = amplitude.Scalar;
  copy.ca.reserve(amplitude.ca.size() + more);
  copy.ca.assign(amplitude.ca.begin(), amplitude.ca.end());
  return copy;
}

}  // namespace

Col_amp::Col_amp(const std::string& text) : Col_amp(call(read_amplitude, text_of(text))) {}

void Col_amp::append(col_amp terms) { move_to_end(ca, terms); }
void Col_amp::erase(int i) { erase_at(ca, i, "Col_amp::erase"); }

bool Col_amp::gluons_only() const { return std::all_of(ca.begin(), ca.end(), std::mem_fn(&Col_str::gluons_only)); }
int Col_amp::n_quark_check() const { return common_count(ca, &Col_str::n_quark, "quark pairs"); }
int Col_amp::n_gluon_check() const { return common_count(ca, &Col_str::n_gluon, "gluons"); }

int Col_amp::longest_quark_line() const {
  int longest = 0;
  for (const Col_str& term : ca) longest = std::max(longest, term.longest_quark_line());
  return longest;
}

void Col_amp::conjugate() { edit(edit_amplitude, *this, AmplitudeEdit::Conjugate); }
void Col_amp::normal_order_col_strs() { edit(edit_terms, *this, StructureEdit::NormalOrder); }
void Col_amp::normal_order() { edit(edit_amplitude, *this, AmplitudeEdit::NormalOrder); }
void Col_amp::remove_1_rings() { edit(edit_amplitude, *this, AmplitudeEdit::RemoveOneRings); }
void Col_amp::remove_0_rings() { edit(edit_terms, *this, StructureEdit::RemoveEmptyLines); }
void Col_amp::remove_empty_Col_strs() { edit(edit_amplitude, *this, AmplitudeEdit::AbsorbScalars); }
void Col_amp::collect_col_strs() { edit(edit_amplitude, *this, AmplitudeEdit::CollectTerms); }
void Col_amp::simplify() { edit(edit_amplitude, *this, AmplitudeEdit::Simplify); }
void Col_amp::contract_next_neighboring_gluons() { edit(edit_terms, *this, StructureEdit::NextNeighbours); }
void Col_amp::contract_2_rings() { edit(edit_terms, *this, StructureEdit::TwoRings); }
void Col_amp::contract_Quark_line_gluons() { contract(*this, AmplitudeEdit::GluonsWithinLines); }
void Col_amp::contract_a_gluon() { contract(*this, AmplitudeEdit::OneGluon); }
void Col_amp::contract_all_gluons() { contract(*this, AmplitudeEdit::Contract); }

void Col_amp::contract_quarks(const Col_amp& bra, const Col_amp& ket) {
  Col_amp closed = call(close_amplitudes, bra, ket);
  move_to_end(ca, closed.ca);
  Scalar += closed.Scalar;
}

void Col_amp::read_in_Col_amp(std::string filename) { *this = call(read_amplitude, file_named(filename)); }
void Col_amp::write_out_Col_amp(std::string filename) const { write_value(filename, *this); }

std::ostream& operator<<(std::ostream& out, const col_amp& terms) { return print_value(out, print_structures, terms); }

std::ostream& operator<<(std::ostream& out, const Col_amp& amplitude) {
  return print_value(out, print_amplitude, amplitude);
}

Col_amp operator*(const Col_amp& a, const Polynomial& b) { return ask<Col_amp>(scale_amplitude, a, terms_of(b)); }
Col_amp operator*(const Col_amp& a, const Monomial& b) { return ask<Col_amp>(scale_amplitude, a, terms_of(b)); }

// ColorFull puts the lines of the right factor first.
Col_amp operator*(const Col_amp& a, const Col_amp& b) { return call(multiply_amplitudes, b, a); }

Col_amp operator*(const Col_amp& a, const Col_str& b) { return call(multiply_by_structure, a, b); }

Col_amp& operator+=(Col_amp& a, const Col_str& b) {
  a.ca.push_back(b);
  return a;
}

Col_amp& operator+=(Col_amp& a, const Col_amp& b) {
  if (&a == &b) return a = a + b;
  a.ca.insert(a.ca.end(), b.ca.begin(), b.ca.end());
  a.Scalar += b.Scalar;
  return a;
}

Col_amp operator+(const Col_amp& a, const Col_str& b) {
  Col_amp sum = with_room(a, 1);
  sum += b;
  return sum;
}

Col_amp operator+(const Col_amp& a, const Col_amp& b) {
  Col_amp sum = with_room(a, b.ca.size());
  sum += b;
  return sum;
}

Col_amp operator-(const Col_amp& a, const Col_str& b) {
  Col_amp sum = with_room(a, 1);
  sum.append(b * -1);
  return sum;
}

Col_amp operator-(const Col_amp& a, const Col_amp& b) {
  Col_amp sum = with_room(a, b.ca.size());
  for (const Col_str& term : b.ca) sum.append(term * -1);
  sum.Scalar = sum.Scalar - b.Scalar;
  return sum;
}

}  // namespace ColorFull
