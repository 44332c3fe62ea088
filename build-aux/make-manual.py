"""Prints the man page of tierce-cli, made from its template and the program's own help."""

import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Iterator, NamedTuple

OPTION = re.compile(r"^  (-\S+(?: --\S+)?) +(.+)$", re.MULTILINE)
COMMAND = re.compile(r"^  ([a-z]+)  +[A-Z]", re.MULTILINE)


class Help(NamedTuple):
    words: list[str]
    usage: str
    summary: str
    options: dict[str, str]
    details: list[str]


def ask(cli: str, words: list[str], option: str) -> str:
    environment = {**os.environ, "LC_ALL": "C.UTF-8", "LANGUAGE": ""}
    return subprocess.check_output([cli, *words, option], env=environment, encoding="utf-8")


def read_commands(cli: str, words: list[str]) -> Iterator[Help]:
    text = ask(cli, words, "--help")
    if "--help-all" in text:
        text = ask(cli, words, "--help-all")
    if "COMMAND" in text.split("\n\n")[0]:
        for name in COMMAND.findall(text):
            yield from read_commands(cli, [*words, name])
        return
    usage, summary, *rest = text.strip().split("\n\n")
    lists = [part for part in rest if OPTION.match(part.partition("\n")[2])]
    yield Help(words, usage.split("\n")[1].strip(), summary,
               dict(OPTION.findall("\n".join(lists))), [part for part in rest if part not in lists])


def escape(text: str) -> str:
    plain = re.sub(r"^(?=[.'])", r"\\&", text.replace("\\", r"\e"), flags=re.MULTILINE)
    return re.sub(r"[^\x00-\x7f]", lambda sign: f"\\[u{ord(sign[0]):04X}]",
                  plain.replace("-", r"\-"))


def format_options(options: dict[str, str]) -> list[str]:
    return [f".TP\n\\fB{escape(name)}\\fR\n{escape(text)}" for name, text in options.items()]


def format_command(command: Help, common: dict[str, str]) -> list[str]:
    lines = [f".SS {' '.join(command.words)}", f"\\fB{escape(command.usage)}\\fR", ".PP",
             escape(command.summary) + "."]
    for part in command.details:
        is_table = "\n  " in "\n" + part
        lines += [".PP", f".nf\n{escape(part)}\n.fi" if is_table else escape(part)]
    return lines + format_options(
        {name: text for name, text in command.options.items() if name not in common})


def main(cli: str, template: Path) -> None:
    commands = list(read_commands(cli, []))
    common = {name: text for name, text in commands[0].options.items()
              if all(command.options.get(name) == text for command in commands)}
    sections = [line for command in commands for line in format_command(command, common)]
    page = template.read_text().replace("@OPTIONS@", "\n".join(format_options(common)))
    print(page.replace("@COMMANDS@", "\n".join(sections)), end="")


if __name__ == "__main__":
    main(os.path.abspath(sys.argv[1]), Path(sys.argv[2]))
