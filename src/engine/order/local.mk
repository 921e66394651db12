library_sources += \
	src/engine/order/backtrack.c src/engine/order/backtrack.h \
	src/engine/order/columns.c src/engine/order/columns.h \
	src/engine/order/dfa.c src/engine/order/dfa.h \
	src/engine/order/dfa_states.c src/engine/order/dfa_states.h \
	src/engine/order/guards.c src/engine/order/guards.h \
	src/engine/order/order.c src/engine/order/order.h \
	src/engine/order/place.h \
	src/engine/order/runs.h \
	src/engine/order/sweep.c src/engine/order/sweep.h \
	src/engine/order/threading.c src/engine/order/threading.h
