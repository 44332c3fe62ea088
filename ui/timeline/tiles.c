#include "ui/timeline/tiles.h"

#include <math.h>

#include "core/project/job.h"
#include "ui/widgets.h"

#define TILE_WIDTH 256
#define MAX_CACHED_PIXELS ((gsize) 12 << 20)
#define MAX_CACHED_TILES 96
#define MAX_STAND_INS 4
/* Beyond this a stand-in shows nothing useful, and Cairo's coordinates overflow. */
#define MAX_STRETCH_PIXELS 16000.0

typedef struct
{
  guint edition; /* Changes with the scene and the height. */
  double column_frames;
  gint64 index;
  TierceFrequencyAxis axis;
  TiercePicture *picture;
  GdkTexture *texture;
} Tile;

typedef struct
{
  TierceScene scene; /* With references. */
  guint height;
  GPtrArray *tiles;
} Order;

struct _TierceTiles
{
  GObject parent_instance;
  GQueue tiles;      /* The most recently used first. */
  TierceScene scene; /* With references. */
  guint edition;
  guint height;
  double column_frames;
  TierceJob *job;
};

/* The widget being drawn. */
typedef struct
{
  GtkSnapshot *snapshot;
  TierceSpan span;
  double width;
  double height;
  double scale;
} Canvas;

static guint ready_signal;

G_DEFINE_FINAL_TYPE (TierceTiles, tierce_tiles, G_TYPE_OBJECT)

static void
tile_free (gpointer data)
{
  Tile *tile = data;

  g_clear_pointer (&tile->picture, tierce_picture_free);
  g_clear_object (&tile->texture);
  g_free (tile);
}

static void
order_free (gpointer data)
{
  Order *order = data;

  tierce_scene_clear (&order->scene);
  g_ptr_array_unref (order->tiles);
  g_free (order);
}

static void
tierce_tiles_finalize (GObject *object)
{
  TierceTiles *self = TIERCE_TILES (object);

  if (self->job != NULL)
    tierce_job_cancel (self->job);
  g_queue_clear_full (&self->tiles, tile_free);
  tierce_scene_clear (&self->scene);
  G_OBJECT_CLASS (tierce_tiles_parent_class)->finalize (object);
}

static void
tierce_tiles_class_init (TierceTilesClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_tiles_finalize;
  ready_signal = g_signal_new ("ready", TIERCE_TYPE_TILES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 0);
}

static void
tierce_tiles_init (TierceTiles *self)
{
}

TierceTiles *
tierce_tiles_new (void)
{
  return g_object_new (TIERCE_TYPE_TILES, NULL);
}

static double
get_start (const Tile *tile, gint64 tiles_later)
{
  return (double) (tile->index + tiles_later) * TILE_WIDTH * tile->column_frames;
}

static gboolean
fill_order (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  const Order *order = data;

  for (guint i = 0; i < order->tiles->len; i++)
    {
      Tile *tile = order->tiles->pdata[i];

      if (!tierce_progress_step (progress, (double) i / order->tiles->len, error))
        return FALSE;
      tile->picture = tierce_picture_new (&order->scene, get_start (tile, 0), tile->column_frames,
                                          TILE_WIDTH, order->height);
    }
  return TRUE;
}

static void
take_order (TierceTiles *self, TierceJob *job)
{
  const Order *order = tierce_job_get_data (job);

  while (order->tiles->len > 0)
    {
      Tile *tile = g_ptr_array_steal_index (order->tiles, 0);

      tile->texture =
          tierce_texture_new (g_steal_pointer (&tile->picture->pixels), TILE_WIDTH, order->height);
      g_queue_push_head (&self->tiles, tile);
    }
  self->job = NULL;
  g_signal_emit (self, ready_signal, 0);
}

/* One order is out at a time, so a fast scroll skips the views that it passes through. */
static void
place_order (TierceTiles *self, GPtrArray *missing)
{
  if (self->job != NULL || missing->len == 0)
    return;

  Order *order = g_new (Order, 1);

  *order = (Order){ tierce_scene_hold (&self->scene), self->height, g_ptr_array_ref (missing) };
  self->job = tierce_job_start (TIERCE_QUEUE_PICTURES, NULL, fill_order, order, order_free);
  g_signal_connect_object (self->job, "finished", G_CALLBACK (take_order), self, G_CONNECT_SWAPPED);
}

static GList *
find (TierceTiles *self, gint64 index)
{
  for (GList *link = self->tiles.head; link != NULL; link = link->next)
    {
      const Tile *tile = link->data;

      if (tile->edition == self->edition && tile->column_frames == self->column_frames
          && tile->index == index)
        return link;
    }
  return NULL;
}

