"""Reads the names of a tree of widgets over AT-SPI.

pyatspi waits for the answer to each question before it asks the next, which takes seconds for one
window. This asks about a whole level of the tree at once.
"""

import functools

from gi.repository import Gio, GLib

ACCESSIBLE = "org.a11y.atspi.Accessible"
GET_CHILDREN = (ACCESSIBLE, "GetChildren", None)
GET_NAME = ("org.freedesktop.DBus.Properties", "Get", GLib.Variant("(ss)", (ACCESSIBLE, "Name")))


@functools.cache
def connect():
    (address,) = Gio.bus_get_sync(Gio.BusType.SESSION).call_sync(
        "org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus", "GetAddress", None, None, 0, -1)
    flags = Gio.DBusConnectionFlags
    return Gio.DBusConnection.new_for_address_sync(
        address, flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION)


def ask_all(program, paths, question):
    """Each widget's answer, by its path. One that has gone meanwhile is left out."""
    answers = {}

    def take(bus, result, path):
        try:
            answers[path] = bus.call_finish(result).get_child_value(0)
        except GLib.Error:
            answers[path] = None

    for path in paths:
        connect().call(program, path, *question, None, 0, -1, None, take, path)
    while len(answers) < len(paths):
        GLib.MainContext.default().iteration(True)
    return {path: answer for path, answer in answers.items() if answer is not None}


def tidy(name):
    """GTK 4.8 gives a labelled widget its name twice, once with the mnemonic's underscore."""
    plain = name.replace("_", "")
    half = plain[: len(plain) // 2]
    return half if plain == f"{half} {half}" else name


def survey(root):
    """The route and the name of `root` and of all that is in it, in the order of the tree."""
    program = root.app.bus_name
    routes, level = {root.path: ()}, [root.path]
    while level:
        families, level = ask_all(program, level, GET_CHILDREN), []
        for parent, children in families.items():
            for index in range(children.n_children()):
                path = children.get_child_value(index).get_child_value(1).get_string()
                if path not in routes:
                    routes[path] = (*routes[parent], (index, path))
                    level.append(path)
    names = ask_all(program, routes, GET_NAME)
    return sorted((routes[path], tidy(name.get_variant().get_string()))
                  for path, name in names.items())


def follow(node, route):
    """The widget at the end of a route from `survey`, or None if the tree has changed."""
    for index, path in route:
        node = node.getChildAtIndex(index)
        # Asked for one child, a stack gives the page that holds it.
        if node is not None and node.path != path:
            node = node.getChildAtIndex(0)
        if node is None or node.path != path:
            return None
    return node
