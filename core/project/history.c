#include "core/project/history.h"

#define MAX_STEPS 1000
#define MAX_BYTES ((gsize) 512 << 20)

typedef struct
{
  TierceDocument *document;
  char *label;
} Step;

struct _TierceHistory
{
  GArray *steps;
  guint current;
  guint gesture; /* Of the last push, until something is undone. */
};

static void
step_clear (gpointer data)
{
  Step *step = data;

  tierce_document_unref (step->document);
  g_free (step->label);
}

static const Step *
get_step (const TierceHistory *self, guint index)
{
  return &g_array_index (self->steps, Step, index);
}

TierceHistory *
tierce_history_new (const TierceDocument *first)
{
  TierceHistory *self = g_new0 (TierceHistory, 1);
  const Step step = { tierce_document_ref (first), NULL };

  self->steps = g_array_new (FALSE, FALSE, sizeof (Step));
  g_array_set_clear_func (self->steps, step_clear);
  g_array_append_val (self->steps, step);
  return self;
}

void
tierce_history_free (TierceHistory *self)
{
  g_array_unref (self->steps);
  g_free (self);
}

const TierceDocument *
tierce_history_get_current (const TierceHistory *self)
{
  return get_step (self, self->current)->document;
}

static const TierceRecording *
get_separated_sound (const TierceDocument *document)
{
  return document->separation != NULL ? tierce_separation_get_recording (document->separation)
                                      : document->recording;
}

/* What @document holds that the @next one does not. */
static gsize
count_own_bytes (const TierceDocument *document, const TierceDocument *next)
{
  const TierceRecording *sound = get_separated_sound (document);
  gsize n_bytes = 0;

  if (document->separation != NULL && document->separation != next->separation)
    n_bytes += tierce_separation_get_n_bytes (document->separation);
  if (document->drums != NULL && document->drums != next->drums)
    n_bytes += tierce_drums_get_n_bytes (document->drums);
  if (document->exploration.decomposition != NULL
      && document->exploration.decomposition != next->exploration.decomposition)
    n_bytes += tierce_decomposition_get_n_bytes (document->exploration.decomposition);
  if (document->study->comparison != NULL && document->study->comparison != next->study->comparison)
    n_bytes += tierce_comparison_get_n_bytes (document->study->comparison);
  if (sound != document->recording && sound != get_separated_sound (next))
    n_bytes += (gsize) tierce_recording_get_n_frames (sound)
               * tierce_recording_get_n_channels (sound) * sizeof (float);
  return n_bytes;
}

static void
forget_oldest (TierceHistory *self)
{
  gsize n_bytes = 0;
  guint oldest = self->steps->len - 1;

  for (; oldest > 0 && self->steps->len - oldest <= MAX_STEPS && n_bytes <= MAX_BYTES; oldest--)
    n_bytes +=
        count_own_bytes (get_step (self, oldest - 1)->document, get_step (self, oldest)->document);
  g_array_remove_range (self->steps, 0, oldest);
}

void
tierce_history_push (TierceHistory *self, const TierceDocument *document, const char *label,
                     guint gesture)
{
  const gboolean joins = gesture != 0 && gesture == self->gesture
                         && g_strcmp0 (label, tierce_history_get_undo_label (self)) == 0;
  const Step step = { tierce_document_ref (document), g_strdup (label) };

  g_array_set_size (self->steps, joins ? self->current : self->current + 1);
  g_array_append_val (self->steps, step);
  forget_oldest (self);
  self->current = self->steps->len - 1;
  self->gesture = gesture;
}

void
tierce_history_amend (TierceHistory *self, const TierceDocument *document)
{
  Step *step = &g_array_index (self->steps, Step, self->current);
  TierceDocument *old = step->document;

  step->document = tierce_document_ref (document);
  tierce_document_unref (old);
}

const char *
tierce_history_get_undo_label (const TierceHistory *self)
{
  return self->current > 0 ? get_step (self, self->current)->label : NULL;
}

const char *
tierce_history_get_redo_label (const TierceHistory *self)
{
  return self->current + 1 < self->steps->len ? get_step (self, self->current + 1)->label : NULL;
}

guint
tierce_history_get_n_steps (const TierceHistory *self)
{
  return self->current;
}

void
tierce_history_undo (TierceHistory *self)
{
  self->current -= tierce_history_get_undo_label (self) != NULL;
  self->gesture = 0;
}

void
tierce_history_redo (TierceHistory *self)
{
  self->current += tierce_history_get_redo_label (self) != NULL;
}
