// Drives Herwig's own DensityOperator and ours through the same random showers.
#include <Herwig/MatrixElement/Matchbox/Base/MatchboxMEBase.h>
#include <Herwig/MatrixElement/Matchbox/Utility/DensityOperator.h>

#include <random>

#include "../cpp/check.h"
#include "replaced.h"

namespace {

using Herwig::DensityOperator;
using ThePEG::cPDVector;

/// A hard process with any amplitudes.
struct Hard_process : Herwig::MatchboxXComb {
  Hard_process(const cPDVector& particles, std::size_t vectors) {
    mePartonData() = particles;
    for (double leg = 0; meMomenta().size() < particles.size(); ++leg) {
      const ThePEG::Momentum3 direction(leg < 2 ? 0 * ThePEG::GeV : leg * ThePEG::GeV, ThePEG::ZERO,
                                        (leg < 2 ? 1 - 2 * leg : 1) * ThePEG::GeV);
      meMomenta().emplace_back(ThePEG::ZERO, direction);
    }
    for (int helicity = 0; helicity < 2; ++helicity) {
      const cvec amplitude = some_amplitudes(vectors, 9 * helicity + 1);
      Herwig::CVector& entries = lastAmplitudes()[{helicity}] = Herwig::CVector(vectors);
      std::copy(amplitude.begin(), amplitude.end(), entries.begin());
    }
  }
};

class Both_showers {
public:
  explicit Both_showers(const std::vector<int>& colours, unsigned seed)
      : random_(seed), particles_(particles_with(colours)) {
    for (DensityOperator* shower : {&herwigs_, &ours_}) {
      const auto basis = new_trace_basis();
      shower->colourBasis(basis);
      const ThePEG::Ptr<Herwig::MatchboxXComb>::ptr hard =
          ThePEG::new_ptr(Hard_process(particles_, basis->prepare(particles_, true)));
      // Herwig's class asks the matrix element, which asks the process.
      const auto element = ThePEG::new_ptr(Herwig::MatchboxMEBase());
      hard->theME = hard->theMatchboxME = element;
      element->theLastXComb = hard;
      const Herwig::MatchboxXComb& process = *hard;
      if (shower == &ours_)
        ours (&DensityOperator::fill)(shower, hard, particles_, process.meMomenta());
      else
        shower->fill(hard, particles_, process.meMomenta());
    }
  }

  void branch() {
    const std::vector<std::size_t> legs = coloured();
    const std::size_t emitter = legs[random_() % legs.size()], last = particles_.size();
    const int colour = particles_[emitter]->iColour(), quark = random_() % 2 == 0 ? 3 : -3;
    const bool splits = colour == 8 && random_() % 2 == 0, turns = colour != 8 && emitter < 2 && random_() % 2 == 0;
    cPDVector after = particles_;
    after[emitter] = particle(splits ? quark : turns ? 8 : colour);
    after.push_back(particle(splits ? (emitter < 2 ? quark : -quark) : turns ? -colour : 8));

    std::map<std::pair<std::size_t, std::size_t>, cnum> kernels;
    std::map<std::tuple<std::size_t, std::size_t, std::size_t>, std::map<std::size_t, std::size_t>> emissions;
    for (const std::size_t i : splits || turns ? std::vector<std::size_t>{emitter} : legs)
      for (std::size_t k = 0; k < last; ++k) {
        if (k != i) emissions[std::make_tuple(i, i, last)][k] = k;
        if (particles_[k]->coloured() && (k == i) == (splits || turns))
          kernels[{i, k}] = 1 + static_cast<double>(random_() % 100) / 50;
      }
    herwigs_.evolve(kernels, particles_, after, emissions, splits, turns);
    ours (&DensityOperator::evolve)(&ours_, kernels, particles_, after, emissions, splits, turns);
    particles_ = after;
  }

  void compare() {
    for (const std::size_t i : coloured())
      for (const std::size_t k : coloured()) {
        const std::tuple<std::size_t, std::size_t, long> dipole(i, k, 21);
        if (i != k)
          CHECK_CLOSE(ours(&DensityOperator::colourMatrixElementCorrection)(&ours_, dipole, particles_),
                      herwigs_.colourMatrixElementCorrection(dipole, particles_));
      }
    CHECK_EQUAL(ours_.colourBasis()->indexMap().size(), 1);
  }

private:
  std::vector<std::size_t> coloured() const {
    std::vector<std::size_t> legs;
    for (std::size_t leg = 0; leg < particles_.size(); ++leg)
      if (particles_[leg]->coloured()) legs.push_back(leg);
    return legs;
  }

  std::mt19937 random_;
  cPDVector particles_;
  DensityOperator herwigs_;
  DensityOperator ours_;
};

}  // namespace

TEST(the_corrections_are_herwigs) {
  const std::vector<std::vector<int>> processes{
      {0, 0, 3, -3, 8}, {3, -3, 0, 0}, {3, 8, 8, 3}, {3, 3, 3, 3}, {8, 8, 8, 0}};
  for (const std::vector<int>& colours : processes)
    for (unsigned seed = 0; seed < 6; ++seed) {
      Both_showers showers(colours, seed);
      for (int step = 0; step < 3; ++step) {
        showers.compare();
        showers.branch();
      }
      showers.compare();
    }
}

TEST(another_basis_is_refused) {
  DensityOperator shower;
  CHECK(refusal_of([&] { ours (&DensityOperator::fill)(&shower, {}, {}, {}); }).find("Amplitudes/TraceBasis") !=
        std::string::npos);
}

TEST(an_octet_that_is_no_gluon_is_refused) {
  cPDVector particles = particles_with({3, -3, 8, 8});
  const ThePEG::PDPtr gluino = ThePEG::ParticleData::Create(1000021, "~g");
  gluino->iColour(ThePEG::PDT::Colour8);
  particles[2] = particles[3] = gluino;
  DensityOperator shower;
  shower.colourBasis(new_trace_basis());
  const ThePEG::Ptr<Herwig::MatchboxXComb>::ptr hard =
      ThePEG::new_ptr(Hard_process(particles, shower.colourBasis()->prepare(particles, true)));
  const Herwig::MatchboxXComb& process = *hard;
  const auto fill = [&] { ours (&DensityOperator::fill)(&shower, hard, particles, process.meMomenta()); };
  CHECK(refusal_of(fill).find("octet ~g") != std::string::npos);
}

TEST(a_secondary_scattering_is_no_error_until_it_is_asked_about) {
  const cPDVector hardest = particles_with({3, 8, 0, 3}), secondary = particles_with({8, 8, 8, 8});
  DensityOperator shower;
  shower.colourBasis(new_trace_basis());
  const ThePEG::Ptr<Herwig::MatchboxXComb>::ptr hard =
      ThePEG::new_ptr(Hard_process(hardest, shower.colourBasis()->prepare(hardest, true)));
  const Herwig::MatchboxXComb& process = *hard;
  const auto fill = ours(&DensityOperator::fill);
  const auto correction = ours(&DensityOperator::colourMatrixElementCorrection);
  for (int event = 0; event < 2; ++event) {
    fill(&shower, hard, hardest, process.meMomenta());
    CHECK_CLOSE(correction(&shower, {0, 3, 21}, hardest), -0.125);
    fill(&shower, hard, secondary, process.meMomenta());
    CHECK(refusal_of([&] { correction(&shower, {0, 3, 21}, hardest); }).find("not those of the hard process") !=
          std::string::npos);
  }
}
