/* The organ listener on synthesised organs: hard cases, quick scales, how soon a change shows, and
 * what a large organ costs. An argument gives other organs and pieces. */
#include <math.h>
#include <time.h>

#include "core/base/init.h"
#include "core/base/parallel.h"
#include "core/dsp/median.h"
#include "tests/support/recitals.h"

#define N_STOPS 15
#define N_ORGANS 3
#define N_PIECES 4 /* For each organ and place. */
#define CHANGE_SECONDS 4.0
#define BLOCK_SECONDS 0.02

typedef struct
{
  TiercePipework pipework;
  TierceOrgan *organ;
} Church;

static guint32 first_seed = 1000;

static Church
visit (guint index, guint n_stops, guint step)
{
  Church church = { tierce_pipework_default () };

  church.pipework.organ_seed = church.pipework.room_seed = first_seed + index;
  church.organ = recital_teach (&church.pipework, n_stops, step, 0, TIERCE_N_KEYS);
  return church;
}

static void
mark_pieces (const char *title, const Church *churches, guint n_churches, RecitalKind kind,
             TiercePace pace)
{
  double f1[2] = { 0 };
  double exact = 0.0;
  double seconds = 0.0;
  clock_t spent = 0;
  double lit[2][2] = { 0 };

  for (guint i = 0; i < n_churches * N_PIECES * 2; i++)
    {
      const Church *church = &churches[i / (N_PIECES * 2)];
      const TiercePipework day = recital_revisit (church->pipework, i % 2 != 0, first_seed + i);
      g_auto (Recital) recital =
          recital_new (church->organ, &day, kind, 3, first_seed + 100 * kind + i);
      const clock_t start = clock ();
      g_autoptr (TierceRegistration) found = recital_listen (church->organ, recital.sound, pace);

      spent += clock () - start;
      seconds += tierce_recording_get_seconds (recital.sound);

      const StopMarks marks = recital_mark (recital.truth, found);

      f1[i % 2] += marks.f1 / (n_churches * N_PIECES);
      exact += marks.exact / (n_churches * N_PIECES * 2);
      for (int unsure = FALSE; unsure <= TRUE; unsure++)
        for (int wrong = FALSE; wrong <= TRUE; wrong++)
          lit[unsure][wrong] += marks.lamps[TRUE][unsure][wrong];
    }
  g_print ("%-22s %9.3f %9.3f %9.3f %9.1f %9.1f %9.1f\n", title, f1[FALSE], f1[TRUE], exact,
           100 * lit[0][1] / fmax (lit[0][0] + lit[0][1], 1.0),
           100 * lit[1][1] / fmax (lit[1][0] + lit[1][1], 1.0),
           100.0 * (double) spent / CLOCKS_PER_SEC / seconds);
}

typedef struct
{
  guint stop;
  gboolean wanted;
  double now_seconds;
  double shown_seconds; /* Since when the lamp has been as wanted, or NAN. */
} Watch;

static void
watch_lamp (const TierceVerdict *verdict, gpointer user_data)
{
  Watch *watch = user_data;

  if (verdict->sounding[watch->stop] != watch->wanted)
    watch->shown_seconds = NAN;
  else if (isnan (watch->shown_seconds))
    watch->shown_seconds = watch->now_seconds;
}

/* @stop is drawn, or put in, while a flute of its division plays on. Returns: how long its lamp
 * takes to follow for good; NAN if it does not, or was not right before. */
