"""The quality and speed of `drums`, beside harmonic-percussive separation by median filters.

Usage: bench_drums.py TIERCE_CLI [CASES]

CASES has a folder for each song, with mix.* and the true drums.*; without it, the band example is
the only song. The median filters are tuned on these very songs, once for each of the two scores.
"""

import itertools
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import soundfile
from scipy import ndimage, signal

HIGH_HZ = 180
LONG_SECONDS = 300
PARTS = {
    "kick": ["Kick"], "snare": ["Snare"], "cymbals": ["Cymbals"], "bass": ["Bass"],
    "other": ["Chords", "Melody"],
}

# FFT size at 44.1 kHz, frames and bins of the two medians; and the margins tried with each.
LIBROSA_DEFAULT = ((2048, 31, 31), 1)
SHAPES = [(256, 241, 5), (512, 61, 5), (512, 121, 5), (512, 241, 5), (1024, 61, 5),
          (1024, 61, 17), (1024, 121, 17), (2048, 31, 31), (2048, 61, 17)]
MARGINS = [1, 1.5, 2, 3, 4, 6]


def read(path):
    return soundfile.read(path, always_2d=True, dtype="float32")[0]


def decibels(a, b):
    return 10 * np.log10((np.sum(a**2, dtype="f8") + 1e-20) / (np.sum(b**2, dtype="f8") + 1e-20))


class Song:
    def __init__(self, path, drums):
        self.path, self.mix, self.drums = path, read(path), drums
        self.rate = soundfile.info(path).samplerate

    def score(self, estimate):
        """The SNR of the drums, and the same above HIGH_HZ."""
        error = estimate - self.drums
        high_pass = signal.butter(8, HIGH_HZ, "high", fs=self.rate, output="sos")
        high = (signal.sosfilt(high_pass, sound, axis=0) for sound in (self.drums, error))
        return decibels(self.drums, error), decibels(*high)


