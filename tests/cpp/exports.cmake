# Fails if LIBRARY exports a symbol that is not ours, or none at all.
execute_process(COMMAND "${NM}" --dynamic --defined-only "${LIBRARY}" OUTPUT_VARIABLE listing)
string(REGEX MATCHALL "[^ \n]+\n" foreign "${listing}")
list(LENGTH foreign count)
list(FILTER foreign EXCLUDE REGEX "^(_Z(N|NK|T[VIS]N)9ColorFull|colorfull_)")
if(foreign OR count EQUAL 0)
  message(FATAL_ERROR "${LIBRARY} exports ${count} symbols, and these are not ours:\n${foreign}")
endif()
