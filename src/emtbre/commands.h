/* The commands that need more than a call. Each writes to its workspace's output. */
#ifndef EMTBRE_COMMANDS_H
#define EMTBRE_COMMANDS_H

#include "condensation/condense.h"
#include "emtbre/display.h"
#include "emtbre/request.h"

void explain(struct display *display, const struct request *request);
void show_automaton(struct display *display, const struct request *request);
void show_condensed(struct condenser *condenser, const struct request *request);
void show_zpc(struct display *display);

#endif
