#ifndef COLORFULLRS_COLOR_SUM_H
#define COLORFULLRS_COLOR_SUM_H

#include "Col_basis.h"

namespace ColorFull {

class Multiplet_order;

/// The order of the vectors in a standard basis of any size, without the vectors.
class Basis_order {
public:
  /// The order of Trace_basis(nq, ng), or of Trace_basis(nq, ng, n_loop).
  Basis_order(int nq, int ng, int n_loop = std::numeric_limits<int>::max());
  /// The trace basis of partons that are listed by UFO's codes 3, -3, 8 and 1, and numbered from 1 as listed.
  static Basis_order of_partons(const std::vector<int>& partons, int n_loop = std::numeric_limits<int>::max());
  /// The order of Tree_level_gluon_basis(ng).
  static Basis_order tree_level_gluon(int ng);
  /// The order of the chains f(1,a,x) f(x,b,y) ... f(z,c,ng), with the orderings (a,b,...,c) in lexicographic order.
  /// In at() and index_of(), the trace (1,a,b,...,c,ng) names the chain.
  static Basis_order adjoint(int ng);
  /// Those two for gluons and colourless partons, which are listed as 8 and 1.
  static Basis_order tree_level_gluon_of_partons(const std::vector<int>& partons);
  static Basis_order adjoint_of_partons(const std::vector<int>& partons);

  std::size_t size() const { return size_; }
  /// The i-th vector. It throws std::out_of_range if there is none.
  Col_str at(std::size_t i) const;
  /// The index of the vector with these lines, however they are ordered. It throws if there is none.
  std::size_t index_of(const Col_str& structure) const;
  /// The whole i-th vector: with the reversed trace for tree_level_gluon, and the f's written out for adjoint.
  Col_amp amplitude(std::size_t i) const;
  /// All the vectors, for what needs a basis, such as the scalar product matrix.
  Col_basis basis() const;

private:
  friend class Color_sum;
  friend class Multiplet_order;
  struct Access;

  int nq_;
  int ng_;
  int n_loop_;
  unsigned char kind_;
  std::size_t size_;
  /// Empty in the standard numbering.
  std::vector<int> partons_;
};

/// Amplitudes with real and imaginary parts in separate arrays, and the events innermost. Real is double or float.
/// Component i of helicity h and event e stands at (h * length + i) * stride + e. The arrays stay the caller's.
template <class Real> struct Split_amplitudes {
  Split_amplitudes(const Real* real_parts, const Real* imaginary_parts, std::size_t components, std::size_t events)
      : re(real_parts), im(imaginary_parts), length(components), count(events), stride(events) {}

  const Real* re;
  const Real* im;
  /// The number of basis vectors.
  std::size_t length;
  /// The number of events, and the number that the arrays have room for.
  std::size_t count;
  std::size_t stride;
  /// The results are summed over the helicities, each with its weight. Without weights, all count as 1.
  std::size_t helicities = 1;
  const Real* weights = nullptr;
};

/// Exact SU(Nc) colour sums and correlators for amplitudes given in a basis, up to 12 quark pairs plus
/// gluons. It uses the scalar product matrix C while that is quickest, and does without it beyond.
///
/// One object may serve several threads. Copies share their tables and their scratch memory.
class Color_sum {  // NOLINT(*-special-member-functions)
public:
  /// For any basis as it is now, with its Col_fun's Nc and TR.
  explicit Color_sum(const Col_basis& basis);
  /// In the order of a Trace_basis, whose vectors are never built.
  Color_sum(int nq, int ng, const Col_functions& functions = Col_functions())
      : Color_sum(Basis_order(nq, ng), functions) {}
  Color_sum(int nq, int ng, int n_loop, const Col_functions& functions = Col_functions())
      : Color_sum(Basis_order(nq, ng, n_loop), functions) {}
  explicit Color_sum(const Basis_order& order, const Col_functions& functions = Col_functions());
  /// For a multiplet basis of any size.
  static Color_sum of(const Multiplet_order& order);
  /// For the basis in a file. Unlike a Col_basis, this may have sextets and epsilon tensors.
  static Color_sum from_file(const std::string& filename, const Col_functions& functions = Col_functions());
  /// A sum in the basis that a text lists, with a line for each vector. Text that reads two ways is refused.
  static Color_sum from_text(const std::string& vectors, const Col_functions& functions = Col_functions());

  // Moving copies, so that no object is ever left without its tables.
  Color_sum(const Color_sum&) = default;
  Color_sum& operator=(const Color_sum&) = default;
  ~Color_sum() = default;

  /// The number of basis vectors, which is the length of every amplitude.
  std::size_t size() const;
  /// conj(v) C v.
  double square(const cvec& v) const { return product(v, v).real(); }
  /// conj(u) C v.
  cnum product(const cvec& u, const cvec& v) const;
  /// C v.
  cvec apply(const cvec& v) const;
  /// The squares of many helicities or events. It is quicker than one at a time.
  dvec squares(const std::vector<cvec>& amplitudes) const;
  /// conj(u) C v for each bra u and the ket v in the same place. It is quicker than one at a time.
  cvec products(const std::vector<cvec>& bras, const std::vector<cvec>& kets) const;
  /// [i-1][j-1] is <v|Ti.Tj|v>, as Col_functions::color_correlator defines it.
  dmatr correlators(const cvec& v) const;
  /// The correlators of many helicities or events. It is quicker than one at a time.
  std::vector<dmatr> correlators_many(const std::vector<cvec>& amplitudes) const;
  /// The sum of the correlators of some amplitudes, such as the helicities of one event.
  dmatr summed_correlators(const std::vector<cvec>& amplitudes) const;
  /// [i-1][j-1] is <u|Ti.Tj|v>, for each bra u and the ket v in the same place.
  std::vector<std::vector<cvec>> correlated_products(const std::vector<cvec>& bras,
                                                     const std::vector<cvec>& kets) const;

  /// The highest parton number, which is the size of a matrix of correlators.
  std::size_t partons() const;
  /// Writes a square for each event.
  void split_squares(const Split_amplitudes<double>& amplitudes, double* squares) const;
  void split_squares(const Split_amplitudes<float>& amplitudes, float* squares) const;
  /// Writes <Ti.Tj> of event e at ((i-1) * partons() + j-1) * count + e.
  void split_correlators(const Split_amplitudes<double>& amplitudes, double* matrices) const;
  void split_correlators(const Split_amplitudes<float>& amplitudes, float* matrices) const;

private:
  struct Tables;
  Color_sum() = default;

  std::shared_ptr<const Tables> tables_;
};

}  // namespace ColorFull

#endif
