"""The folders depend on each other in one direction, as docs/architecture.md draws them."""

import re
from graphlib import TopologicalSorter
from pathlib import PurePath

import pytest
from program import ROOT

# What each top-level folder may include, besides itself.
MAY_INCLUDE = {
    "platform": set(),
    "core": {"platform"},
    "nodes": {"core"},
    "files": {"core", "platform"},
    "pipeline": {"files", "core", "platform"},
    "runner": {"pipeline", "files", "core", "platform"},
    "python": {"runner", "pipeline", "files", "core", "platform"},
}
# The rows of files/, lowest first. A folder may include only those of lower rows.
FILES_ROWS = [
    {"common"},
    {"sound", "tables", "pulses", "maps"},
    {"matlab", "pictures"},
    {"formats"},
]
# Every other header that ends in .h counts as the operating system's.
PORTABLE_C_HEADER = re.compile(
    r"(tonotope|FLAC|ogg|hwy|spdlog|yaml-cpp|nanobind|jack|fontconfig|pango)/.*"
    r"|(stddef|stdint|fftw3|sndfile|mpg123|sha2|matio|hdf5|zlib|cairo.*|portaudio|pa_jack)\.h"
)

SOURCES = {
    path.relative_to(ROOT): path.read_text()
    for folder in MAY_INCLUDE
    for path in (ROOT / folder).rglob("*")
    if path.suffix in (".cpp", ".hpp", ".h", ".c")
}


def headers_named_in(source):
    return re.findall(r'^\s*#\s*include\s*[<"]([^>"]+)[>"]', SOURCES[source], re.MULTILINE)


def our_includes():
    """Each pair of a source file and one of our own headers that it includes."""
    for source in SOURCES:
        for name in headers_named_in(source):
            for folder in (source.parent, ".", "core/include", "nodes", "runner"):
                path = (ROOT / folder / name).resolve()
                if path.is_file():
                    yield source, path.relative_to(ROOT)
                    break


INCLUDES = list(our_includes())


@pytest.mark.parametrize("folder", MAY_INCLUDE)
def test_a_top_level_folder_includes_just_those_below_it(folder):
    used = {header.parts[0] for source, header in INCLUDES if source.parts[0] == folder}
    assert used - {folder} == MAY_INCLUDE[folder]


def test_a_folder_of_files_includes_only_lower_rows():
    row_of = {folder: row for row, folders in enumerate(FILES_ROWS) for folder in folders}
    assert {source.parts[1] for source in SOURCES if source.parts[0] == "files"} == set(row_of)
    for source, header in INCLUDES:
        if source.parts[0] == header.parts[0] == "files" and source.parts[1] != header.parts[1]:
            assert row_of[header.parts[1]] < row_of[source.parts[1]], f"{source} includes {header}"


def test_no_folders_above_core_include_each_other():
    folders = TopologicalSorter()
    for source, header in INCLUDES:
        if source.parts[0] in ("files", "pipeline", "runner") and source.parent != header.parent:
            folders.add(source.parent, header.parent)
    order = list(folders.static_order())  # raises on a cycle, and names it
    assert order.index(PurePath("files/common")) < order.index(PurePath("runner/commands"))


def test_no_python_modules_import_each_other():
    modules = TopologicalSorter()
    for file in (ROOT / "python/tonotope").glob("*.py"):
        modules.add(file.stem, *re.findall(r"^\s*from \.(\w+) import", file.read_text(), re.M))
    order = list(modules.static_order())
    assert order.index("_result") < order.index("_graph")


def test_only_platform_includes_headers_of_the_operating_system():
    def is_of_the_system(name):
        return name == "csignal" or (name.endswith(".h") and not PORTABLE_C_HEADER.fullmatch(name))

    users = {source for source in SOURCES if any(map(is_of_the_system, headers_named_in(source)))}
    assert users
    # The platform's own headers are portable too, so that they pass nothing on.
    allowed = {source for source in users if source.match("platform/*.cpp")}
    assert users - allowed == {PurePath("platform/denormals.hpp")}


def test_only_platform_names_paths_of_the_operating_system():
    users = {source for source, text in SOURCES.items() if re.search(r'"/(proc|dev|sys)\b', text)}
    assert {source.parts[0] for source in users} == {"platform"}


def test_only_the_options_include_cli11():
    users = [source for source, text in SOURCES.items() if "<CLI/" in text]
    assert users == [PurePath("runner/options.cpp")]
