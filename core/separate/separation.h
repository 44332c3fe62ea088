/* A recording taken apart into sources.
 *
 * It holds a model and its activations in each frame, not sound: any stretch of any stem is
 * rendered from them on demand (stems.h). It does not change, and any thread may use it. */
#pragma once

#include "core/dsp/spectrogram.h"
#include "core/separate/model.h"

typedef struct _TierceSeparation TierceSeparation;

/* Called on the computing thread with unfinished work; take a reference to keep it. */
typedef void (*TierceSeparationPreviewFunc) (const TierceSeparation *preview, gpointer user_data);

typedef struct
{
  const TierceRecording *recording;
  const TierceMarks *marks;
  TierceSeparationSettings settings;

  /* The rest may be left out. */
  const TierceModel
      *model; /* To apply, in place of learning; @marks then has its sources, in order. */
  const TierceSeparation *earlier; /* Of the same recording: whatever still holds is reused. */
  TierceSpan focus; /* If @earlier allows it, the first preview is playable and fresh here. */
  TierceSeparationPreviewFunc preview;
  gpointer user_data;
} TierceSeparationRequest;

/* Learns from a bounded sample of the recording, and applies the model block by block. */
TierceSeparation *tierce_separate (const TierceSeparationRequest *request,
                                   const TierceProgress *progress, GError **error);

/* The model of @self applied anew to @span, under @marks with the same sources. */
TierceSeparation *tierce_separation_refresh (const TierceSeparation *self, const TierceMarks *marks,
                                             TierceSpan span, const TierceProgress *progress,
                                             GError **error);

TierceSeparation *tierce_separation_ref (const TierceSeparation *self);
void tierce_separation_unref (TierceSeparation *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceSeparation, tierce_separation_unref)

const TierceRecording *tierce_separation_get_recording (const TierceSeparation *self);
const TierceSpectrogram *tierce_separation_get_spectrogram (const TierceSeparation *self);
const TierceMarks *tierce_separation_get_marks (const TierceSeparation *self);
gsize tierce_separation_get_n_bytes (const TierceSeparation *self);

/* The shares at each of @positions, in audio frames, laid out as by tierce_fit_get_shares(). */
TierceMatrix *tierce_separation_get_shares (const TierceSeparation *self, const gint64 *positions,
                                            gsize count);

/* FALSE for a preview that is only a picture, with which nothing below may be called. */
gboolean tierce_separation_is_playable (const TierceSeparation *self);

const TierceModel *tierce_separation_get_model (const TierceSeparation *self);

/* Adds to @advice what the recording showed to be wrong with the marks. Sources are called as in
 * @names, unless that is NULL. */
void tierce_separation_advise (const TierceSeparation *self, const TierceMarks *names,
                               GPtrArray *advice);

/* Whether it stores nothing that version 1 of a project lacks. */
gboolean tierce_separation_is_plain (const TierceSeparation *self);

/* The largest amplitude of a stem within @span, relative to the recording's RMS. */
float tierce_separation_get_level (const TierceSeparation *self, guint source, TierceSpan span);

/* A picture of a source's activations: a row for each component, from the lowest in pitch up, and
 * @n_columns across @span. Each value is the component's part of the model, summed over bands. */
TierceMatrix *tierce_separation_draw_activations (const TierceSeparation *self, guint source,
                                                  TierceSpan span, gsize n_columns);

/* In the manner of container.h; the reader returns NULL for a damaged separation. */
void tierce_separation_write (const TierceSeparation *self, TierceContainer *container,
                              JsonObject *object);
TierceSeparation *tierce_separation_read (TierceContainer *container, JsonObject *object,
                                          const TierceRecording *recording);
