/* Exact SU(Nc) colour sums and colour charges for C. Fortran has the module in colorfull.f90, which calls these.
 *
 * An amplitude is `length` complex numbers, each a real and then an imaginary part, as in C's
 * double complex and Fortran's complex(c_double_complex). Vectors are indexed from 0.
 * The arrays for a `count` of 0 may be null. One handle may serve several threads. */
#ifndef COLORFULLRS_COLORFULL_H
#define COLORFULLRS_COLORFULL_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct colorfull_sum colorfull_sum;
typedef struct colorfull_charges colorfull_charges;
typedef struct colorfull_multiplets colorfull_multiplets;
typedef struct colorfull_conversion colorfull_conversion;

/* What every function returns. After a failure, colorfull_last_error() says what went wrong. */
enum {
  COLORFULL_OK = 0,
  /* A null pointer, an array of the wrong length, or results that overlap the amplitudes. */
  COLORFULL_BAD_ARGUMENT = 1,
  /* No such basis or vector, an unreadable file, or a size beyond the limits. */
  COLORFULL_FAILED = 2
};

/* For `loops`: the basis that is valid to all orders. */
enum { COLORFULL_ALL_ORDERS = -1 };

/* The message of this thread's last failure. It is valid until the next one. */
const char* colorfull_last_error(void);
/* For a binding that has found a fault of its own: makes this the message, and returns COLORFULL_BAD_ARGUMENT. */
int colorfull_refuse(const char* message);

/* An orthonormal multiplet basis of any size, for an integer nc. It has the partons of the trace basis, coupled in the
 * given order, or as 1, 2, 3, ... if that is null. Sums and charges that are made from it may outlive it. */
int colorfull_multiplets_create(int quark_pairs, int gluons, const int* order, double nc, double tr,
                                colorfull_multiplets** basis);
/* The same for `count` partons that are listed by UFO's codes 1, 3, 6, 8 and 10, with a minus sign for a conjugate.
 * They are numbered from 1 as listed, and may have a baryon number. */
int colorfull_multiplets_create_partons(const int* partons, size_t count, const int* order, double nc, double tr,
                                        colorfull_multiplets** basis);
/* A null handle is ignored. */
void colorfull_multiplets_destroy(colorfull_multiplets* basis);
/* The number of basis vectors, or 0 for a null handle. */
size_t colorfull_multiplets_size(const colorfull_multiplets* basis);
/* The representation after each parton, as text such as "1: 3 (1,0) | 2: 1 (0,0)", with its final zero. */
int colorfull_multiplets_chain(const colorfull_multiplets* basis, size_t index, char* text, size_t capacity);
/* The components of an expression in any notation, such as "T(3,4,1,2)". Text that needs a guess is refused. */
int colorfull_multiplets_decompose(const colorfull_multiplets* basis, const char* expression, double* result,
                                   size_t length);
/* The components of a state that is given in the trace basis, or in the chains of f's. */
int colorfull_multiplets_from_traces(const colorfull_multiplets* basis, int loops, const double* v, size_t length,
                                     double* result, size_t result_length);
int colorfull_multiplets_from_adjoint(const colorfull_multiplets* basis, const double* v, size_t length, double* result,
                                      size_t result_length);

/* A sum in the trace basis. Quarks are 1, 3, ..., antiquarks 2, 4, ..., and the gluons follow. */
int colorfull_sum_create(int quark_pairs, int gluons, int loops, double nc, double tr, colorfull_sum** sum);
/* The same for `count` partons that are listed by UFO's codes 3, -3, 8 and 1, and numbered from 1 as listed. */
int colorfull_sum_create_partons(const int* partons, size_t count, int loops, double nc, double tr,
                                 colorfull_sum** sum);
/* A sum in the tree-level gluon basis, where each trace stands for itself and its reverse. */
int colorfull_sum_create_tree_gluon(int gluons, double nc, double tr, colorfull_sum** sum);
/* A sum in the chains f(1,a,x) f(x,b,y) ... f(z,c,n), with the orderings (a,b,...,c) in lexicographic order. */
int colorfull_sum_create_adjoint(int gluons, double nc, double tr, colorfull_sum** sum);
/* Those two for `count` gluons and colourless partons, which are listed as 8 and 1. */
int colorfull_sum_create_tree_gluon_partons(const int* partons, size_t count, double nc, double tr,
                                            colorfull_sum** sum);
