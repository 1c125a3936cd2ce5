#ifndef COLORFULLRS_COLOR_CHARGES_H
#define COLORFULLRS_COLOR_CHARGES_H

#include "Col_functions.h"

namespace ColorFull {

class Multiplet_order;

/// The colour charges Ti as operators on states in the order of Trace_basis(nq, ng), without any matrix, for up to 12
/// quark pairs plus gluons. The signs are those of Col_functions::color_correlator, so the charges add up to zero.
///
/// One object may serve several threads. Copies share their tables and their scratch memory.
class Color_charges {  // NOLINT(*-special-member-functions)
public:
  Color_charges(int nq, int ng, const Col_functions& functions = Col_functions());
  /// In the order of Basis_order::of_partons. A new quark pair follows the last quark or antiquark of the list.
  static Color_charges of_partons(const std::vector<int>& partons, const Col_functions& functions = Col_functions());
  /// On the states of a multiplet basis. Then emit and split give states in a Multiplet_order of the new partons, and
  /// keep the coupling order: an emitted gluon is coupled last, and a new quark and antiquark take their gluon's
  /// place. The order 1, 2, 3, ... stays 1, 2, 3, ...
  static Color_charges of(const Multiplet_order& order);

  // Moving copies, so that no object is ever left without its tables.
  Color_charges(const Color_charges&) = default;
  Color_charges& operator=(const Color_charges&) = default;
  ~Color_charges() = default;

  /// The number of basis vectors, which is the length of every state.
  std::size_t size() const;
  std::size_t partons() const;

  /// The sum over i < j of c[i-1][j-1] Ti.Tj v. The matrix is square, and its diagonal must be 0. Below the
  /// diagonal, each real or imaginary part must be 0 or repeat its mirror's. Anything else beyond rounding throws.
  cvec dipoles(const cvec& v, const cmatr& c) const;
  /// The exponential of that operator, on v. Combinations of zero norm are left out if they would spoil the square.
  cvec evolve(const cvec& v, const cmatr& c) const;
  /// The same two for many states, with one c for all of them or one for each. Small states go side by side in the
  /// vector registers.
  std::vector<cvec> dipoles_many(const std::vector<cvec>& v, const std::vector<cmatr>& c) const;
  std::vector<cvec> evolve_many(const std::vector<cvec>& v, const std::vector<cmatr>& c) const;
  /// Without any copy: `count` states stand one after the other, and so do 1 or `count` matrices, row after row.
  /// The results must overlap neither.
  void dipoles_many(const cnum* v, std::size_t count, const cnum* c, std::size_t c_count, cnum* results) const;
  void evolve_many(const cnum* v, std::size_t count, const cnum* c, std::size_t c_count, cnum* results) const;
  /// An operator such as "(T1+T2)^2" or "f(a,b,c)*T1(a)*T2(b)*T3(c)", on v.
  cvec apply(const std::string& text, const cvec& v) const;
  /// The sum of w[i-1] Ti v, in Trace_basis(nq, ng + 1). The new gluon is the last parton.
  cvec emit(const cvec& v, const cvec& w) const;
  /// The state after a gluon has split, in Trace_basis(nq + 1, ng - 1), numbered as default_parton_numbers does.
  cvec split(const cvec& v, int gluon) const;

  /// [i-1][j-1][k-1][l-1] is <v|{Ti.Tj, Tk.Tl}|v>. Any of the four partons may be the same.
  std::vector<std::vector<dmatr>> double_correlators(const cvec& v) const;
  /// [i-1][j-1][k-1] is <v|f^abc Ti^a Tj^b Tk^c|v> for three different partons, and 0 otherwise.
  std::vector<dmatr> triple_correlators(const cvec& v) const;

private:
  friend class Density_matrix;
  struct Tables;
  Color_charges() = default;

  std::shared_ptr<const Tables> tables_;
};

/// A colour density matrix rho, as a parton shower carries it from emission to emission. Its partons are numbered as
/// in its charges. The work is done by the first question after a change, copies are cheap, and a call
/// that throws leaves the state as it was.
class Density_matrix {  // NOLINT(*-special-member-functions)
public:
  /// The sum of v conj(v) over some amplitudes, such as those of all helicities.
  /// The state keeps its tables in `charges`, so use the same object for every event.
  Density_matrix(const Color_charges& charges, const std::vector<cvec>& amplitudes);

  // Moving copies, so that no object is ever left without a state.
  Density_matrix(const Density_matrix&) = default;
  Density_matrix& operator=(const Density_matrix&) = default;
  ~Density_matrix() = default;

  int nq() const;
  int ng() const;
  /// UFO's code of each parton.
  std::vector<int> partons() const;
  /// The number of trace-basis vectors that it can have reached, or that of all multiplets if it has started in those.
  std::size_t size() const;

  /// rho becomes the sum over all i and k of weights[i-1][k-1] Ti rho conj(Tk). The new gluon is the last parton.
  void emit(const cmatr& weights);
  /// rho becomes weight S rho conj(S), where S is Color_charges::split, with its numbering.
  void split(int gluon, cnum weight = 1);
  /// With G for the operator of Color_charges::dipoles, rho becomes exp(G) rho conj(exp(G)), G rho or rho conj(G).
  void evolve(const cmatr& c);
  void left(const cmatr& c);
  void right(const cmatr& c);
  /// Both must have the same partons, Nc and TR.
  Density_matrix& operator+=(const Density_matrix& other);
  Density_matrix& operator-=(const Density_matrix& other) { return *this += other * -1.0; }
  Density_matrix& operator*=(cnum factor);
  friend Density_matrix operator+(Density_matrix rho, const Density_matrix& other) { return rho += other; }
  friend Density_matrix operator-(Density_matrix rho, const Density_matrix& other) { return rho -= other; }
  friend Density_matrix operator*(Density_matrix rho, cnum factor) { return rho *= factor; }
  friend Density_matrix operator*(cnum factor, Density_matrix rho) { return rho *= factor; }
  /// Parton i gets the number numbers[i-1], which must be that of a parton of the same kind.
  void renumber(const std::vector<int>& numbers);

  /// The real part of tr(C rho), where C is the scalar product matrix. For one amplitude it is the square.
  double trace() const;
  /// [i-1][j-1] is the real part of tr(C Ti.Tj rho). It is not divided by the trace.
  dmatr correlators() const;

private:
  struct State;
  void act(bool on_left, bool on_right, const cmatr& c);

  std::shared_ptr<const State> state_;
};

}  // namespace ColorFull

#endif
