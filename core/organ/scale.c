#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/organ/scale-private.h"

/* The costs of the ways in which a scale can be laid on the compass. */
#define MAX_PITCH_SEMITONES 2
#define MAX_SHIFT 48
#define PITCH_COST 3.0 /* For each semitone from A440. */
#define WRONG_FEET_COST 7.5
#define LATE_START_COST 2.0
#define LATE_QUICK_START_COST 4.0 /* A dead first pipe would not put a quick scale one key out. */
#define EARLY_END_COST 1.0
#define OUTSIDE_COST 7.0

static double
get_edge_cost (int keys_inside, double short_cost)
{
  if (keys_inside == 0)
    return 0.0;
  return keys_inside > 0 ? short_cost : OUTSIDE_COST;
}

/* Pitch leaves open by how many keys the whole scale is out: at A415 each pipe sounds as the one
 * below it does at A440. The ends of the compass decide. Returns: what to add to each key. */
static int
place_on_compass (const GArray *notes, const TierceStop *stop, TierceScaleFit *fit)
{
  const double tuning = fit->pitch_semitones;
  const gboolean is_down =
      tierce_held_note (notes, notes->len - 1)->key < tierce_held_note (notes, 0)->key;
  int lowest = G_MAXINT;
  int highest = G_MININT;
  int best_shift = 0;
  double best_cost = G_MAXDOUBLE;

  for (guint i = 0; i < notes->len; i++)
    {
      lowest = MIN (lowest, tierce_held_note (notes, i)->key);
      highest = MAX (highest, tierce_held_note (notes, i)->key);
    }

  const gboolean is_quick = notes->len > 2 && highest - lowest > 3 * (int) notes->len / 2;
  const double late_cost = is_quick ? LATE_QUICK_START_COST : LATE_START_COST;

  /* The lowest of equal octaves comes first, or the highest for a scale that goes down. */
  for (int i = -MAX_SHIFT; i <= MAX_SHIFT; i++)
    {
      const int shift = is_down ? -i : i;
      const int heard = stop->feet > 0.0 ? shift : (int) remainder (shift, 12.0);
      const double edges =
          get_edge_cost (lowest + shift - stop->first_key, is_down ? EARLY_END_COST : late_cost)
          + get_edge_cost (stop->last_key - highest - shift, is_down ? late_cost : EARLY_END_COST);
      const gboolean is_pitch = abs (heard) <= MAX_PITCH_SEMITONES;
      const double cost = edges + (is_pitch ? PITCH_COST * fabs (tuning - heard) : WRONG_FEET_COST);

      if ((is_pitch || edges == 0.0) && cost < best_cost)
        {
          best_cost = cost;
          best_shift = shift;
          fit->pitch_semitones = tuning - heard;
        }
    }
  fit->is_octave_guessed = stop->feet == 0.0
                           && (lowest + best_shift - 12 >= stop->first_key
                               || highest + best_shift + 12 <= stop->last_key);
  return best_shift;
}

GArray *
tierce_scale_follow (const TierceRecording *scale, const TierceStop *stop, TierceScaleFit *fit,
                     const TierceProgress *progress, GError **error)
{
  const double hop = TIERCE_SCALE_HOP_SECONDS * tierce_recording_get_rate (scale);
  const TierceProgress finding = tierce_progress_slice (progress, 0.0, 0.8);
  const TierceProgress following = tierce_progress_slice (progress, 0.8, 1.0);
  g_autoptr (TierceMatrix) magnitudes = NULL;

  *fit = (TierceScaleFit){ 0 };
  if (tierce_recording_get_seconds (scale) > 60.0 * TIERCE_MAX_SCALE_MINUTES)
    {
      tierce_fail (error, TIERCE_ERROR_TOO_LARGE, _ ("A scale can last up to %d minutes."),
                   TIERCE_MAX_SCALE_MINUTES);
      return NULL;
    }

  g_autoptr (GArray) attacks =
      tierce_scale_find_attacks (scale, stop, &magnitudes, &finding, error);
  g_autoptr (GArray) path =
      attacks != NULL ? tierce_scale_follow_keys (attacks, stop, fit, &following, error) : NULL;

  if (path == NULL)
    return NULL;

  g_autoptr (GArray) notes = tierce_scale_hold_notes (magnitudes, path);
  GArray *found = g_array_new (FALSE, FALSE, sizeof (TierceScaleNote));

  const int shift = notes->len > 0 ? place_on_compass (notes, stop, fit) : 0;

  for (guint i = 0; i < notes->len; i++)
    {
      const TierceHeldNote *note = tierce_held_note (notes, i);
      const TierceSpan span = { llround ((double) note->frames.start * hop),
                                llround ((double) (note->frames.end - 1) * hop) };
      const TierceScaleNote placed = { note->key + shift, span };

      if (placed.key >= stop->first_key && placed.key <= stop->last_key)
        g_array_append_val (found, placed);
      else
        fit->n_outside++;
    }
  return found;
}

GArray *
tierce_scale_find_notes (const TierceRecording *scale, const TierceStop *stop,
                         const TierceProgress *progress, GError **error)
{
  TierceScaleFit fit;

  return tierce_scale_follow (scale, stop, &fit, progress, error);
}