def filter_medians(song, shape):
    """Fitzgerald's method with Driedger's margin. Yields the drums for each of MARGINS."""
    size, n_frames, n_bins = shape
    size = 4 * round(size * song.rate / 44100 / 4)
    spectra = signal.stft(song.mix.T, nperseg=size, noverlap=size * 3 // 4)[2]
    magnitudes = abs(spectra)
    # Long medians take only the frames that do not overlap, which is 16 times as fast.
    step = 4 if n_frames > 31 else 1
    harmonic = ndimage.median_filter(magnitudes[..., ::step], (1, 1, n_frames // step | 1))
    harmonic = np.repeat(harmonic, step, 2)[..., :spectra.shape[2]]
    percussive = ndimage.median_filter(magnitudes, (1, n_bins, 1))
    for margin in MARGINS:
        mask = percussive**2 / (percussive**2 + (margin * harmonic) ** 2 + 1e-30)
        sound = signal.istft(spectra * mask, nperseg=size, noverlap=size * 3 // 4)[1]
        yield sound.T[:len(song.mix)]


def report(name, scores):
    print(f"{name:58}{scores[0]:6.2f} dB {scores[1]:6.2f} dB", flush=True)


def compare_with_medians(songs):
    table = {}
    for shape in SHAPES:
        scores = [[song.score(drums) for drums in filter_medians(song, shape)] for song in songs]
        table.update(zip(itertools.product([shape], MARGINS), np.mean(scores, 0)))
    report("Median filters, librosa's defaults", table[LIBROSA_DEFAULT])
    for column, name in enumerate(["all", "high"]):
        best = max(table, key=lambda setting: table[setting][column])
        report(f"Median filters, best for {name}: {best}", table[best])


def extract(cli, path, folder, *options):
    subprocess.run([cli, "drums", path, "-qfo", folder, *options], check=True)
    return None if "--parts" in options else read(folder / "drums.wav")


def measure_leak(stem, wanted, unwanted):
    """The two sources' levels in the stem, by least squares in each band and 0.4 s."""
    def cut(sound):
        spectra = signal.stft(sound.T, nperseg=1024, noverlap=512)[2]
        spectra = spectra[:, :512, :spectra.shape[2] // 32 * 32]
        return spectra.reshape(len(spectra), 128, 4, -1, 32).transpose(1, 3, 0, 2, 4).reshape(
            -1, len(spectra) * 128, 1).astype("c16")

    sources = np.concatenate([cut(wanted), cut(unwanted)], 2)
    gains = np.linalg.pinv(sources) @ cut(stem)
    levels = abs(sources * gains.transpose(0, 2, 1))
    return decibels(levels[..., 0], levels[..., 1])


def measure_balance(cli, songs, folder):
    print("\nBalance  drums' SNR  drums over leak  backing over leak")
    for balance in (-1, 0, 1):
        rows = []
        for song in songs:
            drums = extract(cli, song.path, folder, f"--balance={balance}")
            backing = song.mix - song.drums
            rows.append([song.score(drums)[0], measure_leak(drums, song.drums, backing),
                         measure_leak(song.mix - drums, backing, song.drums)])
        print("{:7} {:8.1f} dB {:13.1f} dB {:15.1f} dB".format(balance, *np.mean(rows, 0)))


def measure_drumless(cli, songs, folder):
    levels = []
    for song in songs:
        backing = song.mix - song.drums
        soundfile.write(folder / "backing.wav", backing, song.rate, "FLOAT")
        levels.append(decibels(extract(cli, folder / "backing.wav", folder), backing))
    heard = [f"{level:.0f}" for level in sorted(levels) if level > -100]
    print(f"\nWithout their drums, {len(songs) - len(heard)} of {len(songs)} songs give a silent "
          f"drum stem; the others, in dB: {' '.join(heard)}")


def measure_parts(cli, band, folder):
    extract(cli, band / "mix.wav", folder, "--parts")
    for part, sources in PARTS.items():
        truth = sum(read(band / f"sources/{source}.wav") for source in sources)
        print(f"The band's {part}: {decibels(truth, truth - read(folder / f'{part}.wav')):.1f} dB")


def measure_speed(cli, songs, folder):
    first = songs[0]
    alike = [song.mix for song in songs
             if (song.rate, song.mix.shape[1]) == (first.rate, first.mix.shape[1])]
    shape = (LONG_SECONDS * first.rate, first.mix.shape[1])
    soundfile.write(folder / "long.wav", np.resize(np.concatenate(alike), shape), first.rate)
    for method in ("best", "paper"):
        began, before = time.perf_counter(), os.times().children_user
        subprocess.run([cli, "drums", folder / "long.wav", "-qfo", folder, "--method", method],
                       check=True)
        print(f"{LONG_SECONDS} s by {method}: {time.perf_counter() - began:.1f} s, "
              f"{os.times().children_user - before:.1f} s of CPU")


def main(cli, cases=None):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        band = folder / "band"
        subprocess.run([cli, "example", "band", "-qo", band], check=True)
        if cases:
            songs = [Song(mix, read(next(mix.parent.glob("drums.*"))))
                     for mix in sorted(Path(cases).glob("*/mix.*"))]
        else:
            drums = sum(read(band / f"sources/{drum}.wav") for drum in ("Kick", "Snare", "Cymbals"))
            songs = [Song(band / "mix.wav", drums)]

        print(f"{f'Mean SNR of the drums in {len(songs)} songs':61}all  >{HIGH_HZ} Hz")
        for words in ("--method=best", "--method=paper", "--method=paper --kick-prior=off"):
            options = words.split()
            scores = [song.score(extract(cli, song.path, folder, *options)) for song in songs]
            report(words, np.mean(scores, 0))
        compare_with_medians(songs)
        measure_balance(cli, songs, folder)
        measure_drumless(cli, songs, folder)
        measure_parts(cli, band, folder)
        measure_speed(cli, songs, folder)


if __name__ == "__main__":
    main(*sys.argv[1:])
