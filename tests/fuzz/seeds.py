"""Writes the inputs that fuzzing starts from, into a folder for each target within argv[1]."""

import gzip
import io
import sys
import zipfile
from pathlib import Path

import mido
import numpy as np
import sample_sets

KEPT = Path(__file__).resolve().parent.parent / "kept"
MARKS = [
    "0.5\t7.7\tFlûte\n\\\t200\t4000\n7.2\t1:30.5\tCello\n9\t9\tpoint\n",
    'Title\r\nLabel;Start;Duration\r\n"a;""b""";1,5;2\r\n\r\n# comment\r\n=1+1;3;200\r\n',
    "1 2 Second violin\n",
]
NOTES = [
    "onset_s,bell,pitch_hz,name,confidence,strength\n0.5,1,440,'=A,0.9,1\n1,2,523.3,,1,0.5\n",
    "Title\nTime (ms);Note\ns;\n500;F#5\n1000;60\n1500;Bb3 -12\n",
]
STOP_LISTS = [
    "stop,division,feet,first_note,last_note,file\nPrincipal,Great,8',C2,96,a.wav\n",
    'Name;Manual;Compass;Type\nQuinte 2 2/3;Swell;C2-G6;flute\n"Mixture\nIV";;;\n',
]
FRAMES = [(b"\xff\xe3\x18\xc0" + bytes(9) + text).ljust(72) for text in (b"Xing", b"", b"")]
SONG = b"ID3\4\0\0\0\0\0\2ab" + b"".join(FRAMES) + b"TAG"
OGG_LINK = b"".join(b"OggS\0" + flags + bytes(20) + b"\1\2ab" for flags in (b"\2", b"\0", b"\4"))
WORDS = ["C D E C", "g4 f#4 B♭4", "440Hz 494Hz 523Hz", "A4 +8", "1:23,5", "2⅔′", "Octave 4'", "IV",
         "E2..800 Hz", "auto,2-5 8"]
BOXES = ["1\t5\ta\n\\\t100\t300\n2\t3\tb\n\\\t200\t-1\n2.5\t9\ta\n"]


def encode_all(texts):
    return [text.encode(encoding) for text in texts for encoding in ("utf-8", "utf-16", "cp1252")]


def make_midi():
    track = [
        mido.MetaMessage("set_tempo", tempo=400000),
        mido.MetaMessage("time_signature", numerator=3),
        mido.MetaMessage("text", text="Bell"),
        mido.Message("sysex", data=[1, 2]),
        *(mido.Message("control_change", control=c, value=v) for c, v in ((101, 0), (100, 1))),
        mido.Message("control_change", control=6, value=70),
        *(mido.Message("note_on", note=note, time=240) for note in (60, 64, 67)),
    ]
    file = io.BytesIO()
    mido.MidiFile(tracks=[mido.MidiTrack(track)] * 2).save(file=file)
    return file.getvalue()


def make_npy(matrix):
    file = io.BytesIO()
    np.save(file, matrix)
    return file.getvalue()


def make_stored(extension):
    """In the form that stored.c takes."""
    manifests = {path: zipfile.Path(path, "manifest.json") for path in KEPT.glob(f"*.{extension}")}
    return [
        f"{path.name}\n".encode() + b" ".join(manifest.read_bytes().split()) + patch
        for path, manifest in sorted(manifests.items())
        for patch in (b"", b"\0" + b"\1\x40\0\0\0\0\x80\x3f" * 40)
    ]


files = sample_sets.make_files()
SEEDS = {
    "table": encode_all(MARKS + NOTES + STOP_LISTS),
    "marks": encode_all(MARKS),
    "paint": encode_all(MARKS + BOXES),
    "notes": encode_all(NOTES),
    "stop-list": encode_all(STOP_LISTS),
    "words": [word.encode() for word in WORDS],
    "midi": [make_midi()],
    "npy": [make_npy(np.ones((2, 3), "<f4")), make_npy(np.ones((3, 2), ">f8", order="F"))],
    "sampler-marks": [files["Flûte/60.wav"], files["Flûte/61.wav"]],
    "framing": [2 * SONG, 2 * OGG_LINK, files["Flûte/60.wav"][:200]],
    "container": [(KEPT / "tune-2.tierce").read_bytes()],
    "catalogue": [path.read_bytes() for path in sorted(KEPT.glob("*.tierce-catalogue"))],
    "project": make_stored("tierce"),
    "draft": [zipfile.Path(KEPT / "tune-2.draft/draft.zip", "manifest.json").read_bytes()],
    "model": make_stored("tierce-model"),
    "bells": make_stored("tierce-bells"),
    "organ": make_stored("tierce-organ"),
    "definition": [
        files["tiny.organ"],
        gzip.compress(files["tiny.organ"]),
        sample_sets.DEFINITION.encode("utf-8-sig"),
    ],
    "package": [sample_sets.make_package(files), sample_sets.make_package(files, zip64=True)],
}

for target, seeds in SEEDS.items():
    folder = Path(sys.argv[1], target)
    folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (folder / f"seed-{number}").write_bytes(seed)
