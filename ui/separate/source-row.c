#include "ui/separate/source-row.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/project/edits.h"
#include "ui/dialogs.h"
#include "ui/separate/activation-lane.h"
#include "ui/separate/drum-lane.h"
#include "ui/separate/hint-form.h"
#include "ui/separate/hit-lane.h"
#include "ui/separate/pitch-lane.h"
#include "ui/widgets.h"

#define COLOURS_IN_ROW 8

struct _TierceSourceRow
{
  GtkGrid parent_instance;
  TierceWorkspace *workspace;
  TierceProject *project;
  guint id;
  gboolean updating;
  GtkWidget *marks;
  GtkWidget *activations;
  GtkWidget *colour_buttons[TIERCE_N_SOURCE_COLOURS];

  GtkWidget *fold;
  GtkWidget *name_button;
  GtkWidget *badge;
  GtkLabel *name;
  GtkLabel *hints;
  GtkPopover *popover;
  GtkWidget *rename_box;
  GtkEditable *name_entry;
  GtkGrid *colours;
  GtkWidget *solo;
  GtkWidget *mute;
  GtkWidget *volume;
  GtkWidget *captions;
};

G_DEFINE_FINAL_TYPE (TierceSourceRow, tierce_source_row, GTK_TYPE_GRID)

static const TierceStrip *
get_strip (TierceSourceRow *self)
{
  return tierce_document_find_strip (tierce_project_get_document (self->project), self->id);
}

static void
update_names (TierceSourceRow *self, const char *name)
{
  if (g_str_equal (gtk_label_get_text (self->name), name))
    return;

  const gboolean is_source = tierce_drum_stem_find (self->id) < 0;
  g_autofree char *tooltip = g_strdup_printf (
      is_source ? _ ("Rename “%s”, Give Its Range, Recolour or Remove It") : _ ("Recolour “%s”"),
      name);

  gtk_label_set_text (self->name, name);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->name), tooltip);
  tierce_widget_set_label_for (self->name_button, is_source ? _ ("Edit Source") : _ ("Colour"),
                               name);
  tierce_widget_set_label_for (self->fold, _ ("Show Activations"), name);
  tierce_widget_set_label_for (self->solo, _ ("Solo"), name);
  tierce_widget_set_label_for (self->mute, _ ("Mute"), name);
  tierce_widget_set_label_for (self->volume, _ ("Volume"), name);
  tierce_widget_set_label_for (self->marks, is_source ? _ ("Marks") : _ ("Level"), name);
  tierce_widget_set_label_for (self->activations, _ ("Activations"), name);
}

static void
update_fold (TierceSourceRow *self)
{
  const gboolean unfolded = tierce_view_is_unfolded (
      tierce_viewport_get_view (tierce_workspace_get_viewport (self->workspace)), self->id);

  gtk_image_set_from_icon_name (GTK_IMAGE (gtk_button_get_child (GTK_BUTTON (self->fold))),
                                unfolded ? "pan-down-symbolic" : "pan-end-symbolic");
  gtk_accessible_update_state (GTK_ACCESSIBLE (self->fold), GTK_ACCESSIBLE_STATE_EXPANDED, unfolded,
                               -1);
  gtk_widget_set_visible (self->activations, unfolded);
  gtk_widget_set_visible (self->captions, unfolded);
}

static void
update (TierceSourceRow *self)
{
  const TierceDocument *document = tierce_project_get_document (self->project);
  const TierceStrip *strip = get_strip (self);

  if (strip == NULL)
    return;

  const TierceStemSet stems = tierce_project_get_audible_stems (self->project);
  const gboolean has_stem = tierce_stem_set_find (&stems, self->id) >= 0;
  const int index = tierce_marks_find (document->marks, self->id);
  g_autofree char *number = index >= 0 && index < TIERCE_N_NUMBER_KEYS
                                ? g_strdup_printf ("%d", index + 1)
                                : g_strdup ("");
  g_autofree char *level = g_strdup_printf (_ ("Volume: %+.0f dB"), strip->gain_db);
  g_autofree char *hints = tierce_name_hints (
      index >= 0 ? tierce_marks_get (document->marks, (guint) index)->hints : (TierceHints){ 0 });

  self->updating = TRUE;
  gtk_label_set_text (self->hints, hints);
  update_names (self, tierce_document_find_name (document, self->id));
  gtk_label_set_text (GTK_LABEL (self->badge), number);
  tierce_widget_set_background (self->badge, strip->colour);
  for (guint i = 0; i < TIERCE_N_SOURCE_COLOURS; i++)
    gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (self->colour_buttons[i]),
                                  strip->colour == tierce_source_colour_get (i));
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (self->solo), strip->solo);
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (self->mute), strip->muted);
  gtk_range_set_value (GTK_RANGE (self->volume), strip->gain_db);
  gtk_widget_set_tooltip_text (self->volume, level);
  gtk_widget_set_sensitive (gtk_widget_get_parent (self->solo), has_stem);
  update_fold (self);
  self->updating = FALSE;
}

