#include "core/organ/identify.h"

#include <glib/gi18n.h>

#include "core/audio/mono.h"
#include "core/organ/listener.h"

#define BLOCK_SECONDS 2

const TierceChoice tierce_stop_methods[] = {
  { "search", N_ ("Whole Registrations") },
  { "paper", N_ ("Pipe by Pipe (Coe)") },
  { 0 },
};

TierceStopSettings
tierce_stop_settings_default (void)
{
  return (TierceStopSettings){ TIERCE_STOP_METHOD_SEARCH, tierce_organ_paper_settings_default () };
}

gboolean
tierce_stop_settings_equal (const TierceStopSettings *a, const TierceStopSettings *b)
{
  return a->method == b->method && a->paper.activations == b->paper.activations
         && a->paper.lambda == b->paper.lambda && a->paper.threshold == b->paper.threshold;
}

void
tierce_stop_settings_write (const TierceStopSettings *self, JsonObject *object)
{
  json_object_set_string_member (object, "method", tierce_stop_methods[self->method].name);
  json_object_set_string_member (object, "activations",
                                 tierce_activations[self->paper.activations].name);
  json_object_set_double_member (object, "lambda", self->paper.lambda);
  json_object_set_double_member (object, "threshold", self->paper.threshold);
}

TierceStopSettings
tierce_stop_settings_read (TierceContainer *container, JsonObject *object)
{
  return (TierceStopSettings){
    .method = tierce_container_read_choice (container, object, "method", tierce_stop_methods),
    .paper.activations =
        tierce_container_read_choice (container, object, "activations", tierce_activations),
    .paper.lambda =
        tierce_container_read_double (container, object, "lambda", 0.0, TIERCE_MAX_LAMBDA),
    .paper.threshold =
        tierce_container_read_double (container, object, "threshold", 0.0, TIERCE_MAX_THRESHOLD),
  };
}

static gboolean
listen_through (const TierceOrgan *organ, const TierceRecording *recording,
                TierceRegistration *registration, const TierceProgress *progress, GError **error)
{
  const guint rate = tierce_recording_get_rate (recording);
  const gint64 n_frames = tierce_recording_get_n_frames (recording);
  const gint64 block_frames = (gint64) BLOCK_SECONDS * rate;
  g_autoptr (TierceListener) listener = tierce_listener_new (
      organ, rate, TIERCE_PACE_RECORDED, tierce_registration_add_verdict, registration, error);

  if (listener == NULL)
    return FALSE;
  for (gint64 start = 0; start < n_frames; start += block_frames)
    {
      const gsize count = (gsize) MIN (block_frames, n_frames - start);
      const TierceProgress block =
          tierce_progress_slice (progress, (double) start / (double) n_frames, 1.0);
      g_autofree float *samples =
          tierce_recording_dup_mono (recording, start, rate, count, &block, error);

      if (samples == NULL)
        return FALSE;
      tierce_listener_feed (listener, samples, count);
    }
  tierce_listener_finish (listener);
  return TRUE;
}

TierceRegistration *
tierce_identify_stops (const TierceOrgan *organ, const TierceRecording *recording,
                       const TierceStopSettings *settings, const TierceProgress *progress,
                       GError **error)
{
  g_autoptr (TierceRegistration) registration = tierce_registration_new (organ, recording);
  const gboolean done = settings->method == TIERCE_STOP_METHOD_PAPER
                            ? tierce_organ_paper_identify (organ, recording, &settings->paper,
                                                           tierce_registration_add_verdict,
                                                           registration, progress, error)
                            : listen_through (organ, recording, registration, progress, error);

  return done ? g_steal_pointer (&registration) : NULL;
}
