// Number types, and the one exception class.
#ifndef COLORFULLRS_TYPES_H
#define COLORFULLRS_TYPES_H

// Programs written for ColorFull count on its headers to bring these in.
#include <algorithm>
#include <cassert>
#include <cmath>
#include <complex>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <limits>
#include <list>
#include <map>
#include <memory>
#include <sstream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace ColorFull {

using cnum = std::complex<double>;
using cvec = std::vector<cnum>;
using cmatr = std::vector<cvec>;
using dvec = std::vector<double>;
using dmatr = std::vector<dvec>;
using uint = unsigned int;

/// Bad input, a failed read or write, or a size beyond the limits. The object is left as it was.
class Error : public std::runtime_error {
public:
  explicit Error(const std::string& message) : std::runtime_error(message) {}
};

}  // namespace ColorFull

#endif
