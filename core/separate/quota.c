#include "core/separate/quota.h"

#include <float.h>
#include <math.h>

/* Energy is summed in cells of about half a second by a quarter of an octave, and a cell is judged
 * together with those around it. */
#define CELL_FRAMES 11
#define ZONES_PER_OCTAVE 4.0
#define LOWEST_ZONE_HZ 20.0
#define N_ZONES 48
#define TIME_REACH 4
#define ZONE_REACH 4
#define MAX_STEP 8.0f

typedef struct
{
  guint32 frame; /* Counted as they were added. */
  guint32 cell;
  guint16 band;
  guint16 source;
  float paint;
  float energy;
} Point;

struct _TierceQuota
{
  gsize n_sources;
  guint8 *zones; /* Of each band. */
  gsize n_frames;
  GArray *times; /* Of each column of cells, in CELL_FRAMES. A column has each source's zones. */
  GArray *points;
};

TierceQuota *
tierce_quota_new (const TierceBands *bands, guint n_sources)
{
  TierceQuota *self = g_new0 (TierceQuota, 1);

  self->n_sources = n_sources;
  self->zones = g_new (guint8, tierce_bands_get_count (bands));
  for (gsize band = 0; band < tierce_bands_get_count (bands); band++)
    {
      const double hz = MAX (tierce_bands_get_centre_hz (bands, band), LOWEST_ZONE_HZ);

      self->zones[band] = (guint8) MIN (ZONES_PER_OCTAVE * log2 (hz / LOWEST_ZONE_HZ), N_ZONES - 1);
    }
  self->times = g_array_new (FALSE, FALSE, sizeof (gint64));
  self->points = g_array_new (FALSE, FALSE, sizeof (Point));
  return self;
}

void
tierce_quota_free (TierceQuota *self)
{
  g_free (self->zones);
  g_array_unref (self->times);
  g_array_unref (self->points);
  g_free (self);
}

static gint64
get_time (const TierceQuota *self, gsize column)
{
  return g_array_index (self->times, gint64, column);
}

void
tierce_quota_add_frame (TierceQuota *self, gsize frame, const TierceMatrix *painted,
                        const float *power)
{
  const gint64 time = (gint64) frame / CELL_FRAMES;

  if (self->times->len == 0 || get_time (self, self->times->len - 1) != time)
    g_array_append_val (self->times, time);
  for (gsize source = 0; source < self->n_sources; source++)
    for (gsize band = 0; band < painted->n_columns; band++)
      {
        const float paint = tierce_matrix_row (painted, source)[band];
        const gsize cell =
            ((self->times->len - 1) * self->n_sources + source) * N_ZONES + self->zones[band];
        const Point point = { (guint32) self->n_frames, (guint32) cell, (guint16) band,
                              (guint16) source,         paint,          paint * power[band] };

        if (paint > 0.0f)
          g_array_append_val (self->points, point);
      }
  self->n_frames++;
}

/* The energy under a source's paint that it has, and that the others have. */
typedef struct
{
  float own;
  float foreign;
} Tally;

static Tally
tally_around (const TierceQuota *self, const Tally *cells, gsize cell)
{
  const gsize height = self->n_sources * N_ZONES;
  const gsize column = cell / height;
  const gsize zone = cell % N_ZONES;
  Tally sum = { FLT_MIN, 0.0f };

  for (gsize other = column - MIN (column, TIME_REACH);
       other < MIN (column + TIME_REACH + 1, self->times->len); other++)
    {
      const Tally *zones = cells + other * height + cell % height - zone;

      if (ABS (get_time (self, other) - get_time (self, column)) > TIME_REACH)
        continue;
      for (gsize i = zone - MIN (zone, ZONE_REACH); i < MIN (zone + ZONE_REACH + 1, N_ZONES); i++)
        {
          sum.own += zones[i].own;
          sum.foreign += zones[i].foreign;
        }
    }
  return sum;
}

void
tierce_quota_enforce (const TierceQuota *self, TierceMatrix *shares, float part)
{
  const Point *points = (const Point *) self->points->data;
  const gsize n_cells = self->times->len * self->n_sources * N_ZONES;
  const gsize n_bands = shares->n_columns;
  g_autofree Tally *cells = g_new0 (Tally, n_cells);
  g_autofree float *raises = g_new0 (float, n_cells);

  for (const Point *point = points; point < points + self->points->len; point++)
    {
      const float share =
          tierce_matrix_row (shares, point->frame * self->n_sources + point->source)[point->band];

      cells[point->cell].own += point->energy * share;
      cells[point->cell].foreign += point->energy * (1.0f - share);
    }
  for (gsize cell = 0; cell < n_cells; cell++)
    if (cells[cell].foreign > 0.0f)
      {
        const Tally sum = tally_around (self, cells, cell);
        const float shortfall = part * sum.foreign / ((1.0f - part) * sum.own);

        raises[cell] = CLAMP (shortfall, 1.0f, MAX_STEP) - 1.0f;
      }
  for (const Point *point = points; point < points + self->points->len; point++)
    {
      float *all = tierce_matrix_row (shares, point->frame * self->n_sources) + point->band;
      const float gained = raises[point->cell] * point->paint * all[point->source * n_bands];

      all[point->source * n_bands] += gained;
      for (gsize source = 0; source < self->n_sources; source++)
        all[source * n_bands] /= 1.0f + gained;
    }
}
