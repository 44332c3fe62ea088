#pragma once

/* Sets up the locale, translations and BLAS. A program calls this first. */
void tierce_init (void);
