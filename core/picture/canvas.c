#include "core/picture/canvas.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"

const char *const tierce_canvas_extensions[] = { "png", "svg", "pdf", NULL };

gboolean
tierce_canvas_check_path (const char *path, GError **error)
{
  g_autofree char *extension = tierce_path_get_extension (path);

  return g_strv_contains (tierce_canvas_extensions, extension)
         || tierce_fail (error, TIERCE_ERROR_INVALID,
                         _ ("A picture’s name must end in .png, .svg or .pdf."));
}

static cairo_status_t
append_to_string (void *string, const guchar *data, guint length)
{
  g_string_append_len (string, (const char *) data, length);
  return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *
make_surface (const char *extension, guint width, guint height, GString *file)
{
  if (g_str_equal (extension, "svg"))
    return cairo_svg_surface_create_for_stream (append_to_string, file, width, height);
  if (g_str_equal (extension, "pdf"))
    return cairo_pdf_surface_create_for_stream (append_to_string, file, width, height);
  return cairo_image_surface_create (CAIRO_FORMAT_RGB24, (int) width, (int) height);
}

static cairo_status_t
draw_page (cairo_surface_t *surface, guint width, guint height, TierceCanvasFunc func,
           gconstpointer user_data)
{
  cairo_t *cairo = cairo_create (surface);
  g_autoptr (PangoLayout) layout = pango_cairo_create_layout (cairo);
  g_autoptr (PangoFontDescription) font = pango_font_description_from_string ("Sans 13px");
  const TierceCanvas canvas = { cairo, layout, width, height };

  pango_layout_set_font_description (layout, font);
  pango_layout_set_ellipsize (layout, PANGO_ELLIPSIZE_MIDDLE);
  pango_layout_set_width (layout, (int) width * PANGO_SCALE);
  tierce_canvas_set_ink (&canvas, 0xffffff);
  cairo_paint (cairo);
  tierce_canvas_set_ink (&canvas, 0x000000);
  func (&canvas, user_data);

  const cairo_status_t status = cairo_status (cairo);

  cairo_destroy (cairo);
  return status;
}

GBytes *
tierce_canvas_encode (const char *path, guint width, guint height, TierceCanvasFunc func,
                      gconstpointer user_data, GError **error)
{
  if (!tierce_canvas_check_path (path, error))
    return NULL;

  g_autofree char *extension = tierce_path_get_extension (path);
  g_autoptr (GString) file = g_string_new (NULL);
  cairo_surface_t *surface = make_surface (extension, width, height, file);
  cairo_status_t status = draw_page (surface, width, height, func, user_data);

  if (status == CAIRO_STATUS_SUCCESS && g_str_equal (extension, "png"))
    status = cairo_surface_write_to_png_stream (surface, append_to_string, file);
  /* The other two are written as they are finished. */
  cairo_surface_finish (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_status (surface);
  cairo_surface_destroy (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    return g_string_free_to_bytes (g_steal_pointer (&file));
  tierce_fail (error, TIERCE_ERROR_TOO_LARGE, _ ("The picture could not be drawn: %s."),
               cairo_status_to_string (status));
  return NULL;
}

TierceCanvas
tierce_canvas_enter (const TierceCanvas *self, double x, double y, guint width, guint height)
{
  cairo_save (self->cairo);
  cairo_translate (self->cairo, x, y);
  return (TierceCanvas){ self->cairo, self->layout, width, height };
}

void
tierce_canvas_leave (const TierceCanvas *part)
{
  cairo_restore (part->cairo);
}

void
tierce_canvas_set_ink (const TierceCanvas *self, TierceColour colour)
{
  cairo_set_source_rgb (self->cairo, tierce_colour_get (colour, 0) / 255.0,
                        tierce_colour_get (colour, 1) / 255.0,
                        tierce_colour_get (colour, 2) / 255.0);
}

void
tierce_canvas_fill (const TierceCanvas *self, double x, double y, double width, double height)
{
  cairo_rectangle (self->cairo, floor (x), floor (y), width, height);
  cairo_fill (self->cairo);
}

void
tierce_canvas_write (const TierceCanvas *self, const char *text, double x, double y, double across,
                     double down)
{
  int width;
  int height;

  pango_layout_set_text (self->layout, text, -1);
  pango_layout_get_pixel_size (self->layout, &width, &height);
  cairo_move_to (self->cairo, round (x - across * width), round (y - down * height));
  pango_cairo_show_layout (self->cairo, self->layout);
  cairo_new_path (self->cairo);
}

void
tierce_canvas_paint (const TierceCanvas *self, const guint32 *pixels, guint width, guint height)
{
  cairo_surface_t *image =
      cairo_image_surface_create_for_data ((guchar *) pixels, CAIRO_FORMAT_RGB24, (int) width,
                                           (int) height, (int) (width * sizeof (guint32)));

  cairo_save (self->cairo);
  cairo_scale (self->cairo, (double) self->width / width, (double) self->height / height);
  cairo_set_source_surface (self->cairo, image, 0.0, 0.0);
  cairo_pattern_set_filter (cairo_get_source (self->cairo), CAIRO_FILTER_NEAREST);
  cairo_paint (self->cairo);
  cairo_restore (self->cairo);
  /* A vector page takes its own copy now, so the pixels may go. */
  cairo_surface_finish (image);
  cairo_surface_destroy (image);
}
