#include "ui/separate/paint-picture.h"

#include "ui/separate/source-lane.h"
#include "ui/widgets.h"

#define HATCH_PIXELS 8
#define HALO 0xb0000000u
#define HATCH_SHADOW 0x60000000u
#define TAG_ROOM 90.0
#define MAX_TAGS 64
#define DASH_PIXELS 6

/* Whose paint each pixel of the lane has: a source's index plus 1, or 0. It has a border of one
 * pixel, so that every pixel has four neighbours. */
typedef struct
{
  TierceLane *lane;
  int width;
  int height;
  guint8 *owners;
  GdkRectangle used; /* Holds all the paint and its halo. */
} Map;

static guint8 *
get_owner (const Map *map, int x, int y)
{
  return map->owners + (gsize) (y + 1) * (gsize) (map->width + 2) + (x + 1);
}

static gboolean
find_pixels (const Map *map, TiercePatch patch, GdkRectangle *pixels)
{
  const graphene_rect_t box = tierce_lane_get_box (map->lane, patch);

  return gdk_rectangle_intersect (&(GdkRectangle){ (int) box.origin.x, (int) box.origin.y,
                                                   (int) box.size.width, (int) box.size.height },
                                  &(GdkRectangle){ -1, -1, map->width + 2, map->height + 2 },
                                  pixels);
}

static void
fill (Map *map, TiercePatch patch, int index)
{
  GdkRectangle box;

  if (!find_pixels (map, patch, &box))
    return;
  for (int y = box.y; y < box.y + box.height; y++)
    memset (get_owner (map, box.x, y), index + 1, (gsize) box.width);
  box = (GdkRectangle){ box.x - 1, box.y - 1, box.width + 2, box.height + 2 };
  gdk_rectangle_union (&box, map->used.width > 0 ? &map->used : &box, &map->used);
}

static gboolean
is_hatched (int index, int x, int y)
{
  enum
  {
    RISING = 1,
    FALLING = 2,
    UPRIGHT = 4,
    DOTTED = 8,
  };
  /* None is level, as a partial is. */
  static const int patterns[] = {
    RISING, FALLING, UPRIGHT, RISING | FALLING, DOTTED, RISING | UPRIGHT, FALLING | UPRIGHT,
  };
  const int pattern = patterns[index % (int) G_N_ELEMENTS (patterns)];

  return ((pattern & RISING) != 0 && (x + y) % HATCH_PIXELS == 0)
         || ((pattern & FALLING) != 0 && (x - y) % HATCH_PIXELS == 0)
         || ((pattern & UPRIGHT) != 0 && x % HATCH_PIXELS == 0)
         || ((pattern & DOTTED) != 0 && x % HATCH_PIXELS < 2 && y % HATCH_PIXELS < 2);
}

/* Half way to white. */
static guint32
lighten (TierceColour colour)
{
  return 0xff808080u + (colour >> 1 & 0x7f7f7f);
}

static guint32
get_pixel (const Map *map, const TierceStrip *strips, int x, int y)
{
  const guint8 *owner = get_owner (map, x, y);
  const int stride = map->width + 2;
  const int index = *owner - 1;

  if (owner[-1] != *owner || owner[1] != *owner || owner[-stride] != *owner
      || owner[stride] != *owner)
    return index >= 0 ? lighten (strips[index].colour) : HALO;
  if (index < 0)
    return 0;
  if (is_hatched (index, x, y))
    return 0xff000000u | strips[index].colour;
  return is_hatched (index, x + HATCH_PIXELS - 1, y) ? HATCH_SHADOW : 0;
}

static void
draw_map (const Map *map, GtkSnapshot *snapshot, const TierceStrip *strips)
{
  GdkRectangle box;

  if (!gdk_rectangle_intersect (&map->used, &(GdkRectangle){ 0, 0, map->width, map->height }, &box))
    return;

  guint32 *pixels = g_new (guint32, (gsize) box.width * (gsize) box.height);

  for (int y = 0; y < box.height; y++)
    for (int x = 0; x < box.width; x++)
      pixels[y * box.width + x] = get_pixel (map, strips, box.x + x, box.y + y);

  g_autoptr (GdkTexture) texture =
      tierce_texture_new (pixels, (guint) box.width, (guint) box.height);

  gtk_snapshot_append_texture (
      snapshot, texture,
      &GRAPHENE_RECT_INIT ((float) box.x, (float) box.y, (float) box.width, (float) box.height));
}

static gboolean
is_clear (const GArray *tags, const graphene_rect_t *place)
{
  for (guint i = 0; i < tags->len; i++)
    if (graphene_rect_intersection (&g_array_index (tags, graphene_rect_t, i), place, NULL))
      return FALSE;
  return TRUE;
}

