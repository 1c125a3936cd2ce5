// What the full-colour shower is told. The values of the first test are those of Herwig 7.3's own class.
#include "../../cpp/herwig/replacements/Hard_partons.h"
#include "../../cpp/herwig/replacements/Shower_colours.h"
#include "ColorFull/Core/Color_sum.h"
#include "check.h"

using cfrs::Shower_colours;
using Vertex = Shower_colours::Vertex;

#define CHECK_INVALID(statement, words) \
  check_throws<std::logic_error>([&] { statement; }, words, #statement, __FILE__, __LINE__)

namespace {

/// Every coloured particle may emit, none moves, and the new one comes last.
Shower_colours::Emissions emissions_from(const std::vector<std::size_t>& emitters, std::size_t particles) {
  Shower_colours::Emissions emissions;
  for (const std::size_t emitter : emitters)
    for (std::size_t other = 0; other < particles; ++other)
      if (other != emitter) emissions[std::make_tuple(emitter, emitter, particles)][other] = other;
  return emissions;
}

/// Two leptons turn into a quark, an antiquark and a gluon.
Shower_colours three_jets() {
  Shower_colours shower;
  shower.fill({0, 0, 3, -3}, {{1.0}}, {{0, 2}, {1, 3}});
  shower.evolve({{{2, 3}, 0.2}, {{3, 2}, 0.2}}, {0, 0, 3, -3}, {0, 0, 3, -3, 8}, emissions_from({2, 3}, 4),
                Vertex::gluon_emission);
  return shower;
}

}  // namespace

TEST(two_emissions_from_a_quark_pair) {
  Shower_colours shower = three_jets();
  const Shower_colours::Colours three{0, 0, 3, -3, 8}, four{0, 0, 3, -3, 8, 8};
  CHECK_CLOSE(shower.corrections(three).of(2, 3), -0.125);
  CHECK_CLOSE(shower.corrections(three).of(4, 2), 1.0);
  Shower_colours::Kernels kernels;
  kernels[{2, 3}] = kernels[{3, 2}] = 1;
  kernels[{2, 4}] = kernels[{4, 2}] = 2;
  kernels[{3, 4}] = kernels[{4, 3}] = 0.25;
  shower.evolve(kernels, three, four, emissions_from({2, 3, 4}, 5), Vertex::gluon_emission);
  CHECK_CLOSE(shower.corrections(four).of(2, 3), -0.04243119266055);
  CHECK_CLOSE(shower.corrections(four).of(5, 2), 0.88073394495413);
  CHECK_CLOSE(shower.corrections(three).of(2, 4), 1.125);
}

TEST(a_correction_that_vanishes_has_no_rounding_error) {
  Shower_colours shower = three_jets();
  Shower_colours::Colours colours{0, 0, 3, -3, 8};
  std::vector<std::size_t> emitters{2, 3, 4};
  for (const std::size_t spectator : {4, 3, 5}) {
    const Shower_colours::Colours before = colours;
    colours.push_back(8);
    shower.evolve({{{2, spectator}, 1.37}}, before, colours, emissions_from(emitters, before.size()),
                  Vertex::gluon_emission);
    emitters.push_back(before.size());
  }
  int zeros = 0;
  for (const std::size_t i : emitters)
    for (const std::size_t k : emitters) {
      const double correction = shower.corrections(colours).of(i, k);
      CHECK(correction == 0 || std::abs(correction) > 1e-6);
      zeros += correction == 0 ? 1 : 0;
    }
  CHECK(zeros > 0);
}

TEST(a_gluon_splits_either_way_round) {
  const dmatr expected = Color_sum(2, 0).correlators(Color_charges(1, 1).split({1.0}, 3));
  for (const int first : {3, -3}) {
    Shower_colours shower = three_jets();
    const Shower_colours::Colours after{0, 0, 3, -3, first, -first};
    shower.evolve({{{4, 4}, 1}}, {0, 0, 3, -3, 8}, after, emissions_from({4}, 5), Vertex::gluon_splits);
    CHECK_CLOSE(shower.corrections(after).of(2, first == 3 ? 4 : 5), -expected[0][2] / expected[0][0]);
    CHECK_CLOSE(shower.corrections(after).of(2, first == 3 ? 5 : 4), -expected[0][3] / expected[0][0]);
  }
}

TEST(an_incoming_quark_comes_from_a_gluon) {
  Shower_colours shower;
  shower.fill({-3, 3, 0}, {{1.0}}, {{0, 0}, {1, 1}});
  const Shower_colours::Colours after{8, 3, 3, 0};
  shower.evolve({{{0, 0}, 1}}, {-3, 3, 0}, after, {{std::make_tuple(0, 0, 2), {{1, 1}, {2, 2}}}},
                Vertex::quark_from_gluon);
  CHECK_CLOSE(shower.corrections(after).of(1, 0), 1.125);
  CHECK_CLOSE(shower.corrections(after).of(1, 2), -0.125);
}

TEST(the_hard_process_keeps_its_legs_in_another_order) {
  const cvec v = some_amplitudes(3);
  const dmatr expected = Color_sum(1, 2).correlators(v);
  Shower_colours shower;
  shower.fill({8, 8, -3, 3}, {v}, {{0, 3}, {1, 2}, {2, 1}, {3, 0}});
  CHECK_CLOSE(shower.corrections({8, 8, -3, 3}).of(1, 3), -2 * expected[2][0] / expected[2][2]);
  CHECK_CLOSE(shower.corrections({8, 8, 3, -3}).of(1, 2), -2 * expected[2][0] / expected[2][2]);
}

TEST(partons_are_matched_in_any_frame) {
  const std::vector<cfrs::Hard_particle> hard{{2, true, {0, 0, 6, 6}},
                                              {21, true, {0, 0, -6, 6}},
                                              {21, true, {0, 4, 3, 5}},
                                              {21, true, {0, -4, 0, 4}},
                                              {2, true, {0, 0, -3, 3}}};
  std::vector<cfrs::Hard_particle> shower{hard[1], hard[0], hard[4], hard[3], hard[2]};
  for (cfrs::Hard_particle& particle : shower) {
    const std::array<double, 4> p = particle.momentum;
    particle.momentum = {p[1], p[0], -1.25 * p[2] + 0.75 * p[3], 1.25 * p[3] - 0.75 * p[2]};
  }
  const Shower_colours::Renaming expected{{0, 1}, {1, 0}, {2, 4}, {3, 3}, {4, 2}};
  CHECK(cfrs::match_partons(hard, shower) == expected);
  shower.push_back({22, false, {0, 0, 1, 1}});
  CHECK(cfrs::match_partons(hard, shower) == expected);
  shower.back().is_coloured = true;
  CHECK(cfrs::match_partons(hard, shower).empty());
  shower.pop_back();
  shower[2].id = 1;
  CHECK(cfrs::match_partons(hard, shower).empty());
}

TEST(equal_incoming_partons_are_told_apart_by_their_momenta) {
  const std::vector<cfrs::Hard_particle> hard{
      {21, true, {0, 0, 6, 6}}, {21, true, {0, 0, -6, 6}}, {6, true, {0, 4, 3, 6}}, {-6, true, {0, -4, -3, 6}}};
  CHECK_EQUAL(cfrs::match_partons(hard, hard).at(0), 0);
  CHECK_EQUAL(cfrs::match_partons(hard, {hard[1], hard[0], hard[2], hard[3]}).at(0), 1);
}

TEST(what_has_no_answer_is_refused) {
  Shower_colours shower = three_jets();
  const Shower_colours::Colours three{0, 0, 3, -3, 8}, four{0, 0, 3, -3, 8, 8};
  CHECK_INVALID(shower.corrections(three).of(0, 2), "particle 0 is not a coloured one");
  CHECK_INVALID(shower.corrections(four).of(2, 3), "no state of 1 quark pairs and 2 gluons");
  CHECK_INVALID(shower.corrections({0, 0, 6, -6}).of(2, 3), "no sextets");
  CHECK_INVALID(shower.evolve({}, three, four, {}, Vertex::gluon_emission), "0 emitters");
  Shower_colours::Emissions emissions = emissions_from({2, 3, 4}, 5);
  CHECK_INVALID(shower.evolve({{{2, 3}, NAN}}, three, four, emissions, Vertex::gluon_emission), "not finite");
  shower.evolve({}, three, four, emissions, Vertex::gluon_emission);
  CHECK_INVALID(shower.corrections(four).of(2, 3), "no trace");
  emissions[std::make_tuple(2, 2, 4)] = {{3, 3}, {4, 5}};
  CHECK_INVALID(shower.evolve({}, three, four, emissions, Vertex::gluon_emission), "disagree");
}