static void
take_strip (TierceSourceRow *self)
{
  if (self->updating)
    return;

  TierceStrip strip = *get_strip (self);

  strip.solo = gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (self->solo));
  strip.muted = gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (self->mute));
  strip.gain_db = round (gtk_range_get_value (GTK_RANGE (self->volume)));
  tierce_edit_set_strip (self->project, self->id, &strip);
  tierce_workspace_hear_stems (self->workspace);
}

static void
take_colour (TierceSourceRow *self, GtkWidget *button)
{
  TierceStrip strip = *get_strip (self);

  for (guint i = 0; i < TIERCE_N_SOURCE_COLOURS; i++)
    if (self->colour_buttons[i] == button)
      strip.colour = tierce_source_colour_get (i);
  tierce_edit_set_strip (self->project, self->id, &strip);
  update (self);
}

static void
toggle_fold (TierceSourceRow *self)
{
  TierceViewport *viewport = tierce_workspace_get_viewport (self->workspace);
  TierceView view = *tierce_viewport_get_view (viewport);

  tierce_view_toggle_unfolded (&view, self->id);
  tierce_viewport_set_view (viewport, &view);
}

static void
offer_name (TierceSourceRow *self)
{
  if (!gtk_widget_get_visible (self->rename_box))
    return;
  gtk_editable_set_text (self->name_entry, gtk_label_get_text (self->name));
  gtk_widget_grab_focus (GTK_WIDGET (self->name_entry));
  gtk_editable_select_region (self->name_entry, 0, -1);
}

static void
take_name (TierceSourceRow *self)
{
  g_autoptr (GError) error = NULL;

  if (!tierce_edit_rename_source (self->project, self->id, gtk_editable_get_text (self->name_entry),
                                  &error))
    tierce_show_toast (GTK_WIDGET (self), error->message);
  else
    {
      gtk_popover_popdown (self->popover);
      gtk_widget_grab_focus (self->marks);
    }
}

static gboolean
remove_now (gpointer user_data)
{
  TierceSourceRow *self = user_data;

  tierce_edit_remove_source (self->project, self->id);
  return G_SOURCE_REMOVE;
}

/* The edit takes this row away, so it waits until the click has been dealt with. */
static void
remove_source (TierceSourceRow *self)
{
  gtk_popover_popdown (self->popover);
  g_idle_add_full (G_PRIORITY_DEFAULT, remove_now, g_object_ref (self), g_object_unref);
}

static void
tierce_source_row_finalize (GObject *object)
{
  g_object_unref (TIERCE_SOURCE_ROW (object)->workspace);
  G_OBJECT_CLASS (tierce_source_row_parent_class)->finalize (object);
}

static void
tierce_source_row_class_init (TierceSourceRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_source_row_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "source-row.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceSourceRow, fold);
  gtk_widget_class_bind_template_child (widget_class, TierceSourceRow, name_button);
  gtk_widget_class_bind_template_child (widget_class, TierceSourceRow, badge);
  gtk_widget_class_bind_template_child (widget_class, TierceSourceRow, name);
  gtk_widget_class_bind_template_child (widget_class, TierceSourceRow, hints);
  gtk_widget_class_bind_template_child (widget_class, TierceSourceRow, popover);
  gtk_widget_class_bind_template_child (widget_class, TierceSourceRow, rename_box);
  gtk_widget_class_bind_template_child (widget_class, TierceSourceRow, name_entry);
  gtk_widget_class_bind_template_child (widget_class, TierceSourceRow, colours);
  gtk_widget_class_bind_template_child (widget_class, TierceSourceRow, solo);
  gtk_widget_class_bind_template_child (widget_class, TierceSourceRow, mute);
  gtk_widget_class_bind_template_child (widget_class, TierceSourceRow, volume);
  gtk_widget_class_bind_template_child (widget_class, TierceSourceRow, captions);
  gtk_widget_class_bind_template_callback (widget_class, take_strip);
  gtk_widget_class_bind_template_callback (widget_class, toggle_fold);
  gtk_widget_class_bind_template_callback (widget_class, offer_name);
  gtk_widget_class_bind_template_callback (widget_class, take_name);
  gtk_widget_class_bind_template_callback (widget_class, remove_source);
}

