#include "tests/support/recitals.h"

#include <math.h>

#define LEAD_SECONDS 0.6
#define REGISTRATION_SECONDS 6.0
#define GRID_SECONDS 0.1
#define SETTLE_SECONDS 0.5
#define PEDAL_VOICE 4

enum
{
  GREAT,
  SWELL,
  PEDAL
};

const char *const recital_kinds[N_RECITAL_KINDS] = { "plain", "swell box", "tremulant", "coupled",
                                                     "4-foot alone" };

TierceOrgan *
recital_teach (const TiercePipework *pipework, guint n_stops, guint step, int first_key,
               int last_key)
{
  TierceOrgan *organ = tierce_pipework_specify (n_stops);
  TiercePipeworkScale scale = tierce_pipework_scale_default ();

  scale.step = step;
  scale.note_seconds = 0.7;
  for (guint i = 0; i < n_stops; i++)
    {
      TierceStop stop = *tierce_organ_get_stop (organ, i);
      g_autoptr (GArray) notes = NULL;
      g_autoptr (TiercePipes) pipes = tierce_pipes_new ();

      stop.first_key = MAX (stop.first_key, first_key);
      stop.last_key = MIN (stop.last_key, last_key);

      g_autoptr (TierceRecording) sound =
          tierce_pipework_play_scale (pipework, &stop, &scale, &notes, NULL);

      g_assert_true (tierce_pipes_measure (pipes, sound, (const TierceScaleNote *) notes->data,
                                           notes->len, NULL, NULL));
      tierce_organ_set_pipes (organ, i, pipes);
    }
  return organ;
}

TiercePipework
recital_revisit (TiercePipework pipework, gboolean moves_microphone, guint32 seed)
{
  g_autoptr (GRand) generator = g_rand_new_with_seed (seed);
  const double reach = moves_microphone ? 1.0 : 0.3;

  pipework.take_seed = g_rand_int (generator);
  pipework.drift_cents = 12.0 * reach * g_rand_double_range (generator, -1.0, 1.0);
  pipework.gain *= exp2 (reach * g_rand_double_range (generator, -1.0, 1.0));
  if (moves_microphone)
    {
      pipework.room_seed = g_rand_int (generator);
      pipework.room_seconds = g_rand_double_range (generator, 1.2, 2.4);
    }
  return pipework;
}

typedef struct
{
  const TierceOrgan *organ;
  TiercePerformance *performance;
  GRand *generator;
  double start;
  double end;
} Passage;

static gboolean
happens (const Passage *passage, double chance)
{
  return g_rand_double (passage->generator) < chance;
}

/* One stop of @feet, and each of the others by @chance. */
static void
draw_stops (const Passage *passage, guint division, double feet, double chance)
{
  guint n_stops = 0;
  guint n_fitting = 0;
  guint foundation = 0;

  for (guint i = 0; i < tierce_organ_get_n_stops (passage->organ); i++)
    if (tierce_organ_get_division_of (passage->organ, i) == division)
      {
        n_stops++;
        if (tierce_organ_get_stop (passage->organ, i)->feet == feet
            && happens (passage, 1.0 / ++n_fitting))
          foundation = i;
      }
  for (guint i = 0; i < tierce_organ_get_n_stops (passage->organ); i++)
    if (tierce_organ_get_division_of (passage->organ, i) == division
        && (i == foundation || happens (passage, chance * MIN (6.0 / n_stops, 1.0))))
      tierce_performance_draw (passage->performance, i, passage->start, passage->end);
}

/* Voice 0 is the tune, which moves twice to a chord. */
static void
play_chords (const Passage *passage, const guint divisions[PEDAL_VOICE + 1], guint voices,
             int tonic)
{
  static const int major[] = { 0, 2, 4, 5, 7, 9, 11 };
  static const int lowest[] = { 67, 60, 53, 45, 36 };
  const int n_chords = g_rand_int_range (passage->generator, 5, 10);
  const double seconds = (passage->end - passage->start) / n_chords;

  for (int chord = 0; chord < n_chords; chord++)
    {
      const int root = g_rand_int_range (passage->generator, 0, 6);

      for (int voice = 0; voice <= PEDAL_VOICE; voice++)
        for (int half = 0, n_halves = voice == 0 ? 2 : 1;
             (voices >> voice & 1) != 0 && half < n_halves; half++)
          {
            const int degree =
                root + (voice >= 3 ? 0 : 2 * g_rand_int_range (passage->generator, 0, 3) + half);
            const int key = lowest[voice] + (tonic + major[degree % 7] + 120 - lowest[voice]) % 12;
            const double start = passage->start + seconds * (chord + (double) half / n_halves);

            tierce_performance_hold (passage->performance, divisions[voice], key, start,
                                     start + seconds / n_halves - 0.03);
          }
    }
}

static void
play_passage (const Passage *passage, RecitalKind kind, int tonic)
{
  static const guint textures[] = { 0x1, 0x9, 0xf, 0xf };
  const guint n_manuals = tierce_organ_get_n_divisions (passage->organ) - 1;
  const guint drawn = (guint) g_rand_int_range (passage->generator, 0, (int) n_manuals);
  const guint manual = kind == RECITAL_COUPLED ? GREAT
                       : kind == RECITAL_SWELL_BOX || kind == RECITAL_TREMULANT
                           ? SWELL
                           : drawn + (drawn >= PEDAL);
  const gboolean has_solo = kind == RECITAL_PLAIN && happens (passage, 0.2);
  const guint solo = !has_solo ? manual : manual == GREAT ? SWELL : GREAT;
  const gboolean has_pedal = kind != RECITAL_FOUR_FOOT && happens (passage, 0.4);
  const guint voices =
      has_solo || has_pedal ? 0xf : textures[g_rand_int_range (passage->generator, 0, 4)];

  draw_stops (passage, manual, kind == RECITAL_FOUR_FOOT ? 4.0 : 8.0,
              kind == RECITAL_FOUR_FOOT ? 0.0 : 0.22);
  if (has_solo || kind == RECITAL_COUPLED)
    draw_stops (passage, has_solo ? solo : SWELL, 8.0, 0.15);
  if (has_pedal)
    draw_stops (passage, PEDAL, 16.0, 0.2);
  play_chords (passage, (const guint[]){ solo, manual, manual, manual, PEDAL },
               has_pedal ? 0x17 : voices, tonic);
}

