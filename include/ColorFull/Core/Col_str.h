#ifndef COLORFULLRS_COL_STR_H
#define COLORFULLRS_COL_STR_H

#include "Quark_line.h"

namespace ColorFull {

using col_str = std::vector<Quark_line>;

/// Poly times a product of Quark_lines. An index that stands twice is summed, within this structure alone.
class Col_str {
public:
  col_str cs;
  Polynomial Poly;

  Col_str() = default;
  Col_str(Quark_line line) { cs.push_back(std::move(line)); }
  /// From text such as "Nc [{1,3,2}(4,5)]".
  Col_str(const std::string& text);

  const Quark_line& at(int i) const { return cs.at(i); }
  Quark_line& at(int i) { return cs.at(i); }
  /// The parton at place j of line i.
  int at(int i, int j) const { return cs.at(i).ql.at(j); }
  uint size() const { return static_cast<uint>(cs.size()); }
  bool empty() const { return cs.empty(); }
  void clear() { cs.clear(); }
  void append(Quark_line line) { cs.push_back(std::move(line)); }
  void append(col_str lines);
  void insert(int i, int j, int parton);
  void erase(int i);
  void erase(int i, int j);
  void erase(std::pair<int, int> place) { erase(place.first, place.second); }
  /// Renames the parton where it first stands.
  void replace(int old_number, int new_number);

  /// The line, and the place on it, where the parton first stands.
  std::pair<int, int> find_parton(int parton) const;
  /// "q", "qbar" or "g".
  std::string find_kind(int parton) const;
  /// Whether p2 directly follows p1 on a line, round the end of a trace.
  bool right_neighbor(int p1, int p2) const;
  bool left_neighbor(int p1, int p2) const { return right_neighbor(p2, p1); }
  bool neighbor(int p1, int p2) const;
  bool gluons_only() const { return n_quark() == 0; }
  /// The number of open lines.
  int n_quark() const;
  /// The number of gluon indices; a summed gluon counts twice.
  int n_gluon() const;
  int longest_quark_line() const;

  void conjugate();
  /// Normal orders each line, then sorts: open before closed, long before short, then by number.
  void normal_order();
  /// 1 if a stands first in a Col_amp or a basis, 2 if b does, 0 if their lines are the same.
  int smallest(const Col_str& a, const Col_str& b) const;
  /// Becomes 0 if a trace has a single gluon.
  void remove_1_rings();
  /// Removes lines without partons: a closed one is Nc, an open one 1.
  void remove_0_rings();
  /// Removes 0- and 1-rings, collects all factors in Poly, and normal orders.
  void simplify();

  void contract_next_neighboring_gluons();
  /// tr(t^a t^b) = TR delta^ab, wherever a or b is summed.
  void contract_2_rings();
  /// Becomes the conjugate of bra times ket, with the quark indices contracted.
  void contract_quarks(Col_str bra, Col_str ket);

  void read_in_Col_str(std::string filename);
  void write_out_Col_str(std::string filename) const;
};

std::ostream& operator<<(std::ostream& out, const col_str& lines);
std::ostream& operator<<(std::ostream& out, const Col_str& structure);

inline bool operator==(const col_str& a, const col_str& b) {
  return a.size() == b.size() && std::equal(a.begin(), a.end(), b.begin());
}
inline bool operator!=(const col_str& a, const col_str& b) { return !(a == b); }
inline bool operator==(const Col_str& a, const Col_str& b) { return a.cs == b.cs && a.Poly == b.Poly; }
inline bool operator!=(const Col_str& a, const Col_str& b) { return !(a == b); }

Col_str operator*(const Col_str& a, const Polynomial& b);
Col_str operator*(const Col_str& a, const Monomial& b);
inline Col_str operator*(const Col_str& a, int b) { return a * Monomial(b); }
inline Col_str operator*(const Col_str& a, double b) { return a * Monomial(b); }
inline Col_str operator*(const Col_str& a, cnum b) { return a * cfrs::term_of(b); }
inline Col_str operator*(int a, const Col_str& b) { return b * a; }
inline Col_str operator*(double a, const Col_str& b) { return b * a; }
inline Col_str operator*(cnum a, const Col_str& b) { return b * a; }
inline Col_str operator*(const Monomial& a, const Col_str& b) { return b * a; }
inline Col_str operator*(const Polynomial& a, const Col_str& b) { return b * a; }

/// An index that is free in both factors becomes summed.
Col_str operator*(const Col_str& a, const Col_str& b);
Col_str operator*(const Col_str& a, const Quark_line& b);
inline Col_str operator*(const Quark_line& a, const Col_str& b) { return b * a; }
Col_str operator*(const Quark_line& a, const Quark_line& b);

}  // namespace ColorFull

#endif
