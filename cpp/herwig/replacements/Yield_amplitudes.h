// For the end of MatchboxAmplitude.cc in a Herwig tree.
#include "Replaced_symbols.h"

COLORFULLRS_YIELD(COLORFULLRS_AMPLITUDES);
