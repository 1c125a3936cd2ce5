#include "bridge/streams.h"

namespace ColorFull {

using namespace cfrs;

Col_str::Col_str(const std::string& text) : Col_str(call(read_structure, text_of(text))) {}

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
  ask<Role>(role_of, *this, parton);
  return {-1, -1};
}

std::string Col_str::find_kind(int parton) const {
  const Role role = ask<Role>(role_of, *this, parton);
  if (role == Role::Gluon) return "g";
  if (role == Role::Quark) return "q";
  return "qbar";
}

bool Col_str::right_neighbor(int p1, int p2) const { return ask<bool>(follows, *this, p1, p2); }
bool Col_str::neighbor(int p1, int p2) const { return ask<bool>(are_neighbours, *this, p1, p2); }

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

int Col_str::smallest(const Col_str& a, const Col_str& b) const { return first_structure(a, b); }

void Col_str::conjugate() { edit(edit_structure, *this, StructureEdit::Conjugate); }
void Col_str::normal_order() { edit(edit_structure, *this, StructureEdit::NormalOrder); }
void Col_str::remove_1_rings() { edit(edit_structure, *this, StructureEdit::RemoveOneRings); }
void Col_str::remove_0_rings() { edit(edit_structure, *this, StructureEdit::RemoveEmptyLines); }
void Col_str::simplify() { edit(edit_structure, *this, StructureEdit::Simplify); }
void Col_str::contract_next_neighboring_gluons() { edit(edit_structure, *this, StructureEdit::NextNeighbours); }
void Col_str::contract_2_rings() { edit(edit_structure, *this, StructureEdit::TwoRings); }
void Col_str::contract_quarks(Col_str bra, Col_str ket) { *this = ask<Col_str>(close_structures, bra, ket); }

void Col_str::read_in_Col_str(std::string filename) { *this = call(read_structure, file_named(filename)); }
void Col_str::write_out_Col_str(std::string filename) const { write_value(filename, *this); }

std::ostream& operator<<(std::ostream& out, const col_str& lines) { return print_value(out, print_lines, lines); }

std::ostream& operator<<(std::ostream& out, const Col_str& structure) {
  return print_value(out, print_structure, structure);
}

Col_str operator*(const Col_str& a, const Polynomial& b) { return ask<Col_str>(scale_structure, a, terms_of(b)); }
Col_str operator*(const Col_str& a, const Monomial& b) { return ask<Col_str>(scale_structure, a, terms_of(b)); }
Col_str operator*(const Col_str& a, const Col_str& b) { return ask<Col_str>(multiply_structures, a, b); }

Col_str operator*(const Col_str& a, const Quark_line& b) { return ask<Col_str>(multiply_by_line, a, b); }
Col_str operator*(const Quark_line& a, const Quark_line& b) { return ask<Col_str>(multiply_lines, a, b); }

}  // namespace ColorFull
