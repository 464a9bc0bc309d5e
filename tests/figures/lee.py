"""Lee, McDermott and Holmes (2002). Each pair of figures is the sieve's and then SEEVOC's."""

from recorded_notes import percent_of_all, right_notes
from signals import Figure, found_by

GRAPHS = ("f0/sieve", "f0/seevoc")


def synthetic():
    percents = [case[0] for case in found_by("f0/lee-table-1.yaml")]
    rows = [("one tone", "98; 97"), ("three harmonics", "100; 99"), ("harmonics 2 to 5", "")]
    for i, (what, paper) in enumerate(rows):
        yield Figure(f"{what}, 0 dB (%)", paper, f"{percents[i]:.1f}; {percents[i + 5]:.1f}")
    seevoc, sieve = found_by("f0/vibrato.yaml")[:2]
    yield Figure("vibrato, 0 dB: its rate (Hz)", "about 5", f"{sieve[2]:.1f}; {seevoc[2]:.1f}")
    yield Figure("the same: rms error (cents)", "", f"{sieve[1]:.0f}; {seevoc[1]:.0f}")


def recorded():
    rows = [  # the least note and chroma percentages for each graph
        ("flute_C4", "94/94; 95/95", [(94, 94), (95, 95)]),
        ("violin_G3", "56/96; 93/96", [(0, 92), (0, 92)]),
        ("violin_C4", "92/92; 88/88", [(92, 92), (88, 88)]),
        ("trumpet_G3", "98/98; 98/98", [(0, 92), (78, 78)]),
        ("piano_G4", "96/96; 100/100", [(94, 94), (96, 96)]),
    ]
    for name, paper, least in rows:
        segmental = name == "piano_G4"
        found = [100 * right_notes(g, name, 2 * segmental, segmental).mean(axis=0) for g in GRAPHS]
        noise = "2 dB segmental" if segmental else "0 dB"
        yield Figure(
            f"{name.replace('_', ' ')}, {noise} (note/chroma %)",
            paper,
            "; ".join(f"{note:.0f}/{chroma:.0f}" for note, chroma in found),
            all((f >= bound).all() for f, bound in zip(found, least, strict=True)),
        )
    for what, snr_db, least in (("clean", None, (95, 99)), ("0 dB", 0, (84, 87))):
        sieve, seevoc = (percent_of_all(graph, snr_db) for graph in GRAPHS)
        holds = sieve >= least[0] and seevoc >= least[1]
        yield Figure(f"48 recorded notes, {what} (%)", "", f"{sieve:.1f}; {seevoc:.1f}", holds)
