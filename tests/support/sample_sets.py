"""Tiny GrandOrgue sample sets, for the tests and as seeds for fuzzing."""

import gzip
import io
import math
import struct
import subprocess
import zipfile

RATE = 8000
DEFINITION = """[Organ]
ChurchName=Église ; in Latin-1
NumberOfManuals=1
HasPedals=Y
[Manual000]
Name=Pedal
NumberOfAccessibleKeys=2
FirstAccessibleKeyMIDINoteNumber=60
NumberOfStops=1
Stop001=3
[Manual001]
Name=Great
NumberOfAccessibleKeys=3
FirstAccessibleKeyMIDINoteNumber=60
FirstAccessibleKeyLogicalKeyNumber=1
NumberOfStops=2
Stop001=1
Stop002=2
[Stop001]
Name=Flûte 8'
NumberOfLogicalPipes=3
AmplitudeLevel=80
Pipe001=flûte\\60.WAV
Pipe002=.\\FLÛTE\\61.wav
Pipe003=Flûte\\..\\Flûte\\62.wav
Pipe003LoopCount=1
Pipe003Loop001Start=0
Pipe003Loop001End=799
[Stop002]
Name=Octave
NumberOfRanks=1
Rank001=1
[Rank001]
FirstMidiNoteNumber=60
NumberOfLogicalPipes=3
HarmonicNumber=16
PitchTuning=1200
Gain=-3
Pipe001=Flûte\\60.wav
Pipe002=Flûte\\61.wav
Pipe003=DUMMY
[Stop003]
Name=Bass
NumberOfLogicalPipes=2
Pipe001=REF:001:001:001
Pipe002=REF:001:001:002
"""


def chunk(tag, body):
    return tag + struct.pack("<I", len(body)) + body


def make_marks(n_frames):
    """A loop over all the frames, and a release at their end."""
    loop = struct.pack("<28xI4x8xII8x", 1, 0, n_frames - 1)
    return chunk(b"smpl", loop) + chunk(b"cue ", struct.pack("<I20xI", 1, n_frames))


def make_wav(key, looped=True):
    """A tenth of a second, which is too short to be learnt without its loop."""
    n_frames = RATE // 10
    cycles = round(44 * 2 ** ((key - 69) / 12))
    values = (round(8000 * math.sin(2 * math.pi * cycles * i / n_frames)) for i in range(n_frames))
    layout = chunk(b"fmt ", struct.pack("<HHIIHH", 1, 1, RATE, 2 * RATE, 2, 16))
    sound = chunk(b"data", struct.pack(f"<{n_frames}h", *values))
    return chunk(b"RIFF", b"WAVE" + layout + sound + (make_marks(n_frames) if looped else b""))


def make_wavpack(key, in_trailer):
    """One block, to which the marks are added as WavPack's own encoder keeps them."""
    command = ["ffmpeg", "-v", "error", "-i", "-", "-f", "wv", "-"]
    packed = subprocess.run(command, input=make_wav(key), capture_output=True, check=True).stdout
    body = packed[8:8 + struct.unpack_from("<I", packed, 4)[0]]
    marks = (b"" if in_trailer else b"RIFF\0\0\0\0WAVE") + make_marks(RATE // 10)
    return chunk(b"wvpk", body + bytes([0x22 if in_trailer else 0x21, len(marks) // 2]) + marks)


def make_files():
    """A whole set, by file name."""
    return {
        "organindex.ini": b"[Organ001]\nFilename=tiny.organ\n",
        "tiny.organ": DEFINITION.replace("\n", "\r\n").encode("latin-1"),
        "Flûte/60.wav": make_wav(60),
        "Flûte/61.wav": make_wavpack(61, in_trailer=False),
        "Flûte/62.wav": make_wav(62, looped=False),
    }


def make_package(files, compression=zipfile.ZIP_STORED, zip64=False):
    package = io.BytesIO()
    with zipfile.ZipFile(package, "w", compression) as archive:
        for name, contents in files.items():
            with archive.open(name, "w", force_zip64=zip64) as member:
                member.write(gzip.compress(contents) if name.endswith(".organ") else contents)
    return package.getvalue()
