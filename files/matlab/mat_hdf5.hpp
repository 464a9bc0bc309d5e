#pragma once

#include <filesystem>
#include <vector>

#include "files/matlab/mat_variable.hpp"

namespace tonotope {

/// The numbers and texts in a MAT file of version 7.3, with the fields of its structs. Any other
/// variable has the class of an object, and no data. Only one thread may call this at a time.
///
/// matio is not used, since before 1.5.25 it misreads the classes in files from Python.
std::vector<MatVariable> read_hdf5_variables(const std::filesystem::path& path);

}  // namespace tonotope
