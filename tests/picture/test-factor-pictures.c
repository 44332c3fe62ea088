#include "core/picture/factor-figure.h"
#include "core/picture/factor-picture.h"
#include "tests/support/fixtures.h"

#define RATE ((gint64) 4000)
#define LOW_HZ 250.0
#define HIGH_HZ 1000.0
#define WIDTH 40
#define HEIGHT 100
#define EARLY 10 /* Columns. */
#define LATE 30

/* A loud low tone for two seconds, and then a softer high one. The first is component 0. */
static TierceDecomposition *
decompose_tones (TierceFactorisation method)
{
  g_autoptr (TierceMatrix) sound = tierce_matrix_new (4 * RATE, 1);
  TierceDecompositionSettings settings = tierce_decomposition_settings_default ();

  for (gint64 i = 0; i < 4 * RATE; i++)
    {
      const double t = (double) i / RATE;
      const double fade = MIN (3.0 * fabs (sin (G_PI_2 * t)), 1.0);

      sound->values[i] = (float) (fade
                                  * (t < 2.0 ? 0.5 * sin (2 * G_PI * LOW_HZ * t)
                                             : 0.25 * sin (2 * G_PI * HIGH_HZ * t)));
    }

  g_autoptr (TierceRecording) recording = fixture_recording (sound, RATE);

  settings.method = method;
  settings.rank = 2;
  return tierce_decompose (recording, &settings, NULL, NULL);
}

static TiercePicture *
draw (const TierceScene *scene, guint height)
{
  return tierce_picture_new (scene, 0.0, 4.0 * RATE / WIDTH, WIDTH, height);
}

static gsize
find_row (const TierceScene *scene, double hz)
{
  return (gsize) ((1.0 - tierce_frequency_axis_get_height (&scene->axis, hz)) * HEIGHT);
}

/* The loudest pixel near a point. */
static gsize
find_pixel (const TiercePicture *picture, const TierceScene *scene, gsize x, double hz)
{
  const gsize middle = find_row (scene, hz) * WIDTH + x;
  gsize best = middle;

  for (gsize i = middle - WIDTH; i <= middle + WIDTH; i += WIDTH)
    best = picture->levels_db[i] > picture->levels_db[best] ? i : best;
  return best;
}

static float
get_redness (TierceColour colour)
{
  return tierce_colour_get (colour, 0) - tierce_colour_get (colour, 2);
}

static float
get_green (const TiercePicture *picture, gsize x, gsize y)
{
  return tierce_colour_get (picture->pixels[y * picture->width + x], 1);
}

static void
test_the_model_has_the_level_of_the_recording (void)
{
  g_autoptr (TierceDecomposition) tones = decompose_tones (TIERCE_FACTORISATION_NMF_KL);
  TierceScene scene = tierce_factor_page_default (tones).scene;

  for (TierceFactorLayer layer = 0; layer <= TIERCE_FACTOR_LAYER_RESIDUAL; layer++)
    {
      scene.factors.layer = layer;

      g_autoptr (TiercePicture) picture = draw (&scene, HEIGHT);
      const float level_db = picture->levels_db[find_pixel (picture, &scene, EARLY, LOW_HZ)];

      if (layer == TIERCE_FACTOR_LAYER_RESIDUAL)
        g_assert_cmpfloat (level_db, <, -26.0f);
      else
        g_assert_cmpfloat_with_epsilon (level_db, -6.0f, 2.0f);
    }
}

static void
test_signs_have_their_own_hues (void)
{
  g_autoptr (TierceDecomposition) tones = decompose_tones (TIERCE_FACTORISATION_NMF_KL);
  TierceScene scene = tierce_factor_page_default (tones).scene;
  guint counts[2] = { 0 };

  g_assert_cmphex (tierce_scene_get_colour (&scene, -0.5f), ==,
                   tierce_scene_get_colour (&scene, 0.5f));
  scene.factors.layer = TIERCE_FACTOR_LAYER_RESIDUAL;
  g_assert_cmpfloat (get_redness (tierce_scene_get_colour (&scene, 0.5f)), >, 50.0f);
  g_assert_cmpfloat (get_redness (tierce_scene_get_colour (&scene, -0.5f)), <, -50.0f);

  g_autoptr (TiercePicture) picture = draw (&scene, HEIGHT);

  for (gsize i = 0; i < (gsize) WIDTH * HEIGHT; i++)
    counts[get_redness (picture->pixels[i]) > 0.0f] +=
        fabsf (get_redness (picture->pixels[i])) > 20;
  g_assert_true (counts[0] > 0 && counts[1] > 0);
  scene.look.colour_map = TIERCE_COLOUR_MAP_INK;
  g_assert_cmphex (tierce_scene_get_colour (&scene, 0.0f), ==, 0xffffff);
}

static void
test_groups_tint_and_the_unlit_is_grey (void)
{
  g_autoptr (TierceDecomposition) tones = decompose_tones (TIERCE_FACTORISATION_NMF_KL);
  g_autoptr (TierceGrouping) grouping = tierce_grouping_new (2, 2);
  TierceScene scene = tierce_factor_page_default (tones).scene;

  tierce_grouping_move (grouping, 1, 1);
  tierce_factor_scene_set_groups (&scene.factors, grouping, (TierceColour[]){ 0xff0000, 0x0000ff });

  g_autoptr (TiercePicture) tinted = draw (&scene, HEIGHT);
  const gsize low = find_pixel (tinted, &scene, EARLY, LOW_HZ);
  const gsize high = find_pixel (tinted, &scene, LATE, HIGH_HZ);

  g_assert_cmpfloat (get_redness (tinted->pixels[low]), >, 80.0f);
  g_assert_cmpfloat (get_redness (tinted->pixels[high]), <, -80.0f);
  tierce_component_set_put (&scene.factors.lit, 1, TRUE);

  g_autoptr (TiercePicture) lit = draw (&scene, HEIGHT);

  g_assert_cmpfloat_with_epsilon (get_redness (lit->pixels[low]), 0.0f, 5.0f);
  g_assert_cmpfloat (get_redness (lit->pixels[high]), <, -80.0f);
}

