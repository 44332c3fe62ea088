#include "ui/compare/table.h"

#include <glib/gi18n.h>

#include "core/compare/report.h"
#include "ui/compare/words.h"
#include "ui/widgets.h"

/* Every row is a grid of equal units, which keeps the columns in line. */
#define NAME_UNITS 4
#define SWEPT_NAME_UNITS 6
#define SCORE_UNITS 2
#define HELP_UNITS 3
#define LEAST_UNIT_PIXELS 28

typedef struct
{
  GtkWidget *grid;
  GtkWidget *name;
  GtkWidget *scores[TIERCE_MEAN + 1]; /* Buttons, but for the mean. */
  GtkWidget *time;
  GtkWidget *help;
  const TierceResult *result;
  TierceMetric metric;
} Row;

struct _TierceCompareTable
{
  GtkBox parent_instance;
  TierceCompareSession *session;
  TierceComparison *comparison; /* That the rows show, or NULL. */
  GArray *rows;
  AdwBin *header_slot;
  GtkWidget *headings[TIERCE_SORT_BY_TIME + 2]; /* By a view's sorted column. */
  GtkWidget *body;
  GtkWidget *cursor; /* The one score that Tab stops at. */
};

G_DEFINE_FINAL_TYPE (TierceCompareTable, tierce_compare_table, GTK_TYPE_BOX)

static Row *
get_row (TierceCompareTable *self, guint index)
{
  return &g_array_index (self->rows, Row, index);
}

static int
get_name_units (const TierceComparison *comparison)
{
  return comparison->settings.ranks.count > 1 || comparison->settings.lengths.count > 1
             ? SWEPT_NAME_UNITS
             : NAME_UNITS;
}

static GtkWidget *
add_cell (GtkWidget *grid, GtkWidget *cell, int n_units)
{
  gtk_widget_set_size_request (cell, n_units * LEAST_UNIT_PIXELS, -1);
  gtk_grid_attach_next_to (GTK_GRID (grid), cell, NULL, GTK_POS_RIGHT, n_units, 1);
  return cell;
}

static GtkWidget *
make_label (float xalign)
{
  return g_object_new (GTK_TYPE_LABEL, "xalign", xalign, NULL);
}

static void
sort (TierceCompareTable *self, GtkWidget *heading)
{
  TierceStudyView view = *tierce_compare_session_get_view (self->session);

  view.is_reversed = self->headings[view.sorted_column] == heading && !view.is_reversed;
  for (view.sorted_column = 0; self->headings[view.sorted_column] != heading;)
    view.sorted_column++;
  tierce_compare_session_set_view (self->session, view);
}

static void
add_heading (TierceCompareTable *self, GtkWidget *grid, int key, const char *title, int n_units)
{
  GtkWidget *box = g_object_new (GTK_TYPE_BOX, "halign",
                                 key == TIERCE_SORT_AS_RUN ? GTK_ALIGN_START : GTK_ALIGN_END, NULL);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "child", box, "has-frame", FALSE, NULL);
  /* Translators: %s is the heading of a column. */
  g_autofree char *name = g_strdup_printf (_ ("Sort by %s"), title);

  gtk_box_append (GTK_BOX (box), gtk_image_new ());
  gtk_box_append (GTK_BOX (box), g_object_new (GTK_TYPE_LABEL, "label", title, "ellipsize",
                                               PANGO_ELLIPSIZE_END, NULL));
  gtk_widget_set_tooltip_text (button, name);
  tierce_widget_set_label (button, name);
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (sort), self);
  self->headings[key + 1] = add_cell (grid, button, n_units);
}

static void
make_header (TierceCompareTable *self, const TierceComparison *comparison)
{
  GtkWidget *grid = g_object_new (GTK_TYPE_GRID, "column-homogeneous", TRUE, NULL);
  GtkWidget *help =
      g_object_new (GTK_TYPE_LABEL, "label", _ ("True Sources\nUsed For"), "xalign", 0.0f, NULL);

  memset (self->headings, 0, sizeof self->headings);
  add_heading (self, grid, TIERCE_SORT_AS_RUN, _ ("Method"), get_name_units (comparison));
  for (guint source = 0; source < comparison->n_sources; source++)
    add_heading (self, grid, (int) source, comparison->names[source], SCORE_UNITS);
  add_heading (self, grid, TIERCE_MEAN, _ ("Mean"), SCORE_UNITS);
  add_heading (self, grid, TIERCE_SORT_BY_TIME, _ ("Time"), SCORE_UNITS);
  gtk_widget_add_css_class (help, "caption");
  gtk_widget_add_css_class (help, "help");
  gtk_widget_set_tooltip_text (help, _ ("A real recording has no true sources, so these scores "
                                        "are better than such a method could do on its own."));
  add_cell (grid, help, HELP_UNITS);
  adw_bin_set_child (self->header_slot, grid);
}