/* The room for a tag under @box, and below whatever else of the source's paint joins it there. */
static graphene_rect_t
place_tag (const Map *map, const GdkRectangle *box, guint index)
{
  const int x = MAX (MIN (box->x, map->width - TAG_ROOM / 2), 0);
  const gsize width = (gsize) MIN (TAG_ROOM / 2, map->width - x);
  int y = box->y + box->height;

  while (y < map->height && memchr (get_owner (map, x, y), (int) index + 1, width) != NULL)
    y++;
  return GRAPHENE_RECT_INIT ((float) x, (float) MIN (y + 1, map->height - TIERCE_TAG_HEIGHT),
                             TAG_ROOM, TIERCE_TAG_HEIGHT);
}

/* Names each stretch of a source's paint at its start, where that hides no other tag. */
static void
draw_tags (const Map *map, GtkSnapshot *snapshot, const TierceDocument *document, guint index,
           GArray *tags)
{
  const TierceSource *source = tierce_marks_get (document->marks, index);
  TierceRegionIter iter =
      tierce_region_overlapping (source->paint, tierce_lane_get_view (map->lane)->visible);
  int reached = G_MININT;

  for (const TiercePatch *patch;
       tags->len < MAX_TAGS && (patch = tierce_region_iter_next (&iter)) != NULL;)
    {
      GdkRectangle box;

      if (!find_pixels (map, *patch, &box))
        continue;

      const gboolean begins = box.x > reached;

      reached = MAX (reached, box.x + box.width);
      if (!begins)
        continue;

      graphene_rect_t place = place_tag (map, &box, index);

      if (is_clear (tags, &place))
        {
          place = tierce_draw_tag (snapshot, GTK_WIDGET (map->lane), document->strips[index].colour,
                                   source->name, place.origin.x, place.origin.y,
                                   MIN (TAG_ROOM, map->width - (int) place.origin.x));
          g_array_append_val (tags, place);
        }
    }
}

/* A dashed line at each limit, with ticks towards the side where the source may sound. */
static void
draw_bands (const Map *map, GtkSnapshot *snapshot, const TierceRegion *bands, TierceColour colour)
{
  const GdkRGBA ink = tierce_rgba (lighten (colour), 1.0f);
  TierceRegionIter iter =
      tierce_region_overlapping (bands, tierce_lane_get_view (map->lane)->visible);
  GdkRectangle box;

  for (const TiercePatch *band; (band = tierce_region_iter_next (&iter)) != NULL;)
    if (find_pixels (map, *band, &box))
      for (int x = box.x; x + DASH_PIXELS <= box.x + box.width; x += 2 * DASH_PIXELS)
        {
          tierce_draw_box (snapshot, ink, x, box.y, DASH_PIXELS, 1);
          tierce_draw_box (snapshot, ink, x, box.y, 1, DASH_PIXELS / 2.0);
          tierce_draw_box (snapshot, ink, x, box.y + box.height - 1, DASH_PIXELS, 1);
          tierce_draw_box (snapshot, ink, x, box.y + box.height - DASH_PIXELS / 2.0, 1,
                           DASH_PIXELS / 2.0);
        }
}

void
tierce_draw_paint (TierceLane *lane, GtkSnapshot *snapshot, const TierceWetPaint *wet)
{
  const TierceDocument *document = tierce_project_get_document (tierce_lane_get_project (lane));
  const guint n_sources = tierce_marks_get_n_sources (document->marks);
  const int wet_index = tierce_marks_find (document->marks, wet->id);

  if (wet->patches->len == 0 && !tierce_marks_have_guidance (document->marks))
    return;

  const int width = gtk_widget_get_width (GTK_WIDGET (lane));
  const int height = gtk_widget_get_height (GTK_WIDGET (lane));
  g_autofree guint8 *owners = g_new0 (guint8, (gsize) (width + 2) * (gsize) (height + 2));
  Map map = { lane, width, height, owners };
  g_autoptr (GArray) tags = g_array_new (FALSE, FALSE, sizeof (graphene_rect_t));

  for (guint i = 0; i < n_sources; i++)
    {
      const TierceSource *source = tierce_marks_get (document->marks, i);
      TierceRegionIter iter =
          tierce_region_overlapping (source->paint, tierce_lane_get_view (lane)->visible);

      draw_bands (&map, snapshot, source->bands, document->strips[i].colour);
      for (const TiercePatch *patch; (patch = tierce_region_iter_next (&iter)) != NULL;)
        fill (&map, *patch, (int) i);
    }
  for (guint i = 0; i < wet->patches->len; i++)
    fill (&map, g_array_index (wet->patches, TiercePatch, i), wet_index);
  draw_map (&map, snapshot, document->strips);
  for (guint i = 0; i < n_sources; i++)
    draw_tags (&map, snapshot, document, i, tags);
}
