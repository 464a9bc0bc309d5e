"""A sound file is read whole, or the user is told how much is missing. No sound is invented."""

import io
import os
import re
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile as sf
from program import PROGRAM, SPEECH, tonotope

RATE = 16000
TIME = np.arange(3 * RATE) / RATE
SOUND = 0.3 * np.sin(2 * np.pi * (200 * TIME + 60 * TIME**2))
SOUND += 0.02 * np.random.default_rng(1).standard_normal(len(TIME))

WITH_A_LENGTH = [
    *("WAV PCM_16", "WAV PCM_24", "WAV FLOAT", "WAV MS_ADPCM", "WAV IMA_ADPCM", "WAV GSM610"),
    *("WAVEX PCM_32", "RF64 PCM_16", "W64 PCM_16", "AIFF PCM_16", "AIFF IMA_ADPCM", "AU ULAW"),
    *("AU G721_32", "CAF DOUBLE", "NIST PCM_16", "FLAC PCM_16", "MP3 MPEG_LAYER_III"),
    *("AVR PCM_16", "MAT4 FLOAT", "MAT5 PCM_16", "MPC2K PCM_16", "SDS PCM_16", "WVE ALAW"),
]
OGG = ["OGG VORBIS", "OGG OPUS"]
TITLES = b"LIST" + struct.pack("<I", 18) + b"INFOINAM" + struct.pack("<I", 6) + b"title\0"
ID3V1 = b"TAG" + b"a title".ljust(125)
ID3V2 = b"ID3\4\0\0\0\0\0\x20" + bytes(32)


def encoded(kind, sound=SOUND, rate=RATE, **options):
    container, encoding = kind.split()
    file = io.BytesIO()
    sf.write(file, sound, rate, encoding, format=container, **options)
    return file.getvalue()


def decoded(content):
    with sf.SoundFile(io.BytesIO(content)) as file:
        return file.read(file.frames, dtype="float32")


def read(content, *options):
    """The samples and the messages, which must be the same from a file and from a pipe."""
    Path("same.yaml").write_text("{version: 1, inputs: {a: audio}, outputs: {a: a}}")
    Path("sound").write_bytes(content)
    said = tonotope("run", "same.yaml", "sound", "-o", "file.npy", *options).stderr
    command = ("run", "same.yaml", "-", "-o", "pipe.npy", *options)
    piped = tonotope(*command, input=content, text=False).stderr.decode()
    assert piped.replace("standard input", "sound") == said
    assert np.array_equal(np.load("file.npy"), np.load("pipe.npy"))
    return np.load("file.npy").ravel(), said


def same(found, expected):
    """The package soundfile has lossy decoders of its own, which may round differently."""
    return len(found) == len(expected) and np.allclose(found, expected, rtol=0, atol=1e-5)


def missing_s(said):
    return float(re.search(r"([\d.]+) s are missing", said)[1])


def with_data_size(wav, size):
    at = wav.index(b"data") + 4
    whole = struct.pack("<I", min(at - 4 + size, 0xFFFFFFFF))
    return wav[:4] + whole + wav[8:at] + struct.pack("<I", size) + wav[at + 4 :]