static void
update_header (TierceCompareTable *self, const TierceStudyView *view)
{
  for (guint column = 0; column < G_N_ELEMENTS (self->headings); column++)
    if (self->headings[column] != NULL)
      {
        GtkWidget *arrow =
            gtk_widget_get_first_child (gtk_button_get_child (GTK_BUTTON (self->headings[column])));

        gtk_widget_set_visible (arrow,
                                column == view->sorted_column && (column > 0 || view->is_reversed));
        gtk_image_set_from_icon_name (GTK_IMAGE (arrow),
                                      view->is_reversed ? "pan-up-symbolic" : "pan-down-symbolic");
      }
}

static gboolean
find_score (TierceCompareTable *self, const GtkWidget *score, int *row, int *source)
{
  for (*row = 0; *row < (int) self->rows->len; ++*row)
    for (*source = 0; *source < (int) self->comparison->n_sources; ++*source)
      if (get_row (self, (guint) *row)->scores[*source] == score)
        return TRUE;
  return FALSE;
}

/* Chooses the score that is a step from @score, passing over the rows that failed. */
static void
choose_from (TierceCompareTable *self, const GtkWidget *score, int down, int across)
{
  int row = 0;
  int source = 0;

  if (!find_score (self, score, &row, &source))
    return;
  source = CLAMP (source + across, 0, (int) self->comparison->n_sources - 1);
  for (row += down; row >= 0 && row < (int) self->rows->len; row += down != 0 ? down : 1)
    if (get_row (self, (guint) row)->result->failure == NULL)
      {
        tierce_compare_session_choose (self->session, get_row (self, (guint) row)->result,
                                       (guint) source);
        gtk_widget_grab_focus (self->cursor);
        return;
      }
}

static void
press_score (TierceCompareTable *self, GtkWidget *score)
{
  choose_from (self, score, 0, 0);
}

static gboolean
press_key (TierceCompareTable *self, guint key)
{
  const int down = (key == GDK_KEY_Down) - (key == GDK_KEY_Up);
  const int across = (key == GDK_KEY_Right) - (key == GDK_KEY_Left);
  const gboolean has_choice = tierce_compare_session_get_choice (self->session)->result != NULL;

  if (down == 0 && across == 0)
    return GDK_EVENT_PROPAGATE;
  choose_from (self, self->cursor, has_choice ? down : 0, has_choice ? across : 0);
  return GDK_EVENT_STOP;
}

static void
add_row (TierceCompareTable *self, const TierceComparison *comparison)
{
  Row row = { g_object_new (GTK_TYPE_GRID, "column-homogeneous", TRUE, NULL) };

  row.name = add_cell (row.grid, make_label (0.0f), get_name_units (comparison));
  for (guint source = 0; source < comparison->n_sources; source++)
    {
      row.scores[source] = g_object_new (GTK_TYPE_BUTTON, "child", make_label (1.0f), "has-frame",
                                         FALSE, "focusable", FALSE, NULL);
      add_cell (row.grid, row.scores[source], SCORE_UNITS);
      g_signal_connect_swapped (row.scores[source], "clicked", G_CALLBACK (press_score), self);
    }
  row.scores[TIERCE_MEAN] = add_cell (row.grid, make_label (1.0f), SCORE_UNITS);
  row.time = add_cell (row.grid, make_label (1.0f), SCORE_UNITS);
  row.help = add_cell (row.grid, make_label (0.0f), HELP_UNITS);
  gtk_widget_add_css_class (row.help, "help");
  gtk_box_append (GTK_BOX (self->body), row.grid);
  g_array_append_val (self->rows, row);
}

static void
keep_rows (TierceCompareTable *self, guint count)
{
  for (guint i = count; i < self->rows->len; i++)
    {
      if (self->cursor != NULL && gtk_widget_get_parent (self->cursor) == get_row (self, i)->grid)
        self->cursor = NULL;
      gtk_box_remove (GTK_BOX (self->body), get_row (self, i)->grid);
    }
  g_array_set_size (self->rows, MIN (count, self->rows->len));
}

static void
fill_row (Row *row, const TierceComparison *comparison)
{
  const TierceResult *result = row->result;
  const TierceHelp help = tierce_entrant_get_help (result->attempt.entrant);
  g_autofree char *name = tierce_result_dup_label (result, comparison);
  g_autofree char *mean = tierce_result_format_score (result, row->metric, TIERCE_MEAN);
  g_autofree char *time = result->failure == NULL ? g_strdup_printf (_ ("%.2f s"), result->seconds)
                                                  : g_strdup (_ ("failed"));

  gtk_label_set_text (GTK_LABEL (row->name), name);
  gtk_widget_set_tooltip_text (row->name, tierce_entrant_describe (result->attempt.entrant));
  for (guint source = 0; source < comparison->n_sources; source++)
    {
      g_autofree char *score = tierce_result_format_score (result, row->metric, source);
      g_autofree char *description =
          tierce_result_describe_score (result, comparison, row->metric, source);

      gtk_label_set_text (GTK_LABEL (gtk_button_get_child (GTK_BUTTON (row->scores[source]))),
                          score);
      tierce_widget_set_label (row->scores[source], description);
      gtk_widget_set_sensitive (row->scores[source], result->failure == NULL);
    }
  gtk_label_set_text (GTK_LABEL (row->scores[TIERCE_MEAN]), mean);
  gtk_label_set_text (GTK_LABEL (row->time), time);
  gtk_widget_set_tooltip_text (row->grid, result->failure);
  tierce_widget_set_css_class (row->time, "error", result->failure != NULL);
  gtk_label_set_text (GTK_LABEL (row->help), _ (tierce_helps[help].label));
  tierce_widget_set_css_class (row->help, "dim-label", help == TIERCE_HELP_NONE);
}

