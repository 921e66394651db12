library_sources += \
	src/engine/spans/asking.c src/engine/spans/asking.h \
	src/engine/spans/cut.h \
	src/engine/spans/finder.c src/engine/spans/finder.h \
	src/engine/spans/glance.c src/engine/spans/glance.h \
	src/engine/spans/line.h \
	src/engine/spans/marks.c src/engine/spans/marks.h \
	src/engine/spans/path.c src/engine/spans/path.h \
	src/engine/spans/quick.c src/engine/spans/quick.h \
	src/engine/spans/sprint.c src/engine/spans/sprint.h \
	src/engine/spans/starts.c src/engine/spans/starts.h \
	src/engine/spans/trial.c src/engine/spans/trial.h \
	src/engine/spans/volleys.c src/engine/spans/volleys.h \
	src/engine/spans/waking.c src/engine/spans/waking.h \
	src/engine/spans/window.c src/engine/spans/window.h
