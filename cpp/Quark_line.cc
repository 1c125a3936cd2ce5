#include "bridge/streams.h"

namespace ColorFull {

using namespace cfrs;

namespace {

void edit(Quark_line& line, LineEdit change, std::size_t place = 0) {
  ask_into(line, edit_line, change, Wire(line), place);
}

}  // namespace

Quark_line::Quark_line(const std::string& text) { parse_into(*this, Value::Line, text); }

void Quark_line::append(const std::vector<int>& partons) {
  std::vector<int> copy = partons;  // they may be this line's own
  move_to_end(ql, copy);
}

void Quark_line::insert(int j, int parton) {
  checked_place(j, ql.size() + 1, "Quark_line::insert");
  ql.insert(ql.begin() + j, parton);
}

void Quark_line::erase(int j) { erase_at(ql, j, "Quark_line::erase"); }

Quark_line Quark_line::before(int j) const {
  Quark_line part = *this;
  part.ql.resize(checked_place(j, ql.size(), "Quark_line::before"));
  return part;
}

Quark_line Quark_line::after(int j) const {
  checked_place(j, ql.size(), "Quark_line::after");
  Quark_line part = *this;
  part.ql.erase(part.ql.begin(), part.ql.begin() + j + 1);
  return part;
}

void Quark_line::conjugate() { edit(*this, LineEdit::Conjugate); }
void Quark_line::normal_order() { edit(*this, LineEdit::NormalOrder); }

int Quark_line::smallest(const Quark_line& a, const Quark_line& b) const { return call(first_line, Wire(a), Wire(b)); }

std::pair<Quark_line, Quark_line> Quark_line::split_Quark_line(int j1, int j2) const {
  return ask<std::pair<Quark_line, Quark_line>>(split_line, Wire(*this), j1, j2);
}

void Quark_line::contract_neighboring_gluons(int j) {
  if (empty()) return;
  edit(*this, LineEdit::NeighboursAt, checked_place(j, ql.size(), "Quark_line::contract_neighboring_gluons"));
}

void Quark_line::contract_next_neighboring_gluons(int j) {
  if (empty()) return;
  edit(*this, LineEdit::NextNeighboursAt, checked_place(j, ql.size(), "Quark_line::contract_next_neighboring_gluons"));
}

void Quark_line::contract_neighboring_gluons() { edit(*this, LineEdit::Neighbours); }
void Quark_line::contract_next_neighboring_gluons() { edit(*this, LineEdit::NextNeighbours); }

void Quark_line::read_in_Quark_line(std::string filename) { read_into(*this, Value::Line, filename); }
void Quark_line::write_out_Quark_line(std::string filename) const { write_value(filename, *this); }

std::ostream& operator<<(std::ostream& out, const Quark_line& line) { return print_value(out, Value::Line, line); }

Quark_line operator*(const Quark_line& a, const Polynomial& b) {
  Quark_line product = a;
  product.Poly *= b;
  return product;
}

}  // namespace ColorFull
