#include "tests/support/chimes.h"

#include "core/examples/clockwork.h"
#include "tests/support/bell-marking.h"

#define SEED 3

Chimes *
chimes_new (const char *tune, double beat_seconds)
{
  Chimes *self = g_new0 (Chimes, 1);

  self->truth = tierce_clockwork_compose (tune, beat_seconds, SEED);
  chimes_ring (self);
  return self;
}

void
chimes_ring (Chimes *self)
{
  g_clear_pointer (&self->recording, tierce_recording_unref);
  self->recording = tierce_clockwork_play (self->truth, SEED, NULL);
}

void
chimes_free (Chimes *self)
{
  tierce_score_unref (self->truth);
  tierce_recording_unref (self->recording);
  g_free (self);
}

TierceScore *
transcribe_plainly (const TierceRecording *recording, const TierceScore *earlier)
{
  g_autoptr (GError) error = NULL;
  TierceScore *score =
      tierce_transcribe (recording, &(TierceBellSettings){ 0 }, earlier, NULL, NULL, &error);

  g_assert_no_error (error);
  return score;
}

void
assert_transcribed (const TierceScore *truth, const TierceScore *found)
{
  g_assert_cmpuint (tierce_score_get_n_rows (found), ==, truth->bells->len);
  g_assert_cmpuint (found->notes->len, ==, truth->notes->len);
  g_assert_cmpfloat (mark_notes (truth, found).recall, ==, 1.0);
}
