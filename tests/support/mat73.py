"""Writes MAT files of version 7.3 as Python's hdf5storage does, with HDF5's own library."""

import ctypes
import ctypes.util
from pathlib import Path

import numpy as np
import scipy.sparse

HDF5 = ctypes.CDLL(ctypes.util.find_library("hdf5_serial") or ctypes.util.find_library("hdf5"))
HDF5.H5open()
TYPES = {"float64": "DOUBLE", "int16": "INT16", "uint16": "UINT16", "uint64": "UINT64"}
NULL_PADDED, TRUNCATE, HEADER_BYTES = 1, 2, 512


def call(name, *arguments):
    function = getattr(HDF5, name)
    function.restype = ctypes.c_int64
    return function(*(ctypes.c_int64(a) if isinstance(a, int) else a for a in arguments))


def constant(name):
    return ctypes.c_int64.in_dll(HDF5, f"{name}_g").value


def attribute(owner, name, kind, value):
    made = call("H5Acreate2", owner, name, kind, call("H5Screate", 0), 0, 0)
    call("H5Awrite", made, kind, value)
    call("H5Aclose", made)


def dataset(group, name, array):
    kind = constant(f"H5T_NATIVE_{TYPES[array.dtype.name]}")
    space = call("H5Screate_simple", array.ndim, np.array(array.T.shape, "u8").tobytes(), None)
    made = call("H5Dcreate2", group, name, kind, space, 0, 0, 0)
    call("H5Dwrite", made, kind, 0, 0, 0, array.T.tobytes())
    return made


def add(group, name, value):
    if isinstance(value, dict):
        made, matlab_class = call("H5Gcreate2", group, name, 0, 0, 0), b"struct"
        for field, member in value.items():
            add(made, field.encode(), member)
    elif scipy.sparse.issparse(value):
        made, matlab_class = call("H5Gcreate2", group, name, 0, 0, 0), b"double"
        rows = np.uint64(value.shape[0]).tobytes()
        attribute(made, b"MATLAB_sparse", constant("H5T_NATIVE_UINT64"), rows)
        parts = value.data, value.indices.astype("u8"), value.indptr.astype("u8")
        for part, array in zip((b"data", b"ir", b"jc"), parts, strict=True):
            call("H5Dclose", dataset(made, part, array))
    elif isinstance(value, str):
        made, matlab_class = dataset(group, name, np.array([[*map(ord, value)]], "u2")), b"char"
    else:
        made = dataset(group, name, np.atleast_2d(value))
        matlab_class = b"int16" if np.asarray(value).dtype == "int16" else b"double"
    text = call("H5Tcopy", constant("H5T_C_S1"))
    call("H5Tset_size", text, len(matlab_class))
    call("H5Tset_strpad", text, NULL_PADDED)
    attribute(made, b"MATLAB_class", text, matlab_class)
    call("H5Oclose", made)


def save_mat73(path, variables):
    layout = call("H5Pcreate", constant("H5P_CLS_FILE_CREATE_ID"))
    call("H5Pset_userblock", layout, HEADER_BYTES)
    file = call("H5Fcreate", path.encode(), TRUNCATE, layout, 0)
    for name, value in variables.items():
        add(file, name.encode(), value)
    call("H5Fclose", file)
    with Path(path).open("r+b") as written:
        written.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