static void
tierce_source_row_init (TierceSourceRow *self)
{
  self->updating = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  tierce_widget_ignore_wheel (self->volume);
  for (guint i = 0; i < TIERCE_N_SOURCE_COLOURS; i++)
    {
      GtkWidget *button = self->colour_buttons[i] =
          g_object_new (GTK_TYPE_TOGGLE_BUTTON, "icon-name", "object-select-symbolic", "halign",
                        GTK_ALIGN_CENTER, "tooltip-text", tierce_source_colour_get_label (i), NULL);

      gtk_widget_add_css_class (button, "swatch");
      tierce_widget_set_background (button, tierce_source_colour_get (i));
      tierce_widget_set_label (button, tierce_source_colour_get_label (i));
      g_signal_connect_swapped (button, "clicked", G_CALLBACK (take_colour), self);
      gtk_grid_attach (self->colours, button, (int) i % COLOURS_IN_ROW, (int) i / COLOURS_IN_ROW, 1,
                       1);
    }
}

static void
add_caption (TierceSourceRow *self, const char *text)
{
  gtk_box_prepend (GTK_BOX (self->captions),
                   g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 1.0, NULL));
}

/* Names the rows of the lane that unfolds, from the bottom up. Returns: that lane's type. */
static GType
choose_activations (TierceSourceRow *self, int drum_stem)
{
  if (drum_stem < 0)
    {
      add_caption (self, _ ("Activations"));
      return TIERCE_TYPE_ACTIVATION_LANE;
    }
  if (tierce_drum_stem_is_pitched (drum_stem))
    {
      add_caption (self, _ ("Notes"));
      return TIERCE_TYPE_PITCH_LANE;
    }
  if (drum_stem == TIERCE_STEM_DRUMS)
    for (int drum = 0; drum < TIERCE_N_DRUMS; drum++)
      add_caption (self, _ (tierce_drum_stems[TIERCE_STEM_KICK + drum].label));
  else
    add_caption (self, _ ("Hits"));
  return TIERCE_TYPE_HIT_LANE;
}

GtkWidget *
tierce_source_row_new (TierceWorkspace *workspace, guint id)
{
  TierceSourceRow *self = g_object_new (TIERCE_TYPE_SOURCE_ROW, NULL);
  const int drum_stem = tierce_drum_stem_find (id);

  self->workspace = g_object_ref (workspace);
  self->project = tierce_workspace_get_project (workspace);
  self->id = id;
  self->marks = tierce_source_lane_new (
      drum_stem < 0 ? TIERCE_TYPE_MARK_LANE : TIERCE_TYPE_DRUM_LANE, workspace, id);
  self->activations = tierce_source_lane_new (choose_activations (self, drum_stem), workspace, id);
  gtk_widget_set_visible (self->rename_box, drum_stem < 0);
  if (drum_stem < 0)
    gtk_box_insert_child_after (GTK_BOX (gtk_popover_get_child (self->popover)),
                                tierce_hint_form_new (self->project, id),
                                GTK_WIDGET (self->colours));
  gtk_grid_attach (GTK_GRID (self), self->marks, 1, 0, 1, 1);
  gtk_grid_attach (GTK_GRID (self), self->activations, 1, 1, 1, 1);
  g_signal_connect_object (self->project, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (tierce_workspace_get_viewport (workspace), "changed",
                           G_CALLBACK (update_fold), self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}

guint
tierce_source_row_get_id (TierceSourceRow *self)
{
  return self->id;
}

TierceLane *
tierce_source_row_get_lane (TierceSourceRow *self)
{
  return TIERCE_LANE (self->marks);
}
