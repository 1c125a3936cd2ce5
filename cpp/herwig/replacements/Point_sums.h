// What Matchbox asks at each phase-space point, free of ThePEG so that it can be tested without Herwig.
#ifndef COLORFULLRS_HERWIG_POINT_SUMS_H
#define COLORFULLRS_HERWIG_POINT_SUMS_H

#include <cstring>
#include <numeric>

#include "ColorFull/Core/Color_charges.h"
#include "ColorFull/Core/Color_sum.h"

namespace cfrs {

/// The sums in one Trace_basis, whose legs are counted from 0. A `Vector` is any contiguous list of complex numbers,
/// and `Helicities` is a std::map from helicities to such vectors.
class Point_sums {
public:
  Point_sums(int nq, int ng) : sum_(nq, ng), charges_(nq, ng) {}

  template <class Helicities> double square(const Helicities& amplitudes) {
    keep(amplitudes);
    const ColorFull::dvec squares = sum_.squares(amplitudes_);
    return std::accumulate(squares.begin(), squares.end(), 0.0);
  }

  /// The first pair that is asked for brings all the others.
  template <class Helicities> double correlator(std::size_t i, std::size_t j, const Helicities& amplitudes) {
    keep(amplitudes);
    if (correlators_.empty()) correlators_ = sum_.summed_correlators(amplitudes_);
    return correlators_.at(i).at(j);
  }

  /// Twice the real part of the products. Both sides have the same helicities.
  template <class Helicities> double interference(const Helicities& bras, const Helicities& kets) {
    copy_all(bras, bras_);
    copy_all(kets, kets_);
    const ColorFull::cvec products = sum_.products(bras_, kets_);
    return 2 * std::accumulate(products.begin(), products.end(), ColorFull::cnum()).real();
  }

  template <class Vector> ColorFull::cnum product(const Vector& bra, const Vector& ket) {
    return sum_.product(copy(bra, bra_), copy(ket, ket_));
  }

  template <class Vector>
  ColorFull::cnum correlated_product(std::size_t i, std::size_t j, const Vector& bra, const Vector& ket) {
    const ColorFull::cnum* const entries = entries_of(ket);
    ket_.assign(ket.size(), 0.0);
    for (const Entry& entry : exchange(std::min(i, j), std::max(i, j)))
      ket_[entry.row] += entry.factor * entries[entry.column];
    return sum_.product(copy(bra, bra_), ket_);
  }

private:
  struct Entry {
    unsigned row;
    unsigned column;
    double factor;
  };

  template <class Vector> const ColorFull::cnum* entries_of(const Vector& v) const {
    if (v.size() != size_)
      throw std::invalid_argument("an amplitude has " + std::to_string(v.size()) +
                                  " entries, but its trace basis has " + std::to_string(size_) + " vectors");
    return &*v.begin();
  }

  template <class Vector> const ColorFull::cvec& copy(const Vector& from, ColorFull::cvec& to) const {
    const ColorFull::cnum* const entries = entries_of(from);
    to.resize(size_);
    std::memcpy(to.data(), entries, size_ * sizeof *entries);
    return to;
  }

  template <class Helicities> void copy_all(const Helicities& from, std::vector<ColorFull::cvec>& to) const {
    to.resize(from.size());
    auto place = to.begin();
    for (const auto& helicity : from) copy(helicity.second, *place++);
  }

  /// Matchbox overwrites its amplitudes in place, so only their values tell whether the point is a new one.
  template <class Helicities> void keep(const Helicities& amplitudes) {
    const auto is_kept = [&](const typename Helicities::value_type& helicity, const ColorFull::cvec& kept) {
      // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): equal bits are meant.
      return std::memcmp(kept.data(), entries_of(helicity.second), size_ * sizeof kept[0]) == 0;
    };
    if (!correlators_.empty() && amplitudes.size() == amplitudes_.size() &&
        std::equal(amplitudes.begin(), amplitudes.end(), amplitudes_.begin(), is_kept))
      return;
    correlators_.clear();
    copy_all(amplitudes, amplitudes_);
  }

  /// Ti.Tj as a sparse matrix. Matchbox asks for one pair and one helicity at a time, too little for a batch.
  const std::vector<Entry>& exchange(std::size_t i, std::size_t j) {
    const auto known = exchanges_.find({i, j});
    if (known != exchanges_.end()) return known->second;
    if (i == j) throw std::invalid_argument("a spin correlation needs two different partons");
    ColorFull::cmatr pair(charges_.partons(), ColorFull::cvec(charges_.partons()));
    pair.at(i).at(j) = 1;
    std::vector<Entry> entries;
    for (unsigned column = 0; column < size_; ++column) {
      ColorFull::cvec unit(size_);
      unit[column] = 1;
      const ColorFull::cvec image = charges_.dipoles(unit, pair);
      for (unsigned row = 0; row < size_; ++row)
        if (image[row].real() != 0) entries.push_back({row, column, image[row].real()});
    }
    return exchanges_[{i, j}] = std::move(entries);
  }

  ColorFull::Color_sum sum_;
  ColorFull::Color_charges charges_;
  std::size_t size_ = sum_.size();
  std::map<std::pair<std::size_t, std::size_t>, std::vector<Entry>> exchanges_;
  std::vector<ColorFull::cvec> amplitudes_;
  /// The correlators of `amplitudes_`, or none.
  ColorFull::dmatr correlators_;
  // Room that is used again.
  std::vector<ColorFull::cvec> bras_, kets_;
  ColorFull::cvec bra_, ket_;
};

}  // namespace cfrs

#endif