Recital
recital_new (const TierceOrgan *organ, const TiercePipework *pipework, RecitalKind kind,
             guint n_registrations, guint32 seed)
{
  g_autoptr (TiercePerformance) performance = tierce_performance_new (organ);
  g_autoptr (GRand) generator = g_rand_new_with_seed (seed);
  const double end = LEAD_SECONDS + n_registrations * REGISTRATION_SECONDS;
  const int tonic = g_rand_int_range (generator, 0, 12);

  for (guint i = 0; i < n_registrations; i++)
    {
      const double start = LEAD_SECONDS + i * REGISTRATION_SECONDS;

      play_passage (
          &(Passage){ organ, performance, generator, start, start + REGISTRATION_SECONDS }, kind,
          tonic);
    }
  if (kind == RECITAL_SWELL_BOX)
    tierce_performance_close_box (performance, SWELL, 0.15 * end, 0.5 * end);
  if (kind == RECITAL_TREMULANT)
    tierce_performance_add_tremulant (performance, SWELL, 0.0, end);
  if (kind == RECITAL_COUPLED)
    {
      tierce_performance_couple (performance, GREAT, SWELL, 0, 0.0, end);
      tierce_performance_couple (performance, PEDAL, GREAT, 0, 0.0, end);
    }
  return recital_new_for (organ, pipework, performance);
}

Recital
recital_new_for (const TierceOrgan *organ, const TiercePipework *pipework,
                 const TiercePerformance *performance)
{
  Recital self = { tierce_pipework_play (pipework, performance, NULL) };

  self.truth = tierce_registration_new (organ, self.sound);
  for (guint stop = 0; stop < tierce_organ_get_n_stops (organ); stop++)
    {
      g_autoptr (TierceSpans) spans =
          tierce_performance_dup_spans (performance, stop, pipework->rate);

      for (guint i = 0; i < tierce_spans_get_count (spans); i++)
        tierce_registration_correct (self.truth, stop, tierce_spans_get (spans, i), TRUE);
    }
  return self;
}

void
recital_clear (Recital *self)
{
  tierce_recording_unref (self->sound);
  tierce_registration_unref (self->truth);
}

TierceRegistration *
recital_listen (const TierceOrgan *organ, const TierceRecording *sound, TiercePace pace)
{
  TierceRegistration *found = tierce_registration_new (organ, sound);
  g_autoptr (TierceListener) listener = tierce_listener_new (
      organ, tierce_recording_get_rate (sound), pace, tierce_registration_add_verdict, found, NULL);
  g_autofree float *samples = tierce_recording_dup (sound, tierce_recording_get_span (sound));

  tierce_listener_feed (listener, samples, (gsize) tierce_recording_get_n_frames (sound));
  tierce_listener_finish (listener);
  return found;
}

static gint64
measure (const TierceRegistration *registration, guint stop, TierceSpanKind kind, gint64 start,
         gint64 end)
{
  return tierce_spans_measure (tierce_registration_get_spans (registration, stop, kind),
                               (TierceSpan){ start, end });
}

static gboolean
is_marked (const TierceRegistration *truth, gint64 at)
{
  const gint64 settle_frames = llround (SETTLE_SECONDS * tierce_registration_get_rate (truth));
  gboolean any = FALSE;

  for (guint stop = 0; stop < tierce_organ_get_n_stops (tierce_registration_get_organ (truth));
       stop++)
    {
      const gint64 n_frames =
          measure (truth, stop, TIERCE_SPANS_SOUNDING, at + 1 - settle_frames, at + 1);

      if (n_frames % settle_frames != 0)
        return FALSE;
      any |= n_frames > 0;
    }
  return any;
}

StopMarks
recital_mark (const TierceRegistration *truth, const TierceRegistration *found)
{
  const gint64 step = llround (GRID_SECONDS * tierce_registration_get_rate (truth));
  StopMarks marks = { 0 };
  guint n_moments = 0;
  guint n_hits = 0;
  guint n_wrong = 0;

  for (gint64 at = step / 2; at < tierce_registration_get_whole (truth).end; at += step)
    {
      const guint n_wrong_before = n_wrong;

      if (!is_marked (truth, at))
        continue;
      for (guint stop = 0; stop < tierce_organ_get_n_stops (tierce_registration_get_organ (truth));
           stop++)
        {
          const gint64 lit = measure (found, stop, TIERCE_SPANS_SOUNDING, at, at + 1);
          const gboolean wrong = lit != measure (truth, stop, TIERCE_SPANS_SOUNDING, at, at + 1);

          marks.lamps[lit][measure (found, stop, TIERCE_SPANS_UNSURE, at, at + 1)][wrong]++;
          n_hits += lit && !wrong;
          n_wrong += wrong;
        }
      marks.exact += n_wrong == n_wrong_before;
      n_moments++;
    }
  marks.f1 = 2.0 * n_hits / MAX (2 * n_hits + n_wrong, 1);
  marks.exact /= MAX (n_moments, 1);
  return marks;
}
