"""What `meson install` leaves is valid, and works from where it is."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

APP_ID = "org.tierce.Tierce"


def run(*command, **environment):
    done = subprocess.run(command, env={**os.environ, **environment}, text=True, check=False,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode != 0:
        raise AssertionError(f"{command} failed: {done.stdout}")
    return done.stdout


class Install(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.root = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        run("meson", "install", "-C", os.environ["TIERCE_BUILD"], "--no-rebuild", "--destdir",
            cls.root)
        cls.cli = next(cls.root.rglob("bin/tierce-cli"))
        cls.share = cls.cli.parent.parent / "share"

    def test_the_desktop_files_validate(self):
        desktop = self.share / f"applications/{APP_ID}.desktop"
        self.assertEqual(run("desktop-file-validate", desktop), "")
        run("appstreamcli", "validate", "--no-net", self.share / f"metainfo/{APP_ID}.metainfo.xml")
        run("glib-compile-schemas", "--strict", "--dry-run", self.share / "glib-2.0/schemas")
        self.assertTrue((self.share / f"icons/hicolor/scalable/apps/{APP_ID}.svg").is_file())

    def test_a_project_is_known_by_its_type(self):
        run("update-mime-database", self.share / "mime")
        project = Path(__file__).parent.parent / "kept/duet-1.tierce"
        found = run("gio", "info", "-a", "standard::content-type", project,
                    XDG_DATA_DIRS=f"{self.share}:/usr/share", GIO_USE_VFS="local")
        self.assertIn("application/x-tierce-project", found)

    def test_the_man_pages_have_the_options(self):
        pages = {}
        for path in (self.share / "man/man1").iterdir():
            self.assertEqual(run("groff", "-man", "-Tutf8", "-ww", "-z", path), "")
            pages[path.stem] = run("groff", "-man", "-Tutf8", "-P-cbou", path)
        self.assertIn("--example", pages["tierce"])
        for part in ("--save-model", "organ listen", "--device", "--threads", "--kick-prior"):
            self.assertIn(part, pages["tierce-cli"])

    def complete(self, *words):
        script = ('source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
                  '_tierce_cli "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; '
                  'echo "${COMPREPLY[@]}"')
        path = self.share / "bash-completion/completions/tierce-cli"
        return run("bash", "-c", script, "bash", path, self.cli, *words).split()

    def test_every_command_is_completed_and_has_its_section(self):
        commands = re.findall(r"^  ([a-z]+) ", run(self.cli, "--help"), re.MULTILINE)
        page = (self.share / "man/man1/tierce-cli.1").read_text()
        self.assertIn("decompose", commands)
        self.assertEqual(self.complete(""), commands)
        self.assertEqual(set(re.findall(r"^\.SS (\w+)", page, re.MULTILINE)), set(commands))

    def test_bash_completes_commands_verbs_and_options(self):
        self.assertEqual(self.complete("sep"), ["separate"])
        self.assertEqual(self.complete("organ", "l"), ["learn", "listen"])
        self.assertEqual(self.complete("melodies", "s"), ["search"])
        self.assertEqual(self.complete("-q", "organ", "listen", "--dev"), ["--device"])
        self.assertEqual(self.complete("drums", "--kick"), ["--kick-prior"])
        self.assertEqual(self.complete("separate", "--marks", ""), [])
        for name in self.complete("example", ""):
            self.assertIn(name, run(self.cli, "example", "--help"))


if __name__ == "__main__":
    unittest.main()