static double
time_change (const Church *church, guint stop, guint flute, gboolean draws)
{
  static const char *const parts[] = { "E4:1 F4 G4 E4 D4 E4 C4 D4 G4 F4 E4 D4",
                                       "C4:2 C4 B3 A3 B3 C4", "C3:2 E3 G3 F3 G3 C3" };
  const TiercePipework day = recital_revisit (church->pipework, FALSE, first_seed + stop);
  const double change_seconds = CHANGE_SECONDS + 0.03 * stop;
  const gsize block = (gsize) (BLOCK_SECONDS * day.rate);
  g_autoptr (TiercePerformance) performance = tierce_performance_new (church->organ);
  Watch watch = { stop, draws, 0.0, NAN };

  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    tierce_performance_add_melody (performance, tierce_organ_get_division_of (church->organ, stop),
                                   parts[i], 0.5, 0.7);
  tierce_performance_draw (performance, flute, 0.0, 2 * CHANGE_SECONDS + 1.0);
  tierce_performance_draw (performance, stop, draws ? change_seconds : 0.0,
                           draws ? 2 * CHANGE_SECONDS + 1.0 : change_seconds);

  g_autoptr (TierceRecording) sound = tierce_pipework_play (&day, performance, NULL);
  g_autofree float *samples = tierce_recording_dup (sound, tierce_recording_get_span (sound));
  g_autoptr (TierceListener) listener =
      tierce_listener_new (church->organ, day.rate, TIERCE_PACE_LIVE, watch_lamp, &watch, NULL);

  for (gsize done = 0; watch.now_seconds < 2 * CHANGE_SECONDS; done += block)
    {
      watch.now_seconds = (double) (done + block) / day.rate;
      tierce_listener_feed (listener, samples + done, block);
    }
  return watch.shown_seconds > change_seconds ? watch.shown_seconds - change_seconds : NAN;
}

static void
time_changes (const Church *churches, gboolean draws)
{
  static const guint flutes[] = { 1, 4 }; /* Of the Great and the Swell. */
  float delays[N_ORGANS * N_STOPS];
  guint n_changes = 0;
  guint n_shown = 0;
  guint n_prompt = 0;

  for (guint i = 0; i < N_ORGANS * N_STOPS; i++)
    {
      const guint stop = i % N_STOPS;
      const guint division = tierce_organ_get_division_of (churches[i / N_STOPS].organ, stop);

      if (division >= G_N_ELEMENTS (flutes) || stop == flutes[division])
        continue;

      const double delay = time_change (&churches[i / N_STOPS], stop, flutes[division], draws);

      n_changes++;
      n_prompt += delay <= 1.0;
      if (!isnan (delay))
        delays[n_shown++] = (float) delay;
    }
  g_print ("%-7s %u changes, %u shown, %u within a second; median %.2f s, longest %.2f s\n",
           draws ? "drawn:" : "put in:", n_changes, n_shown, n_prompt,
           tierce_median (delays, n_shown), tierce_quantile (delays, n_shown, 1.0));
}

int
main (int argc, char **argv)
{
  Church churches[N_ORGANS];

  tierce_init ();
  tierce_parallel_set_n_threads (1);
  if (argc > 1)
    first_seed = (guint32) g_ascii_strtoull (argv[1], NULL, 10);
  g_print ("%-22s %9s %9s %9s %9s %9s %9s\n", "", "F1 same", "F1 moved", "exact", "sure", "unsure",
           "core");
  g_print ("%-22s %29s %9s %9s %9s\n", "", "", "% wrong", "% wrong", "%");

  for (guint step = 1; step <= 4; step *= 2)
    {
      g_autofree char *title = g_strdup_printf ("%u notes an octave", 12 / step);

      for (guint i = 0; i < N_ORGANS; i++)
        churches[i] = visit (i, N_STOPS, step);
      for (RecitalKind kind = 0; kind < (step == 1 ? N_RECITAL_KINDS : 1); kind++)
        mark_pieces (step == 1 ? recital_kinds[kind] : title, churches, N_ORGANS, kind,
                     TIERCE_PACE_RECORDED);
      if (step == 1)
        {
          mark_pieces ("plain, live", churches, N_ORGANS, RECITAL_PLAIN, TIERCE_PACE_LIVE);
          time_changes (churches, TRUE);
          time_changes (churches, FALSE);
        }
      for (guint i = 0; i < N_ORGANS; i++)
        tierce_organ_unref (churches[i].organ);
    }

  churches[0] = visit (0, TIERCE_PIPEWORK_MAX_STOPS, 1);
  churches[0].pipework.rate = 48000;
  mark_pieces ("60 stops, 48 kHz, live", churches, 1, RECITAL_PLAIN, TIERCE_PACE_LIVE);
  tierce_organ_unref (churches[0].organ);
  return EXIT_SUCCESS;
}
