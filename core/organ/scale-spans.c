/* When each key of a scale went down and came up, by the level of its attack's partials. */
#include "core/base/pitch.h"
#include "core/dsp/median.h"
#include "core/organ/scale-private.h"

/* In frames. */
#define START_FRAMES 5 /* How far from its attack a note may start. */
#define SLOPE_FRAMES 2
#define SETTLE_FRAMES 3
#define EARLY_FRAMES 12 /* A note's level is taken from its first so many. */
#define GONE_FRAMES 6
#define MIN_NOTE_FRAMES 6
#define MAX_BRUSHED_FRAMES 11
#define MAX_NOTE_FRAMES 800

#define GONE_DB 26.0f
#define OVER_NOISE_DB 6.0f
#define ECHO_DB 6.0f
#define MIN_DECAY_DB_PER_SECOND 10.0
#define HABIT_DB 4.0 /* The misfit of each frame by which a note is shorter than usual. */

#define MIN_CYCLES 14.0 /* With fewer, a note cannot be told from the next. */
#define STEADY_SHARE 0.4f
#define FAINT_ATTACK 0.7f  /* Of the best score among successive attacks of one key. */
#define BRUSHED_LENGTH 0.4 /* Of the usual length of a note. */

/* How the organist plays, in frames; zeros while that is not known. */
typedef struct
{
  gint64 length;
  gint64 gap;
} Habit;

static float
to_db (float root)
{
  return 40.0f * log10f (root + 1e-6f);
}

/* Square roots keep one partial, which the room may swell or cancel, from deciding. */
static float
get_root_level (const TierceMatrix *magnitudes, const TierceAttack *attack, gint64 frame)
{
  float level = 0.0f;

  for (guint i = 0; i < attack->n_partials && frame >= 0; i++)
    level += attack->partials[i].weight
             * sqrtf (tierce_matrix_row (magnitudes, frame)[attack->partials[i].bin]);
  return level;
}

static float
get_noise_db (const TierceAttack *attack)
{
  float level = 0.0f;

  for (guint i = 0; i < attack->n_partials; i++)
    level += attack->partials[i].weight * sqrtf (attack->partials[i].noise);
  return to_db (level);
}

static double
get_mean_hz (const TierceAttack *attack)
{
  double pitch = 0.0;

  for (guint i = 0; i < attack->n_partials; i++)
    pitch += attack->partials[i].weight * attack->partials[i].pitch;
  return tierce_key_to_hz (pitch);
}

/* Where the level rises fastest. */
static gint64
find_start (const TierceMatrix *magnitudes, const TierceAttack *attack)
{
  const gint64 last =
      MIN (attack->frame + START_FRAMES, (gint64) magnitudes->n_rows - 1 - SLOPE_FRAMES);
  gint64 start = attack->frame;
  float steepest = 0.0f;

  for (gint64 frame = MAX (attack->frame - START_FRAMES, 0); frame <= last; frame++)
    {
      const float slope = get_root_level (magnitudes, attack, frame + SLOPE_FRAMES)
                          - get_root_level (magnitudes, attack, frame - SLOPE_FRAMES);

      if (slope > steepest)
        {
          steepest = slope;
          start = frame;
        }
    }
  return start;
}

/* How badly @levels_db fit a level that holds for @n_held frames and then falls in a line. */
static double
get_misfit (const float *levels_db, gsize count, gsize n_held, double *held_db)
{
  double product = 0.0;
  double square = G_MINDOUBLE;
  double misfit = 0.0;

  *held_db = 0.0;
  for (gsize i = 0; i < n_held; i++)
    *held_db += levels_db[i] / (double) n_held;
  for (gsize i = n_held; i < count; i++)
    {
      const double since = (double) (i + 1 - n_held);

      product += since * (*held_db - levels_db[i]);
      square += since * since;
    }

  const double decay = MAX (product / square, MIN_DECAY_DB_PER_SECOND * TIERCE_SCALE_HOP_SECONDS);

  for (gsize i = 0; i < count; i++)
    misfit +=
        fabs (*held_db - (i < n_held ? 0.0 : decay * (double) (i + 1 - n_held)) - levels_db[i]);
  return misfit;
}

/* The note starts at @bounds, and ends within them. In a room a held pipe's level can wander by
 * many decibels, so no threshold tells its release: the fit of a whole shape does. */
static TierceHeldNote
hold_note (const TierceMatrix *magnitudes, const TierceKeyedAttack *keyed, TierceSpan bounds,
           Habit habit)
{
  const gint64 first = bounds.start + SETTLE_FRAMES;
  const gint64 n_usual = MIN (bounds.start + habit.length, bounds.end - habit.gap) - first;
  TierceHeldNote note = { keyed->key, { bounds.start, bounds.start }, get_mean_hz (keyed->attack) };
  float levels_db[MAX_NOTE_FRAMES];
  float gone_db = get_noise_db (keyed->attack) + OVER_NOISE_DB;
  double least = G_MAXDOUBLE;
  gsize count = 0;

  for (gsize n_gone = 0;
       first + (gint64) count < bounds.end && count < MAX_NOTE_FRAMES && n_gone < GONE_FRAMES;
       count++)
    {
      levels_db[count] = to_db (get_root_level (magnitudes, keyed->attack, first + (gint64) count));
      if (count < EARLY_FRAMES)
        gone_db = MAX (gone_db, levels_db[count] - GONE_DB);
      n_gone = levels_db[count] < gone_db ? n_gone + 1 : 0;
      levels_db[count] = MAX (levels_db[count], gone_db);
    }
  for (gsize n_held = 1; n_held <= count; n_held++)
    {
      double held_db = 0.0;
      const double misfit = get_misfit (levels_db, count, n_held, &held_db)
                            + HABIT_DB * (double) MAX (n_usual - (gint64) n_held, 0);

      if (misfit < least)
        {
          least = misfit;
          note.frames.end = first + (gint64) n_held;
          note.level_db = (float) held_db;
        }
    }
  return note;
}

