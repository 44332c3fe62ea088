#include "ui/bells/bell-table.h"

#include <glib/gi18n.h>

#include "core/bells/partials.h"
#include "core/bells/tuning.h"
#include "core/project/score-edits.h"
#include "ui/dialogs.h"
#include "ui/widgets.h"

enum
{
  NAME,
  PITCH,
  STRIKES,
  PARTIALS,
  MERGE,
  DELETE,
  N_COLUMNS
};

/* Lines are kept, and refilled, so that an edit never takes the focus away. Line 1 has the highest
 * bell, as the roll's top row does. */
struct _TierceBellTable
{
  GtkGrid parent_instance;
  TierceProject *project;
  int n_lines;
  double tuning_semitones;
};

G_DEFINE_FINAL_TYPE (TierceBellTable, tierce_bell_table, GTK_TYPE_GRID)

static const TierceScore *
get_score (TierceBellTable *self)
{
  return tierce_project_get_document (self->project)->score;
}

static int
count_bells (TierceBellTable *self)
{
  return get_score (self) != NULL ? (int) tierce_score_get_n_rows (get_score (self)) : 0;
}

/* The bell on the line of @cell, or NULL. */
static const TierceBell *
get_bell (TierceBellTable *self, GtkWidget *cell)
{
  int line = 0;

  gtk_grid_query_child (GTK_GRID (self), cell, NULL, &line, NULL, NULL);
  return line <= count_bells (self)
             ? tierce_score_get_row (get_score (self), (guint) (count_bells (self) - line))
             : NULL;
}

static char *
list_partials (const TierceScore *score, const TierceBell *bell)
{
  TiercePartial own[TIERCE_MAX_PARTIALS];
  const guint count = tierce_score_get_own_partials (score, bell, own);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < count; i++)
    g_string_append_printf (text, "%s%.0f", i > 0 ? "  " : "", own[i].hz);
  return g_string_free (text, FALSE);
}

static void
fill_line (TierceBellTable *self, int line)
{
  const char *const roles[N_COLUMNS] = { _ ("Name"), _ ("Pitch"), NULL,
                                         NULL,       _ ("Merge"), _ ("Delete") };
  GtkWidget *cells[N_COLUMNS];

  for (int column = 0; column < N_COLUMNS; column++)
    {
      cells[column] = gtk_grid_get_child_at (GTK_GRID (self), column, line);
      gtk_widget_set_visible (cells[column], line <= count_bells (self));
    }
  if (line > count_bells (self))
    return;

  const TierceBell *bell = get_bell (self, cells[NAME]);
  g_autofree char *label = tierce_bell_dup_label (bell, self->tuning_semitones);
  g_autofree char *pitch = tierce_format_pitch (bell->pitch_hz, self->tuning_semitones);
  g_autofree char *hz =
      g_strdup_printf (_ ("%.1f Hz. Type a note with cents, or a frequency."), bell->pitch_hz);
  g_autofree char *strikes =
      g_strdup_printf ("%u", tierce_score_count_strikes (get_score (self), bell->id));
  g_autofree char *partials = list_partials (get_score (self), bell);

  gtk_editable_set_text (GTK_EDITABLE (cells[NAME]), bell->name != NULL ? bell->name : "");
  gtk_editable_set_text (GTK_EDITABLE (cells[PITCH]), pitch);
  gtk_widget_set_tooltip_text (cells[PITCH], hz);
  gtk_label_set_text (GTK_LABEL (cells[STRIKES]), strikes);
  gtk_label_set_text (GTK_LABEL (cells[PARTIALS]), partials);
  gtk_widget_set_tooltip_text (cells[PARTIALS], partials);
  gtk_widget_set_sensitive (cells[MERGE], count_bells (self) > 1);
  for (int column = 0; column < N_COLUMNS; column++)
    if (roles[column] != NULL)
      tierce_widget_set_label_for (cells[column], roles[column], label);
}

static void
take_entry (GtkWidget *entry)
{
  TierceBellTable *self = TIERCE_BELL_TABLE (gtk_widget_get_parent (entry));
  g_autoptr (GError) error = NULL;
  int column = 0;
  int line = 0;

  /* Entries also lose the focus when the page is hidden or taken apart. */
  if (self == NULL || self->project == NULL || get_bell (self, entry) == NULL)
    return;
  gtk_grid_query_child (GTK_GRID (self), entry, &column, &line, NULL, NULL);
  if (column == NAME)
    tierce_edit_rename_bell (self->project, get_bell (self, entry)->id,
                             gtk_editable_get_text (GTK_EDITABLE (entry)));
  else if (!tierce_edit_retune_bell (self->project, get_bell (self, entry)->id,
                                     gtk_editable_get_text (GTK_EDITABLE (entry)), &error))
    tierce_show_toast (entry, error->message);
  fill_line (self, line);
}

