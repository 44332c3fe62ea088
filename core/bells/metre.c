/* Chooses the pulse that explains the strikes best, and puts bar lines before their accents. */
#include <math.h>

#include "core/bells/notes-file.h"
#include "core/bells/rhythm.h"

#define TICKS TIERCE_TICKS_PER_PULSE

/* The opening is enough for an estimate, and keeps it quick. */
#define MAX_CHORDS 160
#define MIN_CHORDS 3

/* Pulses a minute. */
#define SLOWEST 48.0
#define TEMPO_STEP 1.08
#define N_TEMPOS 19
#define USUAL_TEMPO 112.0
#define USUAL_COMPOUND_TEMPO 70.0
#define TEMPO_SPREAD_OCTAVES 0.4
#define COMPOUND_COST 3.0

/* What makes an accent, beside a note that is twice as long as another. */
#define CHORD_ACCENT 0.7
#define STRENGTH_ACCENT 1.0
#define SILENT_ACCENT (-1.5)
#define MAX_LENGTH_ACCENT 1.5
#define ACCENT_NOISE 0.3

/* Evidence for a bar, in standard deviations. */
#define FIRST_ON_BAR_LINE 1.3
#define ONE_PULSE_UPBEAT 0.5
#define LONG_UPBEAT (-1.0)
#define LAST_ON_BAR_LINE 0.4
#define LIKENESS_WEIGHT 0.7
#define N_PHRASE_LENGTHS 3

typedef struct
{
  double accent;
  guint rhythm; /* A bit for each tick that is struck. */
  guint bell_id;
} Pulse;

typedef struct
{
  guint n_pulses;
  guint first_bar_line; /* A pulse, less than @n_pulses. */
  double evidence;
} Bars;

static guint
find_section_end (const GArray *chords, guint start)
{
  do
    start++;
  while (start < chords->len && !tierce_chord_at (chords, start)->starts_section);
  return start;
}

/* The Pulses of the section from @start to @end. Their accents have mean 0 and deviation near 1. */
static GArray *
list_pulses (const TierceScore *score, const GArray *chords, guint start, guint end)
{
  const guint count = (guint) (tierce_chord_at (chords, end - 1)->tick / TICKS) + 1;
  GArray *array = g_array_set_size (g_array_new (FALSE, TRUE, sizeof (Pulse)), count);
  Pulse *pulses = (Pulse *) array->data;
  double mean = 0.0;
  double variance = ACCENT_NOISE * ACCENT_NOISE;

  for (guint i = 0; i < count; i++)
    pulses[i].accent = SILENT_ACCENT;
  for (guint i = start; i < end; i++)
    {
      const TierceChord *chord = tierce_chord_at (chords, i);
      const TierceNote *note = tierce_score_note (score, chord->first_note);
      const double length = (double) (i + 1 < end ? chord[1].tick - chord->tick : TICKS) / TICKS;
      Pulse *pulse = &pulses[chord->tick / TICKS];

      pulse->rhythm |= 1u << chord->tick % TICKS;
      if (chord->is_grace || chord->tick % TICKS != 0)
        continue;
      pulse->bell_id = note->bell_id;
      pulse->accent = CLAMP (log2 (length), -1.0, MAX_LENGTH_ACCENT)
                      + (chord->n_notes > 1 ? CHORD_ACCENT : 0.0)
                      + STRENGTH_ACCENT * log2 (CLAMP (note->strength, 0.5, 2.0));
    }
  for (guint i = 0; i < count; i++)
    mean += pulses[i].accent / count;
  for (guint i = 0; i < count; i++)
    variance += pow (pulses[i].accent - mean, 2.0) / count;
  for (guint i = 0; i < count; i++)
    pulses[i].accent = (pulses[i].accent - mean) / sqrt (variance);
  return array;
}

