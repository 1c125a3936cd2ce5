#include "bridge/streams.h"

namespace ColorFull {

using namespace cfrs;

namespace {

void edit(Col_amp& amplitude, AmplitudeEdit change) { ask_into(amplitude, edit_amplitude, change, Wire(amplitude)); }
void edit(col_amp& terms, StructureEdit change) { ask_into(terms, edit_structures, change, Wire(terms)); }

}  // namespace

Col_amp::Col_amp(const std::string& text) { parse_into(*this, Value::Amplitude, text); }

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

void Col_amp::conjugate() { edit(*this, AmplitudeEdit::Conjugate); }
void Col_amp::normal_order_col_strs() { edit(ca, StructureEdit::NormalOrder); }
void Col_amp::normal_order() { edit(*this, AmplitudeEdit::NormalOrder); }
void Col_amp::remove_1_rings() { edit(*this, AmplitudeEdit::RemoveOneRings); }
void Col_amp::remove_0_rings() { edit(ca, StructureEdit::RemoveEmptyLines); }
void Col_amp::remove_empty_Col_strs() { edit(*this, AmplitudeEdit::AbsorbScalars); }
void Col_amp::collect_col_strs() { edit(*this, AmplitudeEdit::CollectTerms); }
void Col_amp::simplify() { edit(*this, AmplitudeEdit::Simplify); }
void Col_amp::contract_next_neighboring_gluons() { edit(ca, StructureEdit::NextNeighbours); }
void Col_amp::contract_2_rings() { edit(ca, StructureEdit::TwoRings); }
void Col_amp::contract_Quark_line_gluons() { edit(*this, AmplitudeEdit::GluonsWithinLines); }
void Col_amp::contract_a_gluon() { edit(*this, AmplitudeEdit::OneGluon); }
void Col_amp::contract_all_gluons() { edit(*this, AmplitudeEdit::Contract); }

void Col_amp::contract_quarks(const Col_amp& bra, const Col_amp& ket) {
  *this += ask<Col_amp>(close_amplitudes, Wire(bra), Wire(ket));
}

void Col_amp::read_in_Col_amp(std::string filename) { read_into(*this, Value::Amplitude, filename); }
void Col_amp::write_out_Col_amp(std::string filename) const { write_value(filename, *this); }

std::ostream& operator<<(std::ostream& out, const col_amp& terms) { return print_value(out, Value::Structures, terms); }

std::ostream& operator<<(std::ostream& out, const Col_amp& amplitude) {
  return print_value(out, Value::Amplitude, amplitude);
}

Col_amp operator*(const Col_amp& a, const Polynomial& b) { return ask<Col_amp>(scale_amplitude, Wire(a), Wire(b)); }

// ColorFull puts the lines of the right factor first.
Col_amp operator*(const Col_amp& a, const Col_amp& b) { return ask<Col_amp>(multiply_amplitudes, Wire(b), Wire(a)); }

Col_amp operator*(const Col_amp& a, const Col_str& b) {
  return ask<Col_amp>(multiply_amplitudes, Wire(a), Wire(AmplitudeOf{b}));
}

Col_amp& operator+=(Col_amp& a, const Col_str& b) {
  a.ca.push_back(b);
  return a;
}

Col_amp& operator+=(Col_amp& a, const Col_amp& b) {
  a.append(b.ca);
  a.Scalar += b.Scalar;
  return a;
}

Col_amp operator+(const Col_amp& a, const Col_str& b) {
  Col_amp sum = a;
  sum += b;
  return sum;
}

Col_amp operator+(const Col_amp& a, const Col_amp& b) {
  Col_amp sum = a;
  sum += b;
  return sum;
}

}  // namespace ColorFull
