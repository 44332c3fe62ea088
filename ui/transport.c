#include "ui/transport.h"

#include "core/audio/player.h"
#include "core/dsp/isolate.h"
#include "ui/preferences.h"

#define POLL_MILLISECONDS 20
#define N_PAGES (TIERCE_PAGE_COMPARE + 1)

struct _TierceTransport
{
  GObject parent_instance;
  TierceProject *project;
  TierceViewport *viewport;
  TiercePlayer *player;
  TierceTracks *own_tracks; /* Made of the next three, which they keep alive. */
  gconstpointer source;     /* The recording or the score. */
  TierceStemSet stems;
  gboolean apart;
  TierceTracks *page_tracks[N_PAGES];
  guint page_track[N_PAGES];
  TierceTracks *played; /* What the player has... */
  TiercePatch region;   /* ...and all that it gets of them; empty for everything. */
  gboolean hears_region;
  gboolean half_speed;
  gint64 audition_end; /* 0 unless a short passage is playing. */
  gint64 audition_rest;
  gboolean has_guest; /* Whether the passage plays on tracks that are not the project's. */
  TierceSpan loop;
  guint poll_source;
};

enum
{
  TOGGLED,
  FAILED,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE (TierceTransport, tierce_transport, G_TYPE_OBJECT)

static void
tierce_transport_finalize (GObject *object)
{
  TierceTransport *self = TIERCE_TRANSPORT (object);

  g_clear_handle_id (&self->poll_source, g_source_remove);
  tierce_player_free (self->player);
  g_clear_pointer (&self->own_tracks, tierce_tracks_unref);
  g_clear_pointer (&self->played, tierce_tracks_unref);
  for (gsize page = 0; page < N_PAGES; page++)
    g_clear_pointer (&self->page_tracks[page], tierce_tracks_unref);
  g_object_unref (self->project);
  g_object_unref (self->viewport);
  G_OBJECT_CLASS (tierce_transport_parent_class)->finalize (object);
}

static void
tierce_transport_class_init (TierceTransportClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_transport_finalize;
  signals[TOGGLED] = g_signal_new ("toggled", TIERCE_TYPE_TRANSPORT, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 0);
  signals[FAILED] = g_signal_new ("failed", TIERCE_TYPE_TRANSPORT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
tierce_transport_init (TierceTransport *self)
{
  self->player = tierce_player_new ();
}

static void
set_tracks (TierceTracks **place, const TierceTracks *tracks)
{
  TierceTracks *held = tracks != NULL ? tierce_tracks_ref (tracks) : NULL;

  g_clear_pointer (place, tierce_tracks_unref);
  *place = held;
}

static void
play_tracks (TierceTransport *self, const TierceTracks *tracks, const float *gains)
{
  const TiercePatch region =
      self->hears_region ? tierce_viewport_get_region (self->viewport) : (TiercePatch){ 0 };

  if (tracks != self->played || !tierce_patch_equal (region, self->region))
    {
      g_autoptr (TierceTracks) isolated =
          self->hears_region ? tierce_isolate (tracks, region) : NULL;

      tierce_player_set_tracks (self->player, isolated != NULL ? isolated : tracks);
      set_tracks (&self->played, tracks);
      self->region = region;
    }
  tierce_player_set_gains (self->player, gains);
}

static void
play_track (TierceTransport *self, const TierceTracks *tracks, guint track)
{
  float gains[TIERCE_MAX_TRACKS] = { 0 };

  gains[track] = 1.0f;
  play_tracks (self, tracks, gains);
}

static void
follow_tracks (TierceTransport *self, const TierceDocument *document, const TierceView *view)
{
  const TierceStemSet none = { 0 };
  const TierceStemSet stems =
      view->page == TIERCE_PAGE_SEPARATE ? tierce_project_get_audible_stems (self->project) : none;
  const TierceScore *score =
      view->page == TIERCE_PAGE_BELLS && view->hearing != TIERCE_HEAR_RECORDING ? document->score
                                                                                : NULL;
  const gconstpointer source = score != NULL ? (gconstpointer) score : document->recording;
  const gboolean apart = score != NULL && view->hearing == TIERCE_HEAR_BOTH;
  float gains[TIERCE_MAX_TRACKS] = { apart ? 1.0f : 0.0f, 1.0f };

  if (source != self->source || apart != self->apart
      || !tierce_stem_set_equal (&stems, &self->stems))
    {
      g_clear_pointer (&self->own_tracks, tierce_tracks_unref);
      self->own_tracks = score != NULL ? tierce_document_make_bell_tracks (document, apart)
                                       : tierce_document_make_tracks (document, &stems);
      self->source = source;
      self->stems = stems;
      self->apart = apart;
    }
  if (score == NULL)
    tierce_document_get_gains (document, view->hears_mix ? &none : &stems, gains);
  play_tracks (self, self->own_tracks, gains);
}

static void
follow_changes (TierceTransport *self)
{
  const TierceDocument *document = tierce_project_get_document (self->project);
  const TierceView *view = tierce_viewport_get_view (self->viewport);
  const gboolean half_speed = view->half_speed && view->page == TIERCE_PAGE_BELLS;
  TierceSpan loop = { 0 };

  if (self->hears_region && tierce_span_length (view->selection) == 0)
    self->audition_end = 1; /* The next poll stops it. */
  else if (self->hears_region)
    {
      self->audition_end = view->looping ? 0 : view->selection.end;
      self->audition_rest = view->selection.start;
    }
  if (!self->has_guest && self->page_tracks[view->page] != NULL)
    play_track (self, self->page_tracks[view->page], self->page_track[view->page]);
  else if (!self->has_guest)
    follow_tracks (self, document, view);
  if (half_speed != self->half_speed)
    tierce_player_set_slowness (self->player, half_speed ? 2.0 : 1.0);
  self->half_speed = half_speed;

  if (view->looping && self->audition_end == 0)
    loop = tierce_span_length (view->selection) > 0
               ? view->selection
               : tierce_recording_get_span (document->recording);
  if (!tierce_span_equal (loop, self->loop))
    tierce_player_set_loop (self->player, loop);
  self->loop = loop;
}

static void
follow_device (TierceTransport *self)
{
  g_autofree char *name = g_settings_get_string (tierce_preferences_get (), "output-device");

  tierce_player_set_device (self->player, name);
}

TierceTransport *
tierce_transport_new (TierceProject *project, TierceViewport *viewport)
{
  TierceTransport *self = g_object_new (TIERCE_TYPE_TRANSPORT, NULL);

  self->project = g_object_ref (project);
  self->viewport = g_object_ref (viewport);
  g_signal_connect_object (project, "changed", G_CALLBACK (follow_changes), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (viewport, "moved", G_CALLBACK (follow_changes), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (tierce_preferences_get (), "changed::output-device",
                           G_CALLBACK (follow_device), self, G_CONNECT_SWAPPED);
  follow_changes (self);
  follow_device (self);
  return self;
}

gboolean
tierce_transport_is_playing (TierceTransport *self)
{
  return self->poll_source != 0;
}

guint
tierce_transport_get_n_dropouts (TierceTransport *self)
{
  return tierce_player_get_n_dropouts (self->player);
}

static gint64
get_end (TierceTransport *self)
{
  return tierce_recording_get_n_frames (tierce_project_get_document (self->project)->recording);
}

static gboolean
poll_player (gpointer user_data)
{
  TierceTransport *self = user_data;
  g_autoptr (GError) error = NULL;
  gint64 position = get_end (self);
  const gboolean playing = tierce_player_poll (self->player, &position, &error);

  if (error != NULL)
    g_signal_emit (self, signals[FAILED], 0, error->message);
  else if (self->audition_end == 0 || position < self->audition_end)
    tierce_viewport_move_playhead (self->viewport, position);
  if (!playing || (self->audition_end > 0 && position >= self->audition_end))
    tierce_transport_stop (self);
  return G_SOURCE_CONTINUE;
}

void
tierce_transport_play (TierceTransport *self)
{
  gint64 position = tierce_viewport_get_view (self->viewport)->playhead;

  if (position >= get_end (self)
      || (tierce_span_length (self->loop) > 0
          && (position < self->loop.start || position >= self->loop.end)))
    position = self->loop.start;
  tierce_player_play (self->player, position);
  if (self->poll_source == 0)
    self->poll_source = g_timeout_add (POLL_MILLISECONDS, poll_player, self);
  tierce_viewport_move_playhead (self->viewport, position);
  g_signal_emit (self, signals[TOGGLED], 0);
}

void
tierce_transport_stop (TierceTransport *self)
{
  tierce_player_stop (self->player);
  g_clear_handle_id (&self->poll_source, g_source_remove);
  if (self->audition_end > 0 || self->hears_region)
    {
      self->audition_end = 0;
      self->hears_region = FALSE;
      self->has_guest = FALSE;
      tierce_viewport_move_playhead (self->viewport, self->audition_rest);
      follow_changes (self);
    }
  g_signal_emit (self, signals[TOGGLED], 0);
}

static void
begin_audition (TierceTransport *self, TierceSpan span, gint64 rest)
{
  self->audition_end = MAX (span.end, 1);
  self->audition_rest = rest;
  tierce_viewport_move_playhead (self->viewport, span.start);
  follow_changes (self);
  tierce_transport_play (self);
}

void
tierce_transport_audition (TierceTransport *self, TierceSpan span, gint64 rest)
{
  self->has_guest = FALSE;
  self->hears_region = FALSE;
  begin_audition (self, span, rest);
}

void
tierce_transport_audition_track (TierceTransport *self, const TierceTracks *tracks, guint track,
                                 TierceSpan span, gint64 rest)
{
  g_return_if_fail (track < tierce_tracks_get_count (tracks));

  self->has_guest = TRUE;
  self->hears_region = FALSE;
  play_track (self, tracks, track);
  begin_audition (self, span, rest);
}

void
tierce_transport_set_page_track (TierceTransport *self, TiercePage page, const TierceTracks *tracks,
                                 guint track)
{
  g_return_if_fail (tracks == NULL || track < tierce_tracks_get_count (tracks));

  set_tracks (&self->page_tracks[page], tracks);
  self->page_track[page] = track;
  follow_changes (self);
}

void
tierce_transport_hear_region (TierceTransport *self)
{
  const TierceSpan span = tierce_viewport_get_region (self->viewport).span;

  if (tierce_span_length (span) == 0)
    return;
  self->has_guest = FALSE;
  self->hears_region = TRUE;
  begin_audition (self, span, span.start);
}

gboolean
tierce_transport_is_hearing_region (TierceTransport *self)
{
  return self->hears_region;
}

void
tierce_transport_seek (TierceTransport *self, gint64 position)
{
  if (self->audition_end > 0 || self->hears_region)
    tierce_transport_stop (self);
  tierce_viewport_move_playhead (self->viewport, position);
  if (tierce_transport_is_playing (self))
    tierce_player_play (self->player, tierce_viewport_get_view (self->viewport)->playhead);
}
