/* What has been learnt about the sound of some sources: enough to separate any recording of them.
 * A model does not change, and any thread may use it. */
#pragma once

#include "core/base/progress.h"
#include "core/separate/marks.h"
#include "core/separate/settings.h"

typedef struct _TierceModel TierceModel;

/* Learns from @n_clips recordings. Each has marks, and all the marks have the same sources. */
TierceModel *tierce_model_learn (const TierceRecording *const *recordings,
                                 const TierceMarks *const *marks, gsize n_clips,
                                 const TierceSeparationSettings *settings,
                                 const TierceProgress *progress, GError **error);
TierceModel *tierce_model_ref (const TierceModel *self);
void tierce_model_unref (TierceModel *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceModel, tierce_model_unref)

/* The same model, with the names that @names has for the ids of its sources. */
TierceModel *tierce_model_rename (const TierceModel *self, const TierceMarks *names);

const TierceSeparationSettings *tierce_model_get_settings (const TierceModel *self);

/* The model's sources, with all that @given has for their names. If that is NULL or has no spans,
 * each is marked over @whole. Fails if @given names a source that the model lacks. */
TierceMarks *tierce_model_make_marks (const TierceModel *self, const TierceMarks *given,
                                      TierceSpan whole, GError **error);

/* A .tierce-model file. Sources take their names from @names by id, where it has them. */
GBytes *tierce_model_encode (const TierceModel *self, const TierceMarks *names);
TierceModel *tierce_model_load (const char *path, GError **error);