int colorfull_sum_create_adjoint_partons(const int* partons, size_t count, double nc, double tr, colorfull_sum** sum);
/* A sum in a multiplet basis. */
int colorfull_sum_create_multiplet(const colorfull_multiplets* basis, colorfull_sum** sum);
/* A sum in the basis of a file, in any notation. It may have sextets and epsilon tensors. */
int colorfull_sum_create_from_file(const char* path, double nc, double tr, colorfull_sum** sum);
/* A sum in the basis that a text lists, with a line for each vector. Text that reads two ways is refused. */
int colorfull_sum_create_from_text(const char* text, double nc, double tr, colorfull_sum** sum);
/* A null handle is ignored. */
void colorfull_sum_destroy(colorfull_sum* sum);

/* The number of basis vectors, and the highest parton number. Both are 0 for a null handle. */
size_t colorfull_sum_size(const colorfull_sum* sum);
size_t colorfull_sum_partons(const colorfull_sum* sum);

/* A basis vector as text, such as "[{1,3,2}(4,5)]", with its final zero; and the way back.
 * The trace "[(1,a,b,...,c,n)]" names a chain. These two are not for multiplets, or for a basis from text. */
int colorfull_sum_vector(const colorfull_sum* sum, size_t index, char* text, size_t capacity);
int colorfull_sum_index(const colorfull_sum* sum, const char* text, size_t* index);

/* conj(v) C v. */
int colorfull_sum_square(const colorfull_sum* sum, const double* v, size_t length, double* square);
/* The squares of `count` amplitudes, which stand one after the other. */
int colorfull_sum_squares(const colorfull_sum* sum, const double* v, size_t length, size_t count, double* squares);
/* conj(u) C v, as one complex number. */
int colorfull_sum_product(const colorfull_sum* sum, const double* u, const double* v, size_t length, double* product);
/* C v. The result must not overlap v. */
int colorfull_sum_apply(const colorfull_sum* sum, const double* v, size_t length, double* result);
/* The symmetric `partons` x `partons` matrix of <v|Ti.Tj|v>. */
int colorfull_sum_correlators(const colorfull_sum* sum, const double* v, size_t length, double* matrix, size_t partons);
/* The correlators of `count` amplitudes, as one matrix after the other. */
int colorfull_sum_correlators_many(const colorfull_sum* sum, const double* v, size_t length, size_t count,
                                   double* matrices, size_t partons);
/* For `count` bras u and as many kets v: the complex conj(u) C v of each pair, or its complex, symmetric matrix of
 * <u|Ti.Tj|v>. */
int colorfull_sum_products(const colorfull_sum* sum, const double* u, const double* v, size_t length, size_t count,
                           double* products);
int colorfull_sum_correlated_products(const colorfull_sum* sum, const double* u, const double* v, size_t length,
                                      size_t count, double* matrices, size_t partons);

/* For real and imaginary parts in separate arrays with the events innermost: component i of helicity h and
 * event e stands at (h * length + i) * stride + e, which is re(stride, length, helicities) in Fortran.
 * Each of the first `count` events gets the sum over its helicities. Null `weights` all count as 1. */
int colorfull_sum_squares_split(const colorfull_sum* sum, const double* re, const double* im, size_t length,
                                size_t count, size_t stride, size_t helicities, const double* weights, double* squares);
int colorfull_sum_squares_split_float(const colorfull_sum* sum, const float* re, const float* im, size_t length,
                                      size_t count, size_t stride, size_t helicities, const float* weights,
                                      float* squares);
/* <Ti.Tj> of event e goes to ((i-1) * partons + j-1) * count + e, or matrices(count, partons, partons). */
int colorfull_sum_correlators_split(const colorfull_sum* sum, const double* re, const double* im, size_t length,
                                    size_t count, size_t stride, size_t helicities, const double* weights,
                                    double* matrices, size_t partons);
int colorfull_sum_correlators_split_float(const colorfull_sum* sum, const float* re, const float* im, size_t length,
                                          size_t count, size_t stride, size_t helicities, const float* weights,
                                          float* matrices, size_t partons);

/* The colour charges Ti, as operators on states in the all-orders trace basis. They add up to zero.
 * A result may take the place of v, and a call that fails writes nothing. */
