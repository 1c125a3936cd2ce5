// The linker's names of the methods of Herwig 7.3 that we replace. c++filt gives their signatures.
#ifndef COLORFULLRS_HERWIG_REPLACED_SYMBOLS_H
#define COLORFULLRS_HERWIG_REPLACED_SYMBOLS_H

#define COLORFULLRS_CLEAR "_ZN6Herwig15DensityOperator5clearEv"
#define COLORFULLRS_PREPARE \
  "_ZN6Herwig15DensityOperator7prepareERKSt6vectorIN6ThePEG7Pointer10ConstRCPtrINS2_12ParticleDataEEESaIS6_EE"
#define COLORFULLRS_FILL                                                                                           \
  "_ZN6Herwig15DensityOperator4fillEN6ThePEG7Pointer5RCPtrINS_13MatchboxXCombEEERKSt6vectorINS2_10ConstRCPtrINS1_" \
  "12ParticleDataEEESaIS9_EERKS6_INS1_14Lorentz5VectorINS1_3QtyISt5ratioILl0ELl1EESG_ILl1ELl1EESH_EEEESaISK_EE"
#define COLORFULLRS_EVOLVE                                                                                     \
  "_ZN6Herwig15DensityOperator6evolveERKSt3mapISt4pairImmESt7complexIdESt4lessIS3_ESaIS2_IKS3_S5_"             \
  "EEERKSt6vectorIN6ThePEG7Pointer10ConstRCPtrINSF_12ParticleDataEEESaISJ_EESN_RKS1_ISt5tupleIJmmmEES1_ImmS6_" \
  "ImESaIS2_IKmmEEES6_ISP_ESaIS2_IKSP_SU_EEEbb"
#define COLORFULLRS_CORRECTION                                                                                         \
  "_ZN6Herwig15DensityOperator29colourMatrixElementCorrectionERKSt5tupleIJmmlEERKSt6vectorIN6ThePEG7Pointer10ConstRCP" \
  "trINS6_12ParticleDataEEESaISA_EE"
#define COLORFULLRS_CONSERVATION                                                                  \
  "_ZN6Herwig15DensityOperator18colourConservationERKSt6vectorIN6ThePEG7Pointer10ConstRCPtrINS2_" \
  "12ParticleDataEEESaIS6_EE"
#define COLORFULLRS_SQUARE                                                                                            \
  "_ZNK6Herwig11ColourBasis3me2ERKSt6vectorIN6ThePEG7Pointer10ConstRCPtrINS2_12ParticleDataEEESaIS6_EERKSt3mapIS1_"   \
  "IiSaIiEEN5boost7numeric5ublas6vectorISt7complexIdENSG_15unbounded_arrayISJ_SaISJ_EEEEESt4lessISD_ESaISt4pairIKSD_" \
  "SN_EEE"
#define COLORFULLRS_CORRELATOR                                                                                       \
  "_ZNK6Herwig11ColourBasis19colourCorrelatedME2ERKSt4pairImmERKSt6vectorIN6ThePEG7Pointer10ConstRCPtrINS6_"         \
  "12ParticleDataEEESaISA_EERKSt3mapIS5_IiSaIiEEN5boost7numeric5ublas6vectorISt7complexIdENSK_15unbounded_arrayISN_" \
  "SaISN_EEEEESt4lessISH_ESaIS1_IKSH_SR_EEE"
#define COLORFULLRS_INTERFERENCE                                                                                    \
  "_ZNK6Herwig11ColourBasis12interferenceERKSt6vectorIN6ThePEG7Pointer10ConstRCPtrINS2_12ParticleDataEEESaIS6_"     \
  "EERKSt3mapIS1_IiSaIiEEN5boost7numeric5ublas6vectorISt7complexIdENSG_15unbounded_arrayISJ_SaISJ_EEEEESt4lessISD_" \
  "ESaISt4pairIKSD_SN_EEESW_"
#define COLORFULLRS_PRODUCT                                                                                     \
  "_ZNK6Herwig11ColourBasis12interferenceERKSt6vectorIN6ThePEG7Pointer10ConstRCPtrINS2_12ParticleDataEEESaIS6_" \
  "EERKN5boost7numeric5ublas6vectorISt7complexIdENSD_15unbounded_arrayISG_SaISG_EEEEESM_"
#define COLORFULLRS_CORRELATED_PRODUCT                                                                                \
  "_ZNK6Herwig11ColourBasis28colourCorrelatedInterferenceERKSt4pairImmERKSt6vectorIN6ThePEG7Pointer10ConstRCPtrINS6_" \
  "12ParticleDataEEESaISA_EERKN5boost7numeric5ublas6vectorISt7complexIdENSH_15unbounded_arrayISK_SaISK_EEEEESQ_"
#define COLORFULLRS_AMPLITUDES \
  "_ZN6Herwig17MatchboxAmplitude17prepareAmplitudesEN6ThePEG7Pointer19TransientConstRCPtrINS_14MatchboxMEBaseEEE"

// In a Herwig tree, Herwig's own definition of a method yields to ours, and stays within reach under a longer name.
#define COLORFULLRS_OWN_SUFFIX "_of_herwig"
#define COLORFULLRS_YIELD(symbol)                                                                           \
  __asm__(".weak " symbol "\n.globl " symbol COLORFULLRS_OWN_SUFFIX "\n.set " symbol COLORFULLRS_OWN_SUFFIX \
          ","                                                                                               \
          " " symbol)

#endif
