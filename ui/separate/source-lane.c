#include "ui/separate/source-lane.h"

typedef struct
{
  guint id;
} TierceSourceLanePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (TierceSourceLane, tierce_source_lane, TIERCE_TYPE_LANE)

static void
tierce_source_lane_class_init (TierceSourceLaneClass *klass)
{
}

static void
tierce_source_lane_init (TierceSourceLane *self)
{
}

gpointer
tierce_source_lane_new (GType type, TierceWorkspace *workspace, guint id)
{
  TierceSourceLane *self = tierce_lane_new (type, workspace, "");
  TierceSourceLanePrivate *priv = tierce_source_lane_get_instance_private (self);

  priv->id = id;
  return self;
}

TierceSourceState
tierce_source_lane_get_state (TierceSourceLane *self)
{
  const TierceSourceLanePrivate *priv = tierce_source_lane_get_instance_private (self);
  TierceProject *project =
      tierce_workspace_get_project (tierce_lane_get_workspace (TIERCE_LANE (self)));
  const TierceDocument *document = tierce_project_get_document (project);
  const TierceSeparation *separation = tierce_project_get_audible_stems (project).separation;
  const int index = tierce_marks_find (document->marks, priv->id);
  const int stem = separation != NULL
                       ? tierce_marks_find (tierce_separation_get_marks (separation), priv->id)
                       : -1;

  if (index < 0)
    return (TierceSourceState){ priv->id };
  return (TierceSourceState){ priv->id, tierce_marks_get (document->marks, (guint) index),
                              document->strips[index].colour, stem >= 0 ? separation : NULL,
                              (guint) MAX (stem, 0) };
}