@pytest.mark.parametrize("kind", WITH_A_LENGTH + OGG)
def test_a_whole_file_is_read_without_remark_and_a_cut_one_with_a_warning(kind):
    content = encoded(kind)
    whole, said = read(content)
    assert same(whole, decoded(content))
    assert not said
    part, said = read(content[: len(content) * 4 // 5 + 1])
    assert 0.3 * len(whole) < len(part) < 0.81 * len(whole)
    assert np.array_equal(part, whole[: len(part)])
    assert "warning: sound: the file is truncated" in said
    assert f"({len(part)} samples)" in said
    if kind in WITH_A_LENGTH:
        rate = sf.info(io.BytesIO(content)).samplerate
        assert missing_s(said) == pytest.approx((len(whole) - len(part)) / rate, abs=1e-4)


@pytest.mark.parametrize("kind", [*WITH_A_LENGTH, *OGG, "IRCAM PCM_16"])
def test_joined_files_are_all_read(kind):
    first, second = encoded(kind, SOUND[:9600]), encoded(kind, SOUND[9600:28800])
    samples, said = read(first + second + first)
    assert same(samples, np.concatenate([decoded(first), decoded(second), decoded(first)]))
    assert said.startswith("note: sound: it is 3 files joined")
    assert "warning" not in said


def test_joined_files_may_differ_in_format_and_have_tags():
    parts = [encoded(kind) for kind in ("MP3 MPEG_LAYER_III", "FLAC PCM_16", "OGG OPUS", "AU ALAW")]
    samples, said = read(b"".join(ID3V2 + part + ID3V1 for part in parts))
    assert same(samples, np.concatenate([decoded(part) for part in parts]))
    assert "warning" not in said


@pytest.mark.parametrize("kind", ["WAV PCM_16", "FLAC PCM_16", "MP3 MPEG_LAYER_III", "OGG VORBIS"])
def test_a_joined_file_at_another_rate_is_measured_but_not_read(kind):
    samples, said = read(encoded(kind) + encoded(kind, rate=32000))
    assert len(samples) == len(SOUND)
    assert "to 1 channel at 32000 Hz, so the remaining 1.5 s were not read" in said


@pytest.mark.parametrize("kind", ["WAV PCM_16", "FLAC PCM_16", "MP3 MPEG_LAYER_III", "OGG VORBIS"])
def test_a_file_that_follows_a_cut_one_is_found(kind):
    content = encoded(kind)
    whole, cut = decoded(content), content[: len(content) * 4 // 5 + 1]
    samples, said = read(cut + content)
    assert same(samples, np.concatenate([whole[: len(read(cut)[0])], whole]))
    assert "truncated" in said


@pytest.mark.parametrize("kind", ["WAV PCM_16", "WAV MS_ADPCM", "WAV IMA_ADPCM", "WAV GSM610"])
@pytest.mark.parametrize("size", [0, 0x7FFFF000, 0xFFFFFFFF])
def test_a_header_without_a_length(kind, size):
    content = encoded(kind)
    samples, said = read(with_data_size(content, size) + TITLES)
    assert np.array_equal(samples, decoded(content))
    assert said.startswith("note: sound: its header gives no length") if size == 0 else not said


def test_a_joined_file_whose_samples_start_within_its_header_is_not_read():
    samples = np.full(1600, 1000, ">i2").tobytes()
    good, bad = (struct.pack(">4s5I", b".snd", at, 3200, 3, RATE, 1) + samples for at in (24, 0))
    found, said = read(good + bad)
    assert len(found) == 1600
    assert "no header accounts for" in said


def test_a_header_that_was_last_written_a_second_in():
    content = encoded("WAV PCM_16")
    samples, said = read(with_data_size(content, 2 * RATE))
    assert np.array_equal(samples, decoded(content))
    assert "it holds 2 s more than its header says" in said


def test_flac_with_too_short_a_length():
    content = encoded("FLAC PCM_16")
    samples, said = read(content[:22] + struct.pack(">I", RATE) + content[26:])
    assert np.array_equal(samples, decoded(content))
    assert "it holds 2 s more than its header says" in said


@pytest.mark.parametrize(
    "kind", ["WAV PCM_U8", "WAV MS_ADPCM", "FLAC PCM_16", "MP3 MPEG_LAYER_III"]
)
def test_what_follows_the_sound_is_not_taken_for_sound(kind):
    content = encoded(kind, SOUND[:8001])
    for harmless in [ID3V1, ID3V2, bytes(500), *([TITLES] if "WAV" in kind else [])]:
        samples, said = read(content + harmless)
        assert same(samples, decoded(content))
        assert not said
    samples, said = read(content + np.random.default_rng(2).bytes(3000))
    assert same(samples, decoded(content))
    assert "but not 3000 more bytes" in said


def test_an_empty_recording_with_titles_stays_empty():
    samples, said = read(encoded("WAV PCM_16", SOUND[:0]) + TITLES)
    assert len(samples) == 0
    assert not said


def test_an_mp3_of_variable_bit_rate_without_its_description():
    """Its first frames are its largest, so a length guessed from them is far too short."""
    sound = np.where(TIME < 0.2, np.random.default_rng(3).uniform(-0.5, 0.5, len(TIME)), 0)
    content = encoded("MP3 MPEG_LAYER_III", sound, bitrate_mode="VARIABLE", compression_level=0.1)
    (frames,) = struct.unpack_from(">I", content, content.index(b"Xing") + 8)
    samples, said = read(content[content.index(content[:2], 4) :])
    assert len(samples) == 576 * frames
    assert not said


@pytest.mark.parametrize("kind", ["FLAC PCM_16", "MP3 MPEG_LAYER_III", *OGG])
@pytest.mark.parametrize(
    "damage", [bytes(600), np.random.default_rng(4).bytes(600)], ids=["0", "?"]
)
def test_a_damaged_stretch_is_left_out_at_any_block_size(kind, damage):
    content = encoded(kind, np.tile(SOUND, 3))
    whole, at = decoded(content), len(content) // 2
    broken = content[:at] + damage + content[at + len(damage) :]
    samples, said = read(broken)
    for block in (100, 100000):
        assert np.array_equal(read(broken, "--block", block)[0], samples)
    assert 0.7 * len(whole) < len(samples) < len(whole)
    assert same(samples[:RATE], whole[:RATE])
    assert np.abs(samples[-RATE:-600] - whole[-RATE:-600]).max() < 1e-3
    assert missing_s(said) == pytest.approx((len(whole) - len(samples)) / RATE, abs=1e-3)
    gap = round(RATE * float(re.search(r"the first gap is at ([\d.]+) s", said)[1]))
    assert same(samples[:gap], whole[:gap])
    if kind.startswith("FLAC"):
        assert np.array_equal(samples[gap:], whole[gap - len(samples) :])


def test_silence_after_damage_in_flac_is_kept():
    content = encoded("FLAC PCM_16", np.concatenate([SOUND[:8192], np.zeros(RATE), SOUND[:100]]))
    at = len(encoded("FLAC PCM_16", SOUND[:8192])) - 200
    samples, _ = read(content[:at] + bytes(50) + content[at + 50 :])
    assert len(samples) >= 4096 + RATE + 100


def test_a_voc_file_of_several_blocks():
    samples = (32768 * SOUND[:3000]).astype("<i2")
    described = struct.pack("<IBBHI", RATE, 16, 1, 4, 0)
    blocks = [(9, described + samples[:1000].tobytes())]
    blocks += [(2, samples[at : at + 1000].tobytes()) for at in (1000, 2000)]
    content = b"Creative Voice File\x1a" + struct.pack("<3H", 26, 0x114, 0x111F)
    content += b"".join(struct.pack("<I", kind | len(data) << 8) + data for kind, data in blocks)
    found, said = read(content + b"\0")
    assert np.array_equal(found, samples / 32768)
    assert not said


def test_a_pipe_goes_on_past_its_placeholder_length_in_flat_memory():
    """Wide frames make the gigabytes cheap."""
    size, channels, block_frames = 0x7FFFF000, 64, 2048
    block = bytes(8 * channels * block_frames)
    blocks = size // len(block) + 3
    Path("same.yaml").write_text("{version: 1, inputs: {a: audio}, outputs: {a: a}}")
    command = [PROGRAM, "run", "same.yaml", "-", "--channel", "1"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(with_data_size(encoded("WAV DOUBLE", np.zeros((0, channels))), size))
        for _ in range(blocks):
            process.stdin.write(block)
        status = Path(f"/proc/{process.pid}/status").read_text()
        summary = process.communicate()[0].decode()
    assert f"{blocks * block_frames} frames" in summary
    assert int(re.search(r"VmHWM:\s*(\d+) kB", status)[1]) < 50_000


@pytest.mark.parametrize("kind", ["WAV PCM_16", "FLAC PCM_16", "MP3 MPEG_LAYER_III", *OGG])
def test_a_long_pipe_needs_no_temporary_file(kind):
    content = encoded(kind)
    copies = 9_000_000 // len(content) if kind.endswith("16") else 60
    Path("same.yaml").write_text("{version: 1, inputs: {a: audio}, outputs: {a: a}}")
    options = {"input": content * copies, "text": False, "env": os.environ | {"TMPDIR": "/none"}}
    summary = tonotope("run", "same.yaml", "-", **options).stdout.decode()
    assert f"{copies * len(SOUND)} frames" in summary


def test_setting_the_level_warns_of_damage_once():
    samples, said = read(encoded("WAV PCM_16")[:-1000], "--level", 75)
    assert np.sqrt(2 * np.mean(samples.astype(float) ** 2)) == pytest.approx(0.1)
    assert said.count("truncated") == 1


def test_counts_stored_as_floats():
    sf.write("counts.wav", 3000 * np.sin(2 * np.pi * 500 * TIME[:1600]), RATE, "FLOAT")
    assert "counts.wav: its level is 165 dB SPL" in tonotope("run", "ace", "counts.wav").stderr
    assert not tonotope("run", "ace", "counts.wav", "--level", 65).stderr
    assert not tonotope("run", "ace", "counts.wav", "-s", "full_scale_db_spl=5").stderr
    sf.write("loud.wav", 3 * np.sin(2 * np.pi * 500 * TIME[:1600]), RATE, "FLOAT")
    assert not tonotope("run", "ace", "loud.wav").stderr


def test_a_level_in_dbfs():
    assert "not dBFS" in tonotope("run", "ace", SPEECH, "--level", -26).stderr
    assert not tonotope("run", "ace", SPEECH, "--level", 30).stderr
