library_sources += \
	src/engine/order/columns.c src/engine/order/columns.h \
	src/engine/order/guards.c src/engine/order/guards.h \
	src/engine/order/line.h \
	src/engine/order/order.c src/engine/order/order.h \
	src/engine/order/place.h \
	src/engine/order/sweep.c src/engine/order/sweep.h \
	src/engine/order/threading.c src/engine/order/threading.h
