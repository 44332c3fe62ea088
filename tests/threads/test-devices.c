/* The player, the audio callbacks, the microphone and the listener, all at once. It needs
 * with-sound-server, where the microphone hears the player. */
#include "core/audio/microphone.h"
#include "core/audio/player.h"
#include "core/organ/live.h"
#include "core/organ/organ-file.h"
#include "tests/support/fixtures.h"
#include "tests/support/projects.h"

#define RATE 8000
#define N_LOUD_READINGS 100
#define READING_MICROSECONDS 20000

static void
meddle (TiercePlayer *player, const TierceTracks *tracks, guint step)
{
  const float gains[TIERCE_MAX_TRACKS] = { step % 2 == 0 ? 1.0f : 0.5f };

  tierce_player_set_gains (player, gains);
  switch (step % 100)
    {
    case 0:
      tierce_player_set_tracks (player, tracks);
      tierce_player_set_loop (player, (TierceSpan){ 0, RATE });
      tierce_player_play (player, RATE / 2);
      break;
    case 30:
    case 60:
      tierce_player_set_slowness (player, step % 100 == 30 ? 2.0 : 1.0);
      break;
    case 90:
      tierce_player_stop (player);
      break;
    default:
      break;
    }
}

static void
test_the_microphone_hears_the_player (void)
{
  g_autoptr (Duet) duet = duet_new (RATE, 1);
  g_autofree char *path = kept_path ("chamber-1.tierce-organ");
  g_autoptr (TierceOrgan) organ = tierce_organ_load (path, NULL);
  g_autoptr (TierceTracks) tracks = tierce_tracks_new (duet->mix, 0, NULL, NULL, NULL);
  g_autoptr (TiercePlayer) player = tierce_player_new ();
  g_autoptr (TierceMicrophone) microphone = tierce_microphone_open (NULL);
  g_autoptr (TierceLive) live = NULL;
  g_autoptr (GArray) samples = g_array_new (FALSE, FALSE, sizeof (float));
  g_autoptr (GError) error = NULL;

  for (guint step = 0, n_loud = 0; n_loud < N_LOUD_READINGS; step++)
    {
      TierceLamps lamps;
      gint64 position = 0;
      float peak = 0.0f;

      meddle (player, tracks, step);
      g_usleep (READING_MICROSECONDS);
      tierce_player_poll (player, &position, &error);
      g_assert_no_error (error);
      tierce_microphone_read (microphone, samples, &peak, &error);
      g_assert_no_error (error);
      if (samples->len == 0)
        continue;
      if (live == NULL)
        live = tierce_live_new (organ, tierce_microphone_get_rate (microphone));
      tierce_live_feed (live, (const float *) samples->data, samples->len);
      g_assert_true (tierce_live_get_lamps (live, &lamps, NULL));
      n_loud += peak > 0.01f;
    }
  g_clear_pointer (&microphone, tierce_microphone_close);
  tierce_microphones_wait ();
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (the_microphone_hears_the_player);
  return g_test_run ();
}
