#ifndef COLORFULLRS_POLY_MATR_H
#define COLORFULLRS_POLY_MATR_H

#include "Poly_vec.h"

namespace ColorFull {

using poly_matr = std::vector<Poly_vec>;

/// A matrix of Polynomials, row by row.
class Poly_matr {
public:
  poly_matr pm;

  const Poly_vec& at(int i) const { return pm.at(i); }
  Poly_vec& at(int i) { return pm.at(i); }
  const Polynomial& at(int i, int j) const { return pm.at(i).at(j); }
  Polynomial& at(int i, int j) { return pm.at(i).at(j); }
  uint size() const { return static_cast<uint>(pm.size()); }
  bool empty() const { return pm.empty(); }
  void clear() { pm.clear(); }
  void append(Poly_vec row) { pm.push_back(std::move(row)); }

  // Polynomial's functions, on every entry. conjugate() does not transpose.
  void conjugate();
  void simplify();
  void remove_CF();
  void normal_order();

  /// The format is {{a, b, ...}, ...}.
  void read_in_Poly_matr(std::string filename);
  void write_out_Poly_matr(std::string filename) const;
};

std::ostream& operator<<(std::ostream& out, const poly_matr& rows);
inline std::ostream& operator<<(std::ostream& out, const Poly_matr& matrix) { return out << matrix.pm; }

inline bool operator==(const Poly_matr& a, const Poly_matr& b) { return a.pm == b.pm; }
inline bool operator!=(const Poly_matr& a, const Poly_matr& b) { return !(a == b); }

}  // namespace ColorFull

#endif
