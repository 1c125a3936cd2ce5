#include "bridge/streams.h"

namespace ColorFull {

using namespace cfrs;

Col_str::Col_str(const std::string& text) { parse_into(*this, Value::Structure, text); }

void Col_str::append(col_str lines) { move_to_end(cs, lines); }
void Col_str::insert(int i, int j, int parton) { cs[checked_place(i, cs.size(), "Col_str::insert")].insert(j, parton); }
void Col_str::erase(int i) { erase_at(cs, i, "Col_str::erase"); }
void Col_str::erase(int i, int j) { cs[checked_place(i, cs.size(), "Col_str::erase")].erase(j); }

void Col_str::replace(int old_number, int new_number) {
  const std::pair<int, int> place = find_parton(old_number);
  cs[place.first].ql[place.second] = new_number;
}

std::pair<int, int> Col_str::find_parton(int parton) const {
  for (std::size_t line = 0; line < cs.size(); ++line) {
    const quark_line& partons = cs[line].ql;
    const auto found = std::find(partons.begin(), partons.end(), parton);
    if (found != partons.end()) return {static_cast<int>(line), static_cast<int>(found - partons.begin())};
  }
  // Rust words the error.
  return ask<std::pair<int, int>>(cfrs::find_parton, Wire(*this), parton);
}

std::string Col_str::find_kind(int parton) const {
  const Role role = call(role_of, Wire(*this), parton);
  return role == Role::Quark ? "q" : role == Role::Antiquark ? "qbar" : "g";
}

bool Col_str::right_neighbor(int p1, int p2) const { return call(follows, Wire(*this), p1, p2); }

int Col_str::n_quark() const {
  return static_cast<int>(std::count_if(cs.begin(), cs.end(), [](const Quark_line& line) { return line.open; }));
}

int Col_str::n_gluon() const {
  int count = 0;
  for (const Quark_line& line : cs) count += std::max(static_cast<int>(line.size()) - (line.open ? 2 : 0), 0);
  return count;
}

int Col_str::longest_quark_line() const {
  uint longest = 0;
  for (const Quark_line& line : cs) longest = std::max(longest, line.size());
  return static_cast<int>(longest);
}

int Col_str::smallest(const Col_str& a, const Col_str& b) const { return call(first_structure, Wire(a), Wire(b)); }

void Col_str::conjugate() { edit_one(*this, edit_structures, StructureEdit::Conjugate); }
void Col_str::normal_order() { edit_one(*this, edit_structures, StructureEdit::NormalOrder); }
void Col_str::remove_1_rings() { edit_one(*this, edit_structures, StructureEdit::RemoveOneRings); }
void Col_str::remove_0_rings() { edit_one(*this, edit_structures, StructureEdit::RemoveEmptyLines); }
void Col_str::simplify() { edit_one(*this, edit_structures, StructureEdit::Simplify); }
void Col_str::contract_next_neighboring_gluons() { edit_one(*this, edit_structures, StructureEdit::NextNeighbours); }
void Col_str::contract_2_rings() { edit_one(*this, edit_structures, StructureEdit::TwoRings); }
void Col_str::contract_quarks(Col_str bra, Col_str ket) { ask_into(*this, close_structures, Wire(bra), Wire(ket)); }

void Col_str::read_in_Col_str(std::string filename) { read_into(*this, Value::Structure, filename); }
void Col_str::write_out_Col_str(std::string filename) const { write_value(filename, *this); }

std::ostream& operator<<(std::ostream& out, const col_str& lines) { return print_value(out, Value::Lines, lines); }

std::ostream& operator<<(std::ostream& out, const Col_str& structure) {
  return print_value(out, Value::Structure, structure);
}

Col_str operator*(const Col_str& a, const Polynomial& b) {
  Col_str product = a;
  product.Poly *= b;
  return product;
}

Col_str operator*(const Col_str& a, const Col_str& b) { return ask<Col_str>(multiply_structures, Wire(a), Wire(b)); }

Col_str operator*(const Col_str& a, const Quark_line& b) {
  Col_str factor(b);
  edit_one(factor, edit_structures, StructureEdit::GatherFactors);
  return a * factor;
}

}  // namespace ColorFull