static void
test_strips_follow_the_order (void)
{
  g_autoptr (TierceDecomposition) tones = decompose_tones (TIERCE_FACTORISATION_NMF_KL);
  TierceScene scene = tierce_factor_page_default (tones).scene;

  scene.factors.rows = (TierceSpan){ 0, 2 };
  scene.look.colour_map = TIERCE_COLOUR_MAP_GREY;

  /* As lines of colour, and as curves. By pitch, the late high tone is on top. */
  for (guint height = 4; height <= 40; height *= 10)
    {
      g_autoptr (TiercePicture) rows = draw (&scene, height);
      g_autoptr (TiercePicture) spectra = tierce_picture_new_spectra (&scene, height, HEIGHT);
      const gsize first = height / 4;
      const gsize second = 3 * height / 4;

      g_assert_cmpfloat (get_green (rows, LATE, first), >, get_green (rows, EARLY, first) + 100);
      g_assert_cmpfloat (get_green (rows, EARLY, second), >, get_green (rows, LATE, second) + 100);
      g_assert_cmpfloat (get_green (spectra, first, find_row (&scene, HIGH_HZ)), >,
                         get_green (spectra, second, find_row (&scene, HIGH_HZ)) + 100);
    }

  /* Where both share a pixel, neither is lost. */
  g_autoptr (TiercePicture) thin = draw (&scene, 1);

  g_assert_cmpfloat (MIN (get_green (thin, EARLY, 0), get_green (thin, LATE, 0)), >, 200);
  scene.factors.order = TIERCE_COMPONENT_ORDER_ENTRY;

  g_autofree guint *by_entry = tierce_factor_scene_sort (&scene.factors);

  g_assert_cmpuint (by_entry[0], ==, 0);
  scene.factors.groups[0] = 1;

  g_autofree guint *by_group = tierce_factor_scene_sort (&scene.factors);

  g_assert_cmpuint (by_group[0], ==, 1);
}

static void
test_finding_components (void)
{
  g_autoptr (TierceDecomposition) tones = decompose_tones (TIERCE_FACTORISATION_NMF_KL);
  TierceFactorScene scene = { tones };
  const TierceComponentSet in_silence =
      tierce_factor_scene_find_at (&scene, RATE, 1500.0, 1600.0, -60.0);
  const TierceComponentSet playing = tierce_factor_scene_find_playing (&scene, RATE);

  g_assert_cmpuint (tierce_component_set_get_count (&in_silence), ==, 0);
  g_assert_cmphex (playing.words[0], ==, 1);
  scene.lit = tierce_factor_scene_find_at (&scene, 3 * RATE, 900.0, 1100.0, -60.0);
  g_assert_cmphex (scene.lit.words[0], ==, 2);
  g_assert_cmpint (tierce_factor_scene_find_climax (&scene, (TierceSpan){ 0, RATE }), >, 2 * RATE);
  g_assert_cmpint (tierce_factor_scene_find_climax (&scene, (TierceSpan){ 3 * RATE, 4 * RATE }), >=,
                   3 * RATE);
}

static void
test_figures (void)
{
  static const struct
  {
    TierceFactorisation method;
    TierceFactorFigure figure;
    const char *path;
    const char *start;
  } cases[] = {
    { TIERCE_FACTORISATION_CNMF_KL, TIERCE_FACTOR_FIGURE_ALL, "a.pdf", "%PDF" },
    { TIERCE_FACTORISATION_SVD, TIERCE_FACTOR_FIGURE_ALL, "a.pdf", "%PDF" },
    { TIERCE_FACTORISATION_ICA, TIERCE_FACTOR_FIGURE_SPECTRA, "a.SVG", "<?xm" },
    { TIERCE_FACTORISATION_NMF_IS, TIERCE_FACTOR_FIGURE_COST, "a.png", "\x89PNG" },
    { TIERCE_FACTORISATION_ID, TIERCE_FACTOR_FIGURE_ACTIVATIONS, "a.gif" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (TierceDecomposition) tones = decompose_tones (cases[i].method);
      g_autoptr (GError) error = NULL;
      TierceFactorPage page = tierce_factor_page_default (tones);

      page.figure = cases[i].figure;

      g_autoptr (GBytes) file = tierce_factor_page_encode (&page, cases[i].path, &error);

      if (cases[i].start != NULL)
        g_assert_cmpmem (g_bytes_get_data (file, NULL), 4, cases[i].start, 4);
      else
        assert_error_says (&error, ".svg");
    }
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (the_model_has_the_level_of_the_recording);
  ADD_TEST (signs_have_their_own_hues);
  ADD_TEST (groups_tint_and_the_unlit_is_grey);
  ADD_TEST (strips_follow_the_order);
  ADD_TEST (finding_components);
  ADD_TEST (figures);
  return g_test_run ();
}
