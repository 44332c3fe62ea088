#include "ui/separate/drum-card.h"

#include <math.h>

#include "core/project/drum-edits.h"
#include "ui/widgets.h"

/* To either side of the middle. Each step is rendered anew, so they are no finer than is heard. */
#define BALANCE_STEPS 10.0

struct _TierceDrumCard
{
  GtkBox parent_instance;
  TierceWorkspace *workspace;
  gboolean updating;
  guint drag; /* Counts the presses on the slider. */

  GtkWidget *outdated;
  GtkSwitch *parts;
  GtkRange *balance;
};

G_DEFINE_FINAL_TYPE (TierceDrumCard, tierce_drum_card, GTK_TYPE_BOX)

static void
update (TierceDrumCard *self)
{
  TierceProject *project = tierce_workspace_get_project (self->workspace);
  const TierceDocument *document = tierce_project_get_document (project);

  self->updating = TRUE;
  gtk_widget_set_visible (GTK_WIDGET (self), document->drums != NULL);
  gtk_widget_set_visible (self->outdated, tierce_document_has_outdated_drums (document)
                                              && !tierce_project_is_extracting_drums (project));
  gtk_switch_set_active (self->parts, document->in_parts);
  gtk_range_set_value (self->balance, document->balance);
  self->updating = FALSE;
}

static void
take_parts (TierceDrumCard *self)
{
  if (self->updating)
    return;
  tierce_edit_set_in_parts (tierce_workspace_get_project (self->workspace),
                            gtk_switch_get_active (self->parts));
}

static void
take_balance (TierceDrumCard *self)
{
  if (self->updating)
    return;
  tierce_edit_set_balance (
      tierce_workspace_get_project (self->workspace),
      round (gtk_range_get_value (self->balance) * BALANCE_STEPS) / BALANCE_STEPS, 1 + self->drag);
  tierce_workspace_hear_stems (self->workspace);
}

/* A gesture would compete with the slider's own. */
static gboolean
count_drags (TierceDrumCard *self, GdkEvent *event)
{
  const GdkEventType type = gdk_event_get_event_type (event);

  self->drag += type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN;
  return GDK_EVENT_PROPAGATE;
}

static void
tierce_drum_card_finalize (GObject *object)
{
  g_object_unref (TIERCE_DRUM_CARD (object)->workspace);
  G_OBJECT_CLASS (tierce_drum_card_parent_class)->finalize (object);
}

static void
tierce_drum_card_class_init (TierceDrumCardClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_drum_card_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "drum-card.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceDrumCard, outdated);
  gtk_widget_class_bind_template_child (widget_class, TierceDrumCard, parts);
  gtk_widget_class_bind_template_child (widget_class, TierceDrumCard, balance);
  gtk_widget_class_bind_template_callback (widget_class, take_parts);
  gtk_widget_class_bind_template_callback (widget_class, take_balance);
  gtk_widget_class_bind_template_callback (widget_class, count_drags);
}

static void
tierce_drum_card_init (TierceDrumCard *self)
{
  self->updating = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  tierce_widget_ignore_wheel (GTK_WIDGET (self->balance));
}

GtkWidget *
tierce_drum_card_new (TierceWorkspace *workspace)
{
  TierceDrumCard *self = g_object_new (TIERCE_TYPE_DRUM_CARD, NULL);

  self->workspace = g_object_ref (workspace);
  g_signal_connect_object (tierce_workspace_get_project (workspace), "changed", G_CALLBACK (update),
                           self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
