#ifndef COLORFULLRS_QUARK_LINE_H
#define COLORFULLRS_QUARK_LINE_H

#include "Polynomial.h"

namespace ColorFull {

using quark_line = std::vector<int>;

/// Poly times a string of generators: {quark, gluons..., antiquark} if open, else the trace (gluons...).
class Quark_line {
public:
  quark_line ql;
  Polynomial Poly;
  bool open = true;

  Quark_line() = default;
  /// From text such as "Nc {1,3,2}" or "(1,2,3)".
  Quark_line(const std::string& text);

  /// On a trace, j may run from -size() to 2 size() - 1.
  int at(int j) const {
    const long length = static_cast<long>(ql.size());
    const long wrapped = open ? j : j < 0 ? j + length : j >= length ? j - length : j;
    return ql.at(static_cast<std::size_t>(wrapped));
  }
  uint size() const { return static_cast<uint>(ql.size()); }
  bool empty() const { return ql.empty(); }
  void clear() { ql.clear(); }
  void append(int parton) { ql.push_back(parton); }
  void append(const std::vector<int>& partons);
  void prepend(int parton) { ql.insert(ql.begin(), parton); }
  void prepend(std::vector<int> partons) { ql.insert(ql.begin(), partons.begin(), partons.end()); }
  void insert(int j, int parton);
  void erase(int j);
  /// A copy with only the partons before place j.
  Quark_line before(int j) const;
  /// A copy with only the partons after place j.
  Quark_line after(int j) const;

  /// Reverses the line and conjugates Poly.
  void conjugate();
  /// Turns a trace so that its smallest gluon comes first.
  void normal_order();
  /// 1 if a stands first in a Col_str, 2 if b does, 0 if their lines are the same.
  int smallest(const Quark_line& a, const Quark_line& b) const;
  /// Cuts the gluons at places j1 < j2 out of a trace. The outer trace comes first, and keeps Poly.
  std::pair<Quark_line, Quark_line> split_Quark_line(int j1, int j2) const;

  /// t^a t^a = CF, at place j or everywhere.
  void contract_neighboring_gluons(int j);
  void contract_neighboring_gluons();
  /// t^a t^b t^a = -TR/Nc t^b, at place j or everywhere, and then neighbours.
  void contract_next_neighboring_gluons(int j);
  void contract_next_neighboring_gluons();

  void read_in_Quark_line(std::string filename);
  void write_out_Quark_line(std::string filename) const;
};

std::ostream& operator<<(std::ostream& out, const Quark_line& line);

inline bool operator==(const Quark_line& a, const Quark_line& b) {
  return a.open == b.open && a.ql == b.ql && a.Poly == b.Poly;
}
inline bool operator!=(const Quark_line& a, const Quark_line& b) { return !(a == b); }

Quark_line operator*(const Quark_line& a, const Polynomial& b);
Quark_line operator*(const Quark_line& a, const Monomial& b);
inline Quark_line operator*(const Quark_line& a, int b) { return a * Monomial(b); }
inline Quark_line operator*(const Quark_line& a, double b) { return a * Monomial(b); }
inline Quark_line operator*(const Quark_line& a, cnum b) { return a * cfrs::term_of(b); }
inline Quark_line operator*(int a, const Quark_line& b) { return b * a; }
inline Quark_line operator*(double a, const Quark_line& b) { return b * a; }
inline Quark_line operator*(cnum a, const Quark_line& b) { return b * a; }
inline Quark_line operator*(const Monomial& a, const Quark_line& b) { return b * a; }
inline Quark_line operator*(const Polynomial& a, const Quark_line& b) { return b * a; }

}  // namespace ColorFull

#endif
