#include "ui/bells/page.h"

#include <glib/gi18n.h>

#include "core/bells/tuning.h"
#include "ui/bells/actions.h"
#include "ui/bells/bell-table.h"
#include "ui/bells/panel.h"
#include "ui/bells/roll.h"
#include "ui/timeline/timeline.h"
#include "ui/widgets.h"

/* Many bells get narrower rows before the roll begins to scroll. */
#define MIN_ROW_PIXELS 15
#define MIN_ROLL_PIXELS 60
#define ROOMY_ROLL_PIXELS 300

struct _TierceBellsPage
{
  GtkBox parent_instance;
  TierceNoteSelection *selection;
  TierceNoteLane *roll;
  GtkWidget *spectrogram;
  GtkWidget *panel;
  guint shown_id; /* Of the note that was last brought into sight. */

  GtkBox *column;
  GtkStack *lower;
  GtkScrolledWindow *roll_scroller;
  GtkBox *roll_box;
  GtkViewport *table_slot;
};

G_DEFINE_FINAL_TYPE (TierceBellsPage, tierce_bells_page, GTK_TYPE_BOX)

static void
follow_selection (TierceBellsPage *self)
{
  const TierceScore *score = tierce_note_lane_get_score (self->roll);
  const TierceBell *bell = tierce_note_selection_get_bell (self->selection);
  const TierceNote *note = tierce_note_selection_get_current (self->selection);
  const int n_rows = bell != NULL ? (int) tierce_score_get_n_rows (score) : 0;
  const int height = CLAMP (n_rows * TIERCE_ROW_PIXELS, MIN_ROLL_PIXELS, ROOMY_ROLL_PIXELS);

  gtk_widget_set_size_request (GTK_WIDGET (self->roll), -1, MAX (height, n_rows * MIN_ROW_PIXELS));
  if (note != NULL && note->id != self->shown_id)
    gtk_stack_set_visible_child_name (self->lower, "notes");
  self->shown_id = note != NULL ? note->id : 0;
  if (bell == NULL)
    return;

  const double top =
      tierce_note_lane_get_row_top (self->roll, tierce_score_find_row (score, bell->id));
  g_autofree char *description =
      note != NULL ? tierce_note_describe (score, note)
                   : tierce_bell_dup_label (bell, tierce_score_get_tuning (score));

  gtk_accessible_update_property (GTK_ACCESSIBLE (self->roll), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  description, -1);
  gtk_adjustment_clamp_page (gtk_scrolled_window_get_vadjustment (self->roll_scroller), top,
                             top + tierce_note_lane_get_row_height (self->roll));
  /* The keys that deal with a selected note belong to the roll. */
  if (note != NULL && gtk_widget_get_mapped (GTK_WIDGET (self->roll))
      && gtk_widget_get_focus_child (GTK_WIDGET (self)) != self->panel)
    gtk_widget_grab_focus (GTK_WIDGET (self->roll));
}

static gboolean
tierce_bells_page_grab_focus (GtkWidget *widget)
{
  GtkWidget *roll = GTK_WIDGET (TIERCE_BELLS_PAGE (widget)->roll);

  return gtk_widget_get_mapped (widget)
         && gtk_widget_grab_focus (
             gtk_widget_get_mapped (roll) ? roll : TIERCE_BELLS_PAGE (widget)->spectrogram);
}

static void
tierce_bells_page_finalize (GObject *object)
{
  g_object_unref (TIERCE_BELLS_PAGE (object)->selection);
  G_OBJECT_CLASS (tierce_bells_page_parent_class)->finalize (object);
}

static void
tierce_bells_page_class_init (TierceBellsPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_bells_page_finalize;
  widget_class->grab_focus = tierce_bells_page_grab_focus;
  tierce_roll_bind_steps (widget_class);
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "bells-page.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceBellsPage, column);
  gtk_widget_class_bind_template_child (widget_class, TierceBellsPage, lower);
  gtk_widget_class_bind_template_child (widget_class, TierceBellsPage, roll_scroller);
  gtk_widget_class_bind_template_child (widget_class, TierceBellsPage, roll_box);
  gtk_widget_class_bind_template_child (widget_class, TierceBellsPage, table_slot);
}

static void
tierce_bells_page_init (TierceBellsPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
tierce_bells_page_new (TierceWorkspace *workspace)
{
  TierceBellsPage *self = g_object_new (TIERCE_TYPE_BELLS_PAGE, NULL);
  TierceNoteSelection *selection = self->selection =
      tierce_note_selection_new (tierce_workspace_get_project (workspace));
  g_autoptr (GSimpleActionGroup) actions =
      tierce_bell_actions_new (workspace, selection, GTK_WIDGET (self));

  gtk_widget_insert_action_group (GTK_WIDGET (self), "bells", G_ACTION_GROUP (actions));
  gtk_box_prepend (self->column, tierce_timeline_new (workspace, &self->spectrogram));
  gtk_overlay_add_overlay (GTK_OVERLAY (gtk_widget_get_parent (self->spectrogram)),
                           tierce_note_lane_new (TIERCE_TYPE_PARTIALS_LANE, workspace, selection,
                                                 _ ("Notes on their partials")));
  self->roll = tierce_note_lane_new (TIERCE_TYPE_ROLL, workspace, selection, _ ("Roll"));
  gtk_box_append (self->roll_box, tierce_note_lane_new (TIERCE_TYPE_BELL_NAMES, workspace,
                                                        selection, _ ("Names of the bells")));
  gtk_box_append (self->roll_box, GTK_WIDGET (self->roll));
  gtk_viewport_set_child (self->table_slot, tierce_bell_table_new (workspace));
  self->panel = tierce_bells_panel_new (workspace, selection);
  gtk_box_append (GTK_BOX (self), self->panel);
  g_signal_connect_object (selection, "changed", G_CALLBACK (follow_selection), self,
                           G_CONNECT_SWAPPED);
  /* The stack would put the focus in the table's first name, where D and Space are letters. */
  g_signal_connect_object (self->lower, "notify::visible-child", G_CALLBACK (gtk_widget_grab_focus),
                           self, G_CONNECT_SWAPPED);
  follow_selection (self);
  return GTK_WIDGET (self);
}