/* From 0 to 1: how far the tune repeats after @lag pulses. */
static double
measure_likeness (const Pulse *pulses, guint count, guint lag)
{
  guint n_alike = 0;

  for (guint i = lag; i < count; i++)
    n_alike += (pulses[i].rhythm == pulses[i - lag].rhythm)
               + (pulses[i].bell_id == pulses[i - lag].bell_id);
  return n_alike / (2.0 * (count - lag));
}

/* Tunes repeat after two, four or eight bars, more than a pulse sooner or later. */
static double
weigh_repeats (const GArray *array, guint n_pulses)
{
  const Pulse *pulses = (const Pulse *) array->data;
  double sum = 0.0;

  for (guint i = 0, lag = n_pulses == 2 ? 4 : n_pulses;
       i < N_PHRASE_LENGTHS && 2 * (lag + 1) < array->len; i++, lag *= 2)
    sum += sqrt (array->len - lag)
           * (measure_likeness (pulses, array->len, lag)
              - 0.5
                    * (measure_likeness (pulses, array->len, lag - 1)
                       + measure_likeness (pulses, array->len, lag + 1)));
  return LIKENESS_WEIGHT * sum;
}

/* How far every @step-th pulse from @first stands out, in standard deviations. */
static double
weigh_accents (const GArray *pulses, guint first, guint step)
{
  double sum = 0.0;

  for (guint i = first; i < pulses->len; i += step)
    sum += g_array_index (pulses, Pulse, i).accent;
  return sum * step / sqrt ((double) pulses->len * MAX (step - 1, 1));
}

static Bars
find_bar_lines (const GArray *array, guint n_pulses)
{
  const Pulse *pulses = (const Pulse *) array->data;
  const gboolean starts_on_pulse = pulses[0].rhythm & 1;
  Bars best = { n_pulses, 0, -INFINITY };

  for (guint first = 0; first < n_pulses; first++)
    {
      double evidence = weigh_accents (array, first, n_pulses);

      /* The middle of a bar of four is nearly as strong as its start. */
      if (n_pulses == 4)
        evidence = 0.5 * (evidence + weigh_accents (array, first % 2, 2));
      if (first == (starts_on_pulse ? 0 : 1))
        evidence += FIRST_ON_BAR_LINE;
      else if (first == 1)
        evidence += ONE_PULSE_UPBEAT;
      else
        evidence += LONG_UPBEAT;
      if ((array->len - 1) % n_pulses == first)
        evidence += LAST_ON_BAR_LINE;
      if (evidence > best.evidence)
        best = (Bars){ n_pulses, first, evidence };
    }
  return best;
}

/* Judges by the longest section. @n_pulses is 0 unless the user has given it. */
static Bars
choose_bars (const TierceScore *score, const GArray *chords, gboolean is_compound, guint n_pulses)
{
  /* The head start of bars of 2, 3 and 4 pulses. */
  static const double leads[2][3] = { { -1.0, 0.0, 0.7 }, { 0.5, -3.0, -INFINITY } };
  Bars best = { 0, 0, -INFINITY };
  guint start = 0;
  guint end = 0;

  for (guint from = 0, to = 0; from < chords->len; from = to)
    {
      to = find_section_end (chords, from);
      if (to - from > end - start)
        {
          start = from;
          end = to;
        }
    }

  g_autoptr (GArray) pulses = list_pulses (score, chords, start, end);

  if (n_pulses > 0)
    return find_bar_lines (pulses, n_pulses);
  for (guint i = 0; i < G_N_ELEMENTS (leads[0]); i++)
    {
      Bars bars = find_bar_lines (pulses, i + 2);

      bars.evidence += weigh_repeats (pulses, i + 2) + leads[is_compound][i];
      if (bars.evidence > best.evidence)
        best = bars;
    }
  return best;
}

/* The mean number of pulses a minute, or @otherwise if nothing shows it. */
static double
measure_tempo (const GArray *chords, double otherwise)
{
  double seconds = 0.0;
  gint64 n_ticks = 0;

  for (guint i = 1; i < chords->len; i++)
    {
      const TierceChord *chord = tierce_chord_at (chords, i);

      if (!chord->starts_section)
        {
          seconds += chord->seconds - chord[-1].seconds;
          n_ticks += chord->tick - chord[-1].tick;
        }
    }
  return n_ticks > 0 ? 60.0 * (double) n_ticks / TICKS / seconds : otherwise;
}

