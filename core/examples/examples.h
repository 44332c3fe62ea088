/* The built-in examples, which are synthesised when they are asked for. */
#pragma once

#include "core/base/output.h"
#include "core/base/text.h"

typedef enum
{
  /* mix.wav, marks.txt and sources/: flute, cello and harp, who take turns to rest. */
  TIERCE_EXAMPLE_TRIO,
  /* The same and hits.txt: a drum kit, which has no marks, under bass, chords and a melody. */
  TIERCE_EXAMPLE_BAND,
  /* mix.wav and notes.csv: a musical clock of eight bells, and the notes that it plays. */
  TIERCE_EXAMPLE_CLOCK,
  /* mix.wav and stops.txt: a hymn, and the stops that sound in it. stops.csv and scales/ teach its
   * organ, and organ.tierce-organ is what they teach. */
  TIERCE_EXAMPLE_ORGAN,
} TierceExample;

extern const TierceChoice tierce_examples[];

/* Adds the example's files in @folder to @output. They are the same every time. */
gboolean tierce_example_write (TierceExample example, TierceOutput *output, const char *folder,
                               GError **error);
