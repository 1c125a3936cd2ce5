#include "bridge/streams.h"

namespace ColorFull {

using namespace cfrs;

namespace {

void contract(Quark_line& line, LineEdit change, std::size_t place = 0) { check(edit_line(line, change, place)); }

Quark_line part_of(const Quark_line& line, std::size_t first, std::size_t end) {
  Quark_line part;
  part.ql = quark_line(line.ql.data() + first, line.ql.data() + end);
  if (!line.Poly.empty()) part.Poly = line.Poly;
  part.open = line.open;
  return part;
}

}  // namespace

Quark_line::Quark_line(const std::string& text) : Quark_line(call(read_line, text_of(text))) {}

void Quark_line::append(const std::vector<int>& partons) {
  // They may be this line's own.
  const std::size_t count = partons.size();
  ql.resize(ql.size() + count);
  std::copy_n(partons.data(), count, ql.data() + ql.size() - count);
}

void Quark_line::insert(int j, int parton) {
  checked_place(j, ql.size() + 1, "Quark_line::insert");
  ql.insert(ql.begin() + j, parton);
}

void Quark_line::erase(int j) { erase_at(ql, j, "Quark_line::erase"); }

Quark_line Quark_line::before(int j) const {
  return part_of(*this, 0, checked_place(j, ql.size(), "Quark_line::before"));
}

Quark_line Quark_line::after(int j) const {
  return part_of(*this, checked_place(j, ql.size(), "Quark_line::after") + 1, ql.size());
}

void Quark_line::conjugate() { conjugate_line(*this); }
void Quark_line::normal_order() { check(order_line(*this)); }

int Quark_line::smallest(const Quark_line& a, const Quark_line& b) const { return first_line(a, b); }

std::pair<Quark_line, Quark_line> Quark_line::split_Quark_line(int j1, int j2) const {
  std::pair<Quark_line, Quark_line> parts;
  check(split_line(*this, j1, j2, parts.first, parts.second));
  return parts;
}

void Quark_line::contract_neighboring_gluons(int j) {
  if (empty()) return;
  contract(*this, LineEdit::NeighboursAt, checked_place(j, ql.size(), "Quark_line::contract_neighboring_gluons"));
}

void Quark_line::contract_next_neighboring_gluons(int j) {
  if (empty()) return;
  contract(*this, LineEdit::NextNeighboursAt,
           checked_place(j, ql.size(), "Quark_line::contract_next_neighboring_gluons"));
}

void Quark_line::contract_neighboring_gluons() { contract(*this, LineEdit::Neighbours); }
void Quark_line::contract_next_neighboring_gluons() { contract(*this, LineEdit::NextNeighbours); }

void Quark_line::read_in_Quark_line(std::string filename) { *this = call(read_line, file_named(filename)); }
void Quark_line::write_out_Quark_line(std::string filename) const { write_value(filename, *this); }

std::ostream& operator<<(std::ostream& out, const Quark_line& line) { return print_value(out, print_line, line); }

Quark_line operator*(const Quark_line& a, const Polynomial& b) { return ask<Quark_line>(scale_line, a, terms_of(b)); }
Quark_line operator*(const Quark_line& a, const Monomial& b) { return ask<Quark_line>(scale_line, a, terms_of(b)); }

}  // namespace ColorFull
