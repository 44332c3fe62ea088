/* The registration sheet: a page to print and put on the music desk. */
#pragma once

#include "core/organ/registration.h"

/* A PDF with a row for each change of stops and a column for each division, and then a chart of
 * the stops over time. It is A4, with margins that also fit Letter. */
GBytes *tierce_sheet_encode (const TierceRegistration *registration, const char *title);