/* Edges fall on device pixels, so that no seam shows between two tiles. */
static graphene_rect_t
place (const TierceTiles *self, const Canvas *canvas, const Tile *tile)
{
  const double per_frame =
      canvas->width * canvas->scale / (double) tierce_span_length (canvas->span);
  const double left =
      round ((get_start (tile, 0) - (double) canvas->span.start) * per_frame) / canvas->scale;
  const double right =
      round ((get_start (tile, 1) - (double) canvas->span.start) * per_frame) / canvas->scale;
  const double top =
      canvas->height
      * (1.0 - tierce_frequency_axis_get_height (&self->scene.axis, tile->axis.high_hz));
  const double bottom =
      canvas->height
      * (1.0 - tierce_frequency_axis_get_height (&self->scene.axis, tile->axis.low_hz));

  return GRAPHENE_RECT_INIT ((float) left, (float) top, (float) (right - left),
                             (float) (bottom - top));
}

static void
draw_stand_ins (const TierceTiles *self, const Canvas *canvas, const graphene_rect_t *gap)
{
  const Tile *chosen[MAX_STAND_INS];
  guint count = 0;

  for (const GList *link = self->tiles.head; link != NULL && count < MAX_STAND_INS;
       link = link->next)
    {
      const Tile *tile = link->data;
      const graphene_rect_t box = place (self, canvas, tile);

      if (tile->axis.scale != self->scene.axis.scale
          || MAX (box.size.width, box.size.height) > MAX_STRETCH_PIXELS
          || !graphene_rect_intersection (&box, gap, NULL))
        continue;
      chosen[count++] = tile;
      if (graphene_rect_contains_rect (&box, gap))
        break;
    }
  gtk_snapshot_push_clip (canvas->snapshot, gap);
  while (count-- > 0)
    {
      const graphene_rect_t box = place (self, canvas, chosen[count]);

      gtk_snapshot_append_texture (canvas->snapshot, chosen[count]->texture, &box);
    }
  gtk_snapshot_pop (canvas->snapshot);
}

static void
set_scene (TierceTiles *self, const TierceScene *scene, guint height)
{
  if (height == self->height && tierce_scene_equal (scene, &self->scene))
    return;

  TierceScene old = self->scene;

  self->scene = tierce_scene_hold (scene);
  self->height = height;
  self->edition++;
  tierce_scene_clear (&old);
}

void
tierce_tiles_draw (TierceTiles *self, GtkSnapshot *snapshot, GtkWidget *widget,
                   const TierceScene *scene, TierceSpan span)
{
  const Canvas canvas = { snapshot, span, gtk_widget_get_width (widget),
                          gtk_widget_get_height (widget), gtk_widget_get_scale_factor (widget) };
  g_autoptr (GPtrArray) missing = g_ptr_array_new_with_free_func (tile_free);
  guint n_visible = 0;

  set_scene (self, scene, (guint) (canvas.height * canvas.scale));
  self->column_frames =
      exp2 (round (log2 ((double) tierce_span_length (span) / (canvas.width * canvas.scale))));

  Tile wanted = { self->edition, self->column_frames,
                  (gint64) ((double) span.start / (TILE_WIDTH * self->column_frames)),
                  scene->axis };

  for (; get_start (&wanted, 0) < (double) span.end; wanted.index++, n_visible++)
    {
      const graphene_rect_t box = place (self, &canvas, &wanted);
      GList *link = find (self, wanted.index);

      if (link != NULL)
        {
          gtk_snapshot_append_texture (snapshot, ((Tile *) link->data)->texture, &box);
          g_queue_unlink (&self->tiles, link);
          g_queue_push_head_link (&self->tiles, link);
        }
      else
        {
          draw_stand_ins (self, &canvas, &box);
          g_ptr_array_add (missing, g_memdup2 (&wanted, sizeof wanted));
        }
    }
  place_order (self, missing);

  while (self->tiles.length
         > MAX (MIN (MAX_CACHED_PIXELS / ((gsize) TILE_WIDTH * self->height), MAX_CACHED_TILES),
                (gsize) 2 * n_visible))
    tile_free (g_queue_pop_tail (&self->tiles));
}

gboolean
tierce_tiles_get_level (TierceTiles *self, gint64 position, double height, float *level_db)
{
  if (self->height == 0)
    return FALSE;

  const gint64 column = (gint64) ((double) position / self->column_frames);
  const gsize row = (gsize) CLAMP ((1.0 - height) * self->height, 0.0, self->height - 1.0);
  const GList *link = find (self, column / TILE_WIDTH);

  if (link != NULL)
    *level_db = ((const Tile *) link->data)
                    ->picture->levels_db[row * TILE_WIDTH + (gsize) (column % TILE_WIDTH)];
  return link != NULL;
}
