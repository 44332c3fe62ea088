"""A small window from which the file named on the command line can be dragged, once."""

import sys

import gi

gi.require_version("Gdk", "4.0")
gi.require_version("Gtk", "4.0")
from gi.repository import Gdk, GLib, Gtk  # noqa: E402

uris = GLib.Bytes.new(f"{GLib.filename_to_uri(sys.argv[1])}\r\n".encode())
label = Gtk.Label(label="File", width_request=80, height_request=80)
loop = GLib.MainLoop()
source = Gtk.DragSource(content=Gdk.ContentProvider.new_for_bytes("text/uri-list", uris))
source.connect("drag-end", lambda *_: loop.quit())
label.add_controller(source)
Gtk.Window(title="Drag source", child=label, decorated=False).present()
loop.run()
