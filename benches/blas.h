// The BLAS and LAPACK routines that the benchmarks compare with.
#ifndef COLORFULLRS_BENCHES_BLAS_H
#define COLORFULLRS_BENCHES_BLAS_H

#include <complex>

extern "C" {
double ddot_(const int* n, const double* x, const int* x_step, const double* y, const int* y_step);
void dsymv_(const char* triangle, const int* n, const double* alpha, const double* a, const int* a_stride,
            const double* x, const int* x_step, const double* beta, double* y, const int* y_step);
void dsymm_(const char* side, const char* triangle, const int* m, const int* n, const double* alpha, const double* a,
            const int* a_stride, const double* b, const int* b_stride, const double* beta, double* c,
            const int* c_stride);
void zgemm_(const char* a_form, const char* b_form, const int* m, const int* n, const int* k,
            const std::complex<double>* alpha, const std::complex<double>* a, const int* a_stride,
            const std::complex<double>* b, const int* b_stride, const std::complex<double>* beta,
            std::complex<double>* c, const int* c_stride);
void zgesv_(const int* n, const int* columns, std::complex<double>* a, const int* a_stride, int* pivots,
            std::complex<double>* b, const int* b_stride, int* status);
}

#endif
