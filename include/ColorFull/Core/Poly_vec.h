#ifndef COLORFULLRS_POLY_VEC_H
#define COLORFULLRS_POLY_VEC_H

#include "Polynomial.h"

namespace ColorFull {

using poly_vec = std::vector<Polynomial>;

/// A vector of Polynomials.
class Poly_vec {
public:
  poly_vec pv;

  Poly_vec() = default;
  Poly_vec(poly_vec entries) : pv(std::move(entries)) {}

  const Polynomial& at(int i) const { return pv.at(i); }
  Polynomial& at(int i) { return pv.at(i); }
  uint size() const { return static_cast<uint>(pv.size()); }
  bool empty() const { return pv.empty(); }
  void clear() { pv.clear(); }
  void append(Polynomial entry) { pv.push_back(std::move(entry)); }

  // Polynomial's functions, on every entry.
  void conjugate();
  void simplify();
  void remove_CF();
  void normal_order();

  /// The format is {a, b, ...}.
  void read_in_Poly_vec(std::string filename);
  void write_out_Poly_vec(std::string filename) const;
};

std::ostream& operator<<(std::ostream& out, const poly_vec& entries);
inline std::ostream& operator<<(std::ostream& out, const Poly_vec& vector) { return out << vector.pv; }

inline bool operator==(const Poly_vec& a, const Poly_vec& b) { return a.pv == b.pv; }
inline bool operator!=(const Poly_vec& a, const Poly_vec& b) { return !(a == b); }

}  // namespace ColorFull

#endif
