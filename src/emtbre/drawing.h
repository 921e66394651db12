/* A product as the paper draws it: its factors in a row, with tildes and bars over them. */
#ifndef EMTBRE_DRAWING_H
#define EMTBRE_DRAWING_H

#include "emtbre/display.h"

/* The margin is at least 2 columns. A product wider than so many columns is drawn in parts. */
void draw_product(struct display *display, const struct node *product, size_t margin,
                  size_t columns);

#endif
