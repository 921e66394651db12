/* Decides which lines match. */
#ifndef EMTB_ENGINE_DISPATCH_H
#define EMTB_ENGINE_DISPATCH_H

#include "engine/state/matcher.h"

/* Reports every matching line of the scan's text. Returns EMTB_OK, EMTB_STOPPED if the report
 * stopped it, or an error that the matcher notes with its line. */
emtb_status emtb_scan_text(emtb_matcher *matcher, struct scan *scan);

/* Reports the lines that the automaton matches between two line starts, with no filter. Returns
 * false if the report stopped it. */
bool emtb_kernel_lines(emtb_matcher *matcher, struct scan *scan, size_t at, size_t to);

#endif
