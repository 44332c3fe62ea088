/* Sounds that run side by side and are mixed as they are played, such as a mix and its stems. */
#pragma once

#include "core/audio/recording.h"
#include "core/base/matrix.h"

#define TIERCE_MAX_TRACKS 37

/* Returns: a row for each track after the first, interleaved like the recording. Any thread may
 * call it. */
typedef TierceMatrix *(*TierceTracksFunc) (gconstpointer source, TierceSpan span, guint n_channels);

typedef struct _TierceTracks TierceTracks;

/* Track 0 is @recording. @render, which may be NULL, makes @n_more from @source, which is freed
 * with @free_source. */
TierceTracks *tierce_tracks_new (const TierceRecording *recording, guint n_more,
                                 TierceTracksFunc render, gpointer source,
                                 GDestroyNotify free_source);

/* Stands in for tierce_tracks_render_stereo() on @tracks. Any thread may call it. */
typedef TierceMatrix *(*TierceTracksFilter) (gconstpointer data, const TierceTracks *tracks,
                                             TierceSpan span);

/* @tracks as heard through @filter, whose @data is freed with @free_data. */
TierceTracks *tierce_tracks_new_filtered (const TierceTracks *tracks, TierceTracksFilter filter,
                                          gpointer data, GDestroyNotify free_data);

TierceTracks *tierce_tracks_ref (const TierceTracks *self);
void tierce_tracks_unref (TierceTracks *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceTracks, tierce_tracks_unref)

/* Puts the first track on the left and the rest on the right. Only before the tracks are shared. */
void tierce_tracks_set_apart (TierceTracks *self, gboolean apart);

guint tierce_tracks_get_count (const TierceTracks *self);
const TierceRecording *tierce_tracks_get_recording (const TierceTracks *self);

/* A row for each frame of @span, with the left and the right sample of each track in turn. */
TierceMatrix *tierce_tracks_render_stereo (const TierceTracks *self, TierceSpan span);