static GtkWidget *
make_entry (int n_characters, const char *placeholder)
{
  GtkWidget *entry =
      g_object_new (GTK_TYPE_ENTRY, "width-chars", n_characters, "max-width-chars", n_characters,
                    "placeholder-text", placeholder, "enable-undo", FALSE, NULL);
  GtkEventController *focus = gtk_event_controller_focus_new ();

  g_signal_connect (entry, "activate", G_CALLBACK (take_entry), NULL);
  g_signal_connect_swapped (focus, "leave", G_CALLBACK (take_entry), entry);
  gtk_widget_add_controller (entry, focus);
  return entry;
}

static void
list_other_bells (GtkMenuButton *button, gpointer user_data)
{
  TierceBellTable *self = user_data;
  const TierceBell *bell = get_bell (self, GTK_WIDGET (button));
  GMenu *menu = G_MENU (gtk_menu_button_get_menu_model (button));

  g_menu_remove_all (menu);
  for (int row = count_bells (self) - 1; row >= 0; row--)
    {
      const TierceBell *other = tierce_score_get_row (get_score (self), (guint) row);
      g_autofree char *label = tierce_bell_dup_label (other, self->tuning_semitones);

      if (other != bell)
        tierce_menu_append_text (menu, label, "table.merge",
                                 g_variant_new ("(uu)", bell->id, other->id));
    }
}

static void
merge (GtkWidget *widget, const char *name, GVariant *parameter)
{
  guint id = 0;
  guint into_id = 0;

  g_variant_get (parameter, "(uu)", &id, &into_id);
  tierce_edit_merge_bell (TIERCE_BELL_TABLE (widget)->project, id, into_id);
}

static void
delete_bell (TierceBellTable *self, GtkWidget *button)
{
  tierce_edit_delete_bell (self->project, get_bell (self, button)->id);
}

static void
add_line (TierceBellTable *self)
{
  g_autoptr (GMenu) menu = g_menu_new ();
  GtkWidget *cells[N_COLUMNS] = {
    make_entry (12, _ ("No name")),
    make_entry (8, NULL),
    g_object_new (GTK_TYPE_LABEL, "xalign", 1.0f, NULL),
    g_object_new (GTK_TYPE_LABEL, "xalign", 0.0f, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END,
                  "max-width-chars", 1, NULL),
    g_object_new (GTK_TYPE_MENU_BUTTON, "label", _ ("Merge Into"), "menu-model", menu, NULL),
    g_object_new (GTK_TYPE_BUTTON, "icon-name", "user-trash-symbolic", "tooltip-text",
                  _ ("Delete This Bell and Its Notes"), NULL),
  };

  gtk_menu_button_set_create_popup_func (GTK_MENU_BUTTON (cells[MERGE]), list_other_bells, self,
                                         NULL);
  g_signal_connect_swapped (cells[DELETE], "clicked", G_CALLBACK (delete_bell), self);
  self->n_lines++;
  for (int column = 0; column < N_COLUMNS; column++)
    gtk_grid_attach (GTK_GRID (self), cells[column], column, self->n_lines, 1, 1);
}

/* Only a table in sight is kept up to date, since every edit of a note would refill it. */
static void
update (TierceBellTable *self)
{
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  if (get_score (self) != NULL)
    self->tuning_semitones = tierce_score_get_tuning (get_score (self));
  while (self->n_lines < count_bells (self))
    add_line (self);
  for (int line = 1; line <= self->n_lines; line++)
    fill_line (self, line);
}

static void
tierce_bell_table_dispose (GObject *object)
{
  g_clear_object (&TIERCE_BELL_TABLE (object)->project);
  G_OBJECT_CLASS (tierce_bell_table_parent_class)->dispose (object);
}

static void
tierce_bell_table_class_init (TierceBellTableClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = tierce_bell_table_dispose;
  gtk_widget_class_install_action (GTK_WIDGET_CLASS (klass), "table.merge", "(uu)", merge);
}

static void
tierce_bell_table_init (TierceBellTable *self)
{
  const char *const headings[] = { _ ("Name"), _ ("Pitch"), _ ("Strikes"), _ ("Partials (Hz)") };

  for (int column = 0; column < (int) G_N_ELEMENTS (headings); column++)
    {
      GtkWidget *label =
          g_object_new (GTK_TYPE_LABEL, "label", headings[column], "xalign", 0.0f, NULL);

      gtk_widget_add_css_class (label, "heading");
      gtk_grid_attach (GTK_GRID (self), label, column, 0, 1, 1);
    }
  gtk_grid_set_column_spacing (GTK_GRID (self), 12);
  gtk_grid_set_row_spacing (GTK_GRID (self), 3);
  gtk_widget_add_css_class (GTK_WIDGET (self), "bell-table");
  g_signal_connect_after (self, "map", G_CALLBACK (update), NULL);
}

GtkWidget *
tierce_bell_table_new (TierceWorkspace *workspace)
{
  TierceBellTable *self = g_object_new (TIERCE_TYPE_BELL_TABLE, NULL);

  self->project = g_object_ref (tierce_workspace_get_project (workspace));
  g_signal_connect_object (self->project, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}
