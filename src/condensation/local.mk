# Not part of libemtb: only emtbre, the benchmark and the tests link it.
noinst_LIBRARIES += libcondensation.a
libcondensation_a_SOURCES = \
	src/condensation/condense.c src/condensation/condense.h \
	src/condensation/factor_graph.c src/condensation/factor_graph.h \
	src/condensation/form.c src/condensation/form.h \
	src/condensation/language.c src/condensation/language.h \
	src/condensation/layout.c src/condensation/layout.h \
	src/condensation/letters.c src/condensation/letters.h \
	src/condensation/minimal.c src/condensation/minimal.h \
	src/condensation/shortest.c src/condensation/shortest.h