/* Whether the partials of @attack are peaks over the whole of @frames. Those that come of a waver
 * in a neighbouring pipe then lie on its slopes. */
static gboolean
is_steady (const TierceMatrix *magnitudes, const TierceAttack *attack, TierceSpan frames)
{
  float share = 0.0f;

  for (guint i = 0; i < attack->n_partials; i++)
    {
      float below = 0.0f;
      float own = 0.0f;
      float above = 0.0f;

      for (gint64 frame = frames.start + SETTLE_FRAMES; frame < frames.end; frame++)
        {
          const float *at = tierce_matrix_row (magnitudes, frame) + attack->partials[i].bin;

          below += *(at - TIERCE_PEAK_BINS);
          own += *at;
          above += *(at + TIERCE_PEAK_BINS);
        }
      share += own > MAX (below, above) ? attack->partials[i].weight : 0.0f;
    }
  return share >= STEADY_SHARE;
}

/* Adds the notes of @count successive attacks of one key, which end by the frame @end. A pipe that
 * beats or swells has attacks of its own, so there may well be fewer. */
static void
hold_run (const TierceMatrix *magnitudes, const TierceKeyedAttack *run, guint count, gint64 end,
          Habit habit, GArray *notes)
{
  float best = 0.0f;
  guint n_added = 0;

  for (guint i = 0; i < count; i++)
    best = MAX (best, run[i].score);
  for (guint i = 0; i < count; i++)
    {
      const TierceSpan bounds = { find_start (magnitudes, run[i].attack), end };

      if (run[i].score < FAINT_ATTACK * best
          || (n_added > 0 && bounds.start < tierce_held_note (notes, n_added - 1)->frames.end))
        continue;

      const TierceHeldNote note = hold_note (magnitudes, &run[i], bounds, habit);

      if (!is_steady (magnitudes, run[i].attack, note.frames))
        continue;
      g_array_insert_val (notes, n_added, note);
      n_added++;
    }
}

static Habit
find_habit (const GArray *notes)
{
  g_autofree float *lengths = g_new (float, notes->len);
  g_autofree float *gaps = g_new (float, notes->len);

  for (guint i = 0; i < notes->len; i++)
    {
      const TierceSpan frames = tierce_held_note (notes, i)->frames;

      lengths[i] = (float) tierce_span_length (frames);
      if (i > 0)
        gaps[i - 1] = (float) (frames.start - tierce_held_note (notes, i - 1)->frames.end);
    }
  return (Habit){ (gint64) tierce_median (lengths, notes->len),
                  (gint64) tierce_median (gaps, MAX (notes->len, 1) - 1) };
}

/* A later note replaces an earlier of its key, which an echo or a slip of the finger must not. */
static gboolean
is_poor_repeat (const GArray *notes, guint index)
{
  const TierceHeldNote *note = tierce_held_note (notes, index);

  for (guint i = 0; i < index; i++)
    if (tierce_held_note (notes, i)->key == note->key
        && (note->level_db < tierce_held_note (notes, i)->level_db - ECHO_DB
            || 2 * tierce_span_length (note->frames)
                   < tierce_span_length (tierce_held_note (notes, i)->frames)))
      return TRUE;
  return FALSE;
}

static gboolean
is_too_brief (const TierceHeldNote *note, Habit habit)
{
  const double length = (double) tierce_span_length (note->frames);

  return length
             < CLAMP (BRUSHED_LENGTH * (double) habit.length, MIN_NOTE_FRAMES, MAX_BRUSHED_FRAMES)
         || length * TIERCE_SCALE_HOP_SECONDS * note->mean_hz < MIN_CYCLES;
}

static void
drop_poor_notes (GArray *notes, Habit habit)
{
  for (guint i = 0; i < notes->len;)
    if (is_too_brief (tierce_held_note (notes, i), habit) || is_poor_repeat (notes, i))
      g_array_remove_index (notes, i);
    else
      i++;
}

static GArray *
hold_all (const TierceMatrix *magnitudes, const GArray *path, Habit habit)
{
  const TierceKeyedAttack *attacks = (const TierceKeyedAttack *) path->data;
  GArray *notes = g_array_new (FALSE, FALSE, sizeof (TierceHeldNote));

  /* From the last to the first, since each note ends before the next starts. */
  for (guint end = path->len, first = end; end > 0; end = first)
    {
      while (first > 0 && attacks[first - 1].key == attacks[end - 1].key)
        first--;
      hold_run (magnitudes, attacks + first, end - first,
                notes->len > 0 ? tierce_held_note (notes, 0)->frames.start
                               : (gint64) magnitudes->n_rows,
                habit, notes);
    }
  return notes;
}

GArray *
tierce_scale_hold_notes (const TierceMatrix *magnitudes, const GArray *path)
{
  g_autoptr (GArray) rough = hold_all (magnitudes, path, (Habit){ 0 });
  const Habit habit = find_habit (rough);
  GArray *notes = hold_all (magnitudes, path, habit);

  drop_poor_notes (notes, habit);
  return notes;
}
