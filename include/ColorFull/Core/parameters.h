#ifndef COLORFULLRS_PARAMETERS_H
#define COLORFULLRS_PARAMETERS_H

namespace ColorFull {

/// Two floating-point coefficients are equal if they differ by less than this fraction.
constexpr double accuracy = 1e-13;

}  // namespace ColorFull

#endif