static void
mark_best (TierceCompareTable *self, TierceMetric metric, guint place)
{
  const TierceResult *best = tierce_comparison_find_best (self->comparison, metric, place);

  for (guint i = 0; i < self->rows->len; i++)
    tierce_widget_set_css_class (get_row (self, i)->scores[place], "best",
                                 get_row (self, i)->result == best);
}

static void
move_cursor (TierceCompareTable *self)
{
  const TierceCompareChoice *choice = tierce_compare_session_get_choice (self->session);
  GtkWidget *old = self->cursor;

  self->cursor = NULL;
  for (guint i = 0; i < self->rows->len; i++)
    if (get_row (self, i)->result == choice->result
        || (self->cursor == NULL && get_row (self, i)->result->failure == NULL))
      self->cursor = get_row (self, i)->scores[choice->source];
  if (self->cursor != NULL)
    {
      gtk_widget_set_focusable (self->cursor, TRUE);
      tierce_widget_set_css_class (self->cursor, "chosen", choice->result != NULL);
    }
  if (old == NULL || old == self->cursor)
    return;
  if (self->cursor != NULL && gtk_widget_is_focus (old))
    gtk_widget_grab_focus (self->cursor);
  gtk_widget_set_focusable (old, FALSE);
  gtk_widget_remove_css_class (old, "chosen");
}

static gboolean
have_same_columns (const TierceComparison *a, const TierceComparison *b)
{
  return a != NULL && b != NULL && get_name_units (a) == get_name_units (b)
         && g_strv_equal ((const char *const *) a->names, (const char *const *) b->names);
}

static void
update (TierceCompareTable *self)
{
  const TierceStudy *study = tierce_compare_session_get_shown (self->session);
  const TierceStudyView *view = tierce_compare_session_get_view (self->session);
  g_autoptr (TierceComparison) before = g_steal_pointer (&self->comparison);
  const gboolean keeps_columns = have_same_columns (before, study->comparison);

  keep_rows (self, keeps_columns ? study->comparison->results->len : 0);
  if (study->comparison == NULL)
    return;
  self->comparison = tierce_comparison_ref (study->comparison);
  if (!keeps_columns)
    make_header (self, self->comparison);
  update_header (self, view);

  g_autoptr (GPtrArray) results = tierce_study_sort (study, view);

  for (guint i = 0; i < results->len; i++)
    {
      if (i == self->rows->len)
        add_row (self, self->comparison);

      Row *row = get_row (self, i);

      if (row->result == results->pdata[i] && row->metric == view->metric)
        continue;
      row->result = results->pdata[i];
      row->metric = view->metric;
      fill_row (row, self->comparison);
    }
  for (guint source = 0; source < self->comparison->n_sources; source++)
    mark_best (self, view->metric, source);
  mark_best (self, view->metric, TIERCE_MEAN);
  move_cursor (self);
}

static gboolean
tierce_compare_table_grab_focus (GtkWidget *widget)
{
  GtkWidget *cursor = TIERCE_COMPARE_TABLE (widget)->cursor;

  return cursor != NULL && gtk_widget_grab_focus (cursor);
}

static void
tierce_compare_table_finalize (GObject *object)
{
  TierceCompareTable *self = TIERCE_COMPARE_TABLE (object);

  g_array_unref (self->rows);
  g_clear_pointer (&self->comparison, tierce_comparison_unref);
  g_object_unref (self->session);
  G_OBJECT_CLASS (tierce_compare_table_parent_class)->finalize (object);
}

static void
tierce_compare_table_class_init (TierceCompareTableClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_compare_table_finalize;
  widget_class->grab_focus = tierce_compare_table_grab_focus;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "compare-table.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceCompareTable, header_slot);
  gtk_widget_class_bind_template_child (widget_class, TierceCompareTable, body);
  gtk_widget_class_bind_template_callback (widget_class, press_key);
}

static void
tierce_compare_table_init (TierceCompareTable *self)
{
  self->rows = g_array_new (FALSE, FALSE, sizeof (Row));
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
tierce_compare_table_new (TierceCompareSession *session)
{
  TierceCompareTable *self = g_object_new (TIERCE_TYPE_COMPARE_TABLE, NULL);

  self->session = g_object_ref (session);
  g_signal_connect_object (session, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