int colorfull_charges_create(int quark_pairs, int gluons, double nc, double tr, colorfull_charges** charges);
/* The same in the basis of colorfull_sum_create_partons. A new quark pair follows the last quark or antiquark. */
int colorfull_charges_create_partons(const int* partons, size_t count, double nc, double tr,
                                     colorfull_charges** charges);
/* The colour charges on the states of a multiplet basis. Radiation keeps its coupling order: an emitted gluon is
 * coupled last, and a new quark and antiquark take their gluon's place. The order 1, 2, 3, ... stays 1, 2, 3, ... */
int colorfull_charges_create_multiplet(const colorfull_multiplets* basis, colorfull_charges** charges);
/* A null handle is ignored. */
void colorfull_charges_destroy(colorfull_charges* charges);
/* The number of basis vectors, and of partons. Both are 0 for a null handle. */
size_t colorfull_charges_size(const colorfull_charges* charges);
size_t colorfull_charges_partons(const colorfull_charges* charges);

/* The sum over i < j of c_ij Ti.Tj v. The complex number c_ij stands at (i-1) * partons + j-1.
 * Below the diagonal, each real or imaginary part must be 0 or repeat its mirror's, and the diagonal must be 0.
 * Anything else beyond rounding is an error. To a Fortran program that calls this function directly, c_ij is c(j, i).
 * The module in colorfull.f90 transposes, so there it is c(i, j). */
int colorfull_charges_dipoles(const colorfull_charges* charges, const double* v, size_t length, const double* c,
                              size_t partons, double* result);
/* The exponential of that operator, on v. */
int colorfull_charges_evolve(const colorfull_charges* charges, const double* v, size_t length, const double* c,
                             size_t partons, double* result);
/* The same two for `count` states, which stand one after the other. So do `c_count` matrices: one for all states, or
 * one for each. The results must overlap neither, and a call that fails may have written some of them. */
int colorfull_charges_dipoles_many(const colorfull_charges* charges, const double* v, size_t length, size_t count,
                                   const double* c, size_t partons, size_t c_count, double* results);
int colorfull_charges_evolve_many(const colorfull_charges* charges, const double* v, size_t length, size_t count,
                                  const double* c, size_t partons, size_t c_count, double* results);
/* An operator such as "(T1+T2)^2" or "f(a,b,c)*T1(a)*T2(b)*T3(c)", on v. */
int colorfull_charges_apply(const colorfull_charges* charges, const char* text, const double* v, size_t length,
                            double* result);
/* The sum of w_i Ti v, for complex w, in the basis with one more gluon. The new gluon is the last parton. */
int colorfull_charges_emit(const colorfull_charges* charges, const double* v, size_t length, const double* w,
                           size_t partons, double* result, size_t result_length);
/* The state after a gluon has split. The new quark pair follows the old ones, and the other gluons keep their order. */
int colorfull_charges_split(const colorfull_charges* charges, const double* v, size_t length, int gluon, double* result,
                            size_t result_length);
/* The real <v|{Ti.Tj, Tk.Tl}|v>, as result[partons][partons][partons][partons]. */
int colorfull_charges_double_correlators(const colorfull_charges* charges, const double* v, size_t length,
                                         double* result, size_t partons);
/* The real <v|f^abc Ti^a Tj^b Tk^c|v>, as result[i-1][j-1][k-1], which is result(k, j, i) in Fortran.
 * It is 0 unless the three partons differ. */
int colorfull_charges_triple_correlators(const colorfull_charges* charges, const double* v, size_t length,
                                         double* result, size_t partons);

/* Takes states of `count` listed partons from one kind of basis to another: "trace", "tree-gluon", "adjoint",
 * "multiplet" or "orthogonal". A trace basis has the vectors that so many loops need. */
int colorfull_conversion_create(const int* partons, size_t count, const char* from, const char* to, int loops,
                                double nc, double tr, colorfull_conversion** conversion);
/* A null handle is ignored. */
void colorfull_conversion_destroy(colorfull_conversion* conversion);
/* The length of a state before and after. Both are 0 for a null handle. */
size_t colorfull_conversion_source_size(const colorfull_conversion* conversion);
size_t colorfull_conversion_target_size(const colorfull_conversion* conversion);
/* Converts `count` states, which stand one after the other. It fails if one is no combination of the target's vectors.
 */
int colorfull_conversion_apply(const colorfull_conversion* conversion, const double* v, size_t length, size_t count,
                               double* results, size_t result_length);

#ifdef __cplusplus
}
#endif

#endif