static double
crotchets_per_pulse (gboolean is_compound)
{
  return is_compound ? 1.5 : 1.0;
}

/* Fills the gaps in @metre for a pulse that starts at @tempo, and returns the cost. */
static double
try_pulse (const TierceScore *score, GArray *chords, double tempo, gboolean is_compound,
           TierceMetre *metre)
{
  const double cost = tierce_chords_place (chords, 60.0 / tempo, is_compound);
  const Bars bars = choose_bars (score, chords, is_compound, tierce_metre_count_pulses (*metre));
  const double found = measure_tempo (chords, tempo);
  const double oddness =
      log2 (found / (is_compound ? USUAL_COMPOUND_TEMPO : USUAL_TEMPO)) / TEMPO_SPREAD_OCTAVES;

  if (metre->beats_per_minute <= 0.0)
    metre->beats_per_minute = CLAMP (round (found * crotchets_per_pulse (is_compound)),
                                     TIERCE_MIN_TEMPO, TIERCE_MAX_TEMPO);
  metre->beats_per_bar = bars.n_pulses * (is_compound ? 3 : 1);
  return cost + 0.5 * oddness * oddness + (is_compound ? COMPOUND_COST : 0.0) - bars.evidence;
}

TierceMetre
tierce_score_get_metre (const TierceScore *score)
{
  const TierceMetre given = score->metre;
  const gboolean has_tempo = given.beats_per_minute > 0.0;
  g_autoptr (GArray) chords = tierce_chords_new (score, MAX_CHORDS);
  TierceMetre best = { has_tempo ? given.beats_per_minute : 120.0,
                       given.beats_per_bar > 0 ? given.beats_per_bar : 4 };
  double best_cost = INFINITY;

  if (chords->len < MIN_CHORDS || (has_tempo && given.beats_per_bar > 0))
    return best;
  for (int is_compound = FALSE; is_compound <= TRUE; is_compound++)
    {
      if (given.beats_per_bar > 0 && is_compound != tierce_metre_is_compound (given))
        continue;
      for (int i = 0; i < (has_tempo ? 1 : N_TEMPOS); i++)
        {
          const double tempo = has_tempo
                                   ? given.beats_per_minute / crotchets_per_pulse (is_compound)
                                   : SLOWEST * pow (TEMPO_STEP, i);
          TierceMetre metre = given;
          const double cost = try_pulse (score, chords, tempo, is_compound, &metre);

          if (cost < best_cost)
            {
              best_cost = cost;
              best = metre;
            }
        }
    }
  return best;
}

GArray *
tierce_score_quantise (const TierceScore *score, TierceMetre metre)
{
  const gboolean is_compound = tierce_metre_is_compound (metre);
  const guint n_pulses = tierce_metre_count_pulses (metre);
  const gint64 bar_ticks = (gint64) n_pulses * TICKS;
  GArray *chords = tierce_chords_new (score, G_MAXUINT);
  gint64 free_bar = 0;

  if (chords->len > 0)
    tierce_chords_place (chords, 60.0 * crotchets_per_pulse (is_compound) / metre.beats_per_minute,
                         is_compound);
  for (guint start = 0, end = 0; start < chords->len; start = end)
    {
      end = find_section_end (chords, start);

      g_autoptr (GArray) pulses = list_pulses (score, chords, start, end);
      const gint64 lead = (n_pulses - find_bar_lines (pulses, n_pulses).first_bar_line) % n_pulses;

      for (guint i = start; i < end; i++)
        tierce_chord_at (chords, i)->tick += free_bar * bar_ticks + lead * TICKS;
      free_bar = tierce_chord_at (chords, end - 1)->tick / bar_ticks + 1;
    }
  return chords;
}
