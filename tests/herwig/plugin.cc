// Loads the plugin as Herwig does, and goes through the part that includes ThePEG.
#include <Herwig/MatrixElement/Matchbox/Utility/ColourBasis.h>
#include <ThePEG/PDT/ParticleData.h>
#include <ThePEG/Persistency/PersistentIStream.h>
#include <ThePEG/Persistency/PersistentOStream.h>

#include "../cpp/check.h"
#include "host.h"

namespace {

using Basis = ThePEG::Ptr<Herwig::ColourBasis>::ptr;
using Legs = std::vector<ThePEG::PDT::Colour>;

/// Reaches the protected functions.
struct Access : Herwig::ColourBasis {
  static std::size_t size(const Basis& basis, const Legs& legs) { return ((*basis).*&Access::prepareBasis)(legs); }
  static double product(const Basis& basis, std::size_t a, std::size_t b, const Legs& legs) {
    return ((*basis).*&Access::scalarProduct)(a, b, legs);
  }
  static bool connected(const Basis& basis, const ThePEG::cPDVector& process, std::pair<int, bool> first, int second) {
    using End = const std::pair<int, bool>&;
    bool (ColourBasis::*ask)(const ThePEG::cPDVector&, const Legs&, End, End, std::size_t) const =
        &Access::colourConnected;
    return ((*basis).*ask)(process, basis->normalOrderMap(process), first, {second, !first.second}, 0);
  }
};

ThePEG::cPDPtr particle(long id, ThePEG::PDT::Colour colour) {
  const ThePEG::PDPtr data = ThePEG::ParticleData::Create(id, std::to_string(id));
  data->iColour(colour);
  return data;
}

Legs quarks_and_gluons() {
  return {ThePEG::PDT::Colour3, ThePEG::PDT::Colour3bar, ThePEG::PDT::Colour8, ThePEG::PDT::Colour8};
}

}  // namespace

TEST(a_clone_answers_after_a_clear) {
  const Basis basis = new_trace_basis();
  CHECK(basis->haveColourFlows());
  CHECK_EQUAL(Access::size(basis, quarks_and_gluons()), 3);
  const Basis clone = basis->cloneMe();
  clone->clear();
  clone->doLargeN();
  CHECK_CLOSE(Access::product(basis, 0, 1, quarks_and_gluons()), -2.0 / 3);
  CHECK_CLOSE(Access::product(clone, 0, 0, quarks_and_gluons()), 6.75);
}

TEST(a_stored_basis_comes_back) {
  const Basis basis = new_trace_basis();
  basis->doLargeN();
  std::stringstream stored;
  ThePEG::PersistentOStream(stored) << basis;
  Basis read;
  ThePEG::PersistentIStream(stored) >> read;
  CHECK_CLOSE(Access::product(read, 2, 2, quarks_and_gluons()), 6.75);
}

TEST(connections_use_the_legs_of_the_physical_process) {
  using ThePEG::PDT;
  const ThePEG::cPDPtr photon = particle(22, PDT::Colour0);
  const ThePEG::cPDVector process{photon, photon, particle(21, PDT::Colour8), particle(-1, PDT::Colour3bar),
                                  particle(1, PDT::Colour3)};
  const Basis basis = new_trace_basis();
  CHECK(Access::connected(basis, process, {4, false}, 2) && Access::connected(basis, process, {3, true}, 2));
  CHECK(!Access::connected(basis, process, {4, false}, 3) && !Access::connected(basis, process, {4, true}, 2));
}

/// The message with which Herwig's own entry point refuses a process, or nothing.
static std::string refusal_for(const Legs& colours) {
  ThePEG::cPDVector process;
  for (const ThePEG::PDT::Colour colour : colours) process.push_back(particle(100 + colour, colour));
  return refusal_of([&] { new_trace_basis()->prepare(process, true); });
}

TEST(legs_that_herwig_would_drop_are_refused) {
  using ThePEG::PDT;
  CHECK(refusal_for({PDT::Colour8, PDT::Colour8, PDT::Colour6, PDT::Colour6bar}).find("(8 8 6 6bar)") !=
        std::string::npos);
  CHECK(refusal_for({PDT::Colour0, PDT::Colour0, PDT::Colour6, PDT::Colour6bar}).find("no sextets") !=
        std::string::npos);
  CHECK(refusal_for({PDT::Colour3, PDT::Colour3, PDT::Colour3bar}).find("as many triplets") != std::string::npos);
}

TEST(incoming_legs_count_as_their_conjugates) {
  using ThePEG::PDT;
  const Legs scattering{PDT::Colour3, PDT::Colour3, PDT::Colour3, PDT::Colour0, PDT::Colour3};
  CHECK_EQUAL(new_trace_basis()->normalOrder(scattering).size(), 4);
}
