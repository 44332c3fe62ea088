/* A guard against solos that misrepresent their source.
 *
 * A source that never rests is known by its solos alone. If they are, say, a band's introduction of
 * sound effects, then all that the band plays later goes to whoever joins it. That is worse than no
 * separation, and nothing in the marks can mend it. */
#pragma once

#include "core/separate/excerpt.h"
#include "core/separate/fit.h"

/* The sources that @fit, of the frames of @excerpt, all but loses once others join them, and whose
 * solos indeed are not heard again. */
TierceSourceSet tierce_doubt_find (const TierceExcerpt *excerpt, const TierceFit *fit);
