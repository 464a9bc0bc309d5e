#include "files/matlab/mat_hdf5.hpp"

#include <hdf5.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <tonotope/core/error.hpp>

#include "files/common/file_access.hpp"

namespace tonotope {
namespace {

/// Owns an open object of HDF5. An invalid one is harmless: calls on it fail.
class Hdf5Id {
 public:
  explicit Hdf5Id(hid_t id) : id_(id) {}
  Hdf5Id(const Hdf5Id&) = delete;
  Hdf5Id& operator=(const Hdf5Id&) = delete;
  ~Hdf5Id() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  hid_t operator*() const { return id_; }

 private:
  hid_t id_;
};

/// Keeps HDF5 from printing its own trace of each failure.
class QuietHdf5 {
 public:
  QuietHdf5() {
    H5Eget_auto2(H5E_DEFAULT, &print_, &data_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  }
  QuietHdf5(const QuietHdf5&) = delete;
  QuietHdf5& operator=(const QuietHdf5&) = delete;
  ~QuietHdf5() { H5Eset_auto2(H5E_DEFAULT, print_, data_); }

 private:
  H5E_auto2_t print_ = nullptr;
  void* data_ = nullptr;
};

/// Whether the object has this attribute, with one value.
bool read_attribute(hid_t object, const char* name, hid_t type, void* to) {
  const Hdf5Id attribute(H5Aopen(object, name, H5P_DEFAULT)), space(H5Aget_space(*attribute));
  return H5Sget_simple_extent_npoints(*space) == 1 && H5Aread(*attribute, type, to) >= 0;
}

std::string matlab_class(hid_t object) {
  std::array<char, 64> name{};
  const Hdf5Id type(H5Tcopy(H5T_C_S1));
  H5Tset_size(*type, name.size());
  read_attribute(object, "MATLAB_class", *type, name.data());
  return name.data();
}

class Hdf5Reader {
 public:
  explicit Hdf5Reader(const std::filesystem::path& path) : file_(path) {
    constexpr double kMostCompression = 1032;  // of zlib
    values_left_ = kMostCompression * static_cast<double>(std::filesystem::file_size(path));
  }

  std::vector<MatVariable> read() {
    const QuietHdf5 quiet;
    const Hdf5Id file(H5Fopen(file_.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
    require(*file >= 0, "its HDF5 part");
    add_members(*file, "its list of variables");
    return std::move(variables_);
  }

 private:
  using Size = std::vector<std::size_t>;

  void require(bool holds, const std::string& part) const {
    if (!holds) fail(file_, "it is damaged or cut short: cannot read ", part);
  }

  void add_members(hid_t group, const std::string& group_name) {
    constexpr int kMostStructs = 1000;  // so that a struct which holds itself ends
    if (++structs_ > kMostStructs) fail(file_, "it holds more than ", kMostStructs, " structs");
    std::vector<std::string> names;
    const auto collect = [](hid_t, const char* name, const H5L_info_t* link, void* to) -> herr_t {
      // "#refs#" and "#subsystem#" hold the insides of cells and objects.
      if (link->type == H5L_TYPE_HARD && name[0] != '#')
        static_cast<std::vector<std::string>*>(to)->emplace_back(name);
      return 0;
    };
    require(H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, nullptr, collect, &names) >= 0,
            group_name);
    for (const std::string& name : names) {
      const Hdf5Id member(H5Oopen(group, name.c_str(), H5P_DEFAULT));
      require(*member >= 0, name);
      add(*member, name);
    }
  }

  void add(hid_t object, const std::string& name) {
    static const std::map<std::string, matio_classes> classes{
        {"double", MAT_C_DOUBLE}, {"single", MAT_C_DOUBLE}, {"logical", MAT_C_INT64},
        {"int8", MAT_C_INT64},    {"uint8", MAT_C_INT64},   {"int16", MAT_C_INT16},
        {"uint16", MAT_C_INT64},  {"int32", MAT_C_INT64},   {"uint32", MAT_C_INT64},
        {"int64", MAT_C_INT64},   {"uint64", MAT_C_INT64},  {"char", MAT_C_CHAR}};
    const std::string stored_class = matlab_class(object);
    const bool is_group = H5Iget_type(object) == H5I_GROUP;
    std::uint64_t rows = 0;
    if (is_group && read_attribute(object, "MATLAB_sparse", H5T_NATIVE_UINT64, &rows))
      return add_sparse(object, name, rows);
    if (is_group && stored_class == "struct") return add_members(object, name);
    const auto found = classes.find(stored_class);
    if (is_group || found == classes.end()) return keep(name, MAT_C_OPAQUE, {0, 0});
    if (H5Aexists(object, "MATLAB_empty") > 0) return keep(name, MAT_C_DOUBLE, {0, 0});
    if (found->second == MAT_C_CHAR) {
      std::vector<char> letters = values<char>(object, name, H5T_NATIVE_CHAR);
      return keep(name, MAT_C_CHAR, {1, letters.size()}, letters.data());
    }
    add_full(object, name, found->second);
  }

  void add_full(hid_t dataset, const std::string& name, matio_classes kind) {
    const Hdf5Id type(H5Dget_type(dataset));
    const bool is_complex = H5Tget_class(*type) == H5T_COMPOUND;
    const auto part = [&](const char* member) {
      const Hdf5Id only(H5Tcreate(H5T_COMPOUND, sizeof(double)));
      H5Tinsert(*only, member, 0, H5T_NATIVE_DOUBLE);
      require(H5Tget_member_index(*type, member) >= 0, name);
      return values<double>(dataset, name, *only);
    };
    if (is_complex) {
      std::vector<double> real = part("real"), imaginary = part("imag");
      mat_complex_split_t parts{real.data(), imaginary.data()};
      keep(name, MAT_C_DOUBLE, size_of(dataset, name), &parts, MAT_F_COMPLEX);
    } else {
      keep(name, MAT_C_DOUBLE, size_of(dataset, name),
           values<double>(dataset, name, H5T_NATIVE_DOUBLE).data());
    }
    variables_.back()->class_type = kind;  // its `data_type` says that doubles hold the values
  }

  /// A matrix of zeros has no `data` and no `ir`.
  void add_sparse(hid_t group, const std::string& name, std::size_t rows) {
    const Hdf5Id data(H5Dopen2(group, "data", H5P_DEFAULT)), ir(H5Dopen2(group, "ir", H5P_DEFAULT)),
        jc(H5Dopen2(group, "jc", H5P_DEFAULT));
    auto starts = values<mat_uint32_t>(*jc, name, H5T_NATIVE_UINT32);
    auto row_of =
        *ir < 0 ? std::vector<mat_uint32_t>(1) : values<mat_uint32_t>(*ir, name, H5T_NATIVE_UINT32);
    auto numbers =
        *data < 0 ? std::vector<double>(1) : values<double>(*data, name, H5T_NATIVE_DOUBLE);
    require(!starts.empty() && row_of.size() == numbers.size() && rows <= UINT32_MAX, name);
    const auto count = static_cast<mat_uint32_t>(numbers.size());
    mat_sparse_t sparse{
        count, row_of.data(), count, starts.data(), static_cast<mat_uint32_t>(starts.size()),
        count, numbers.data()};
    keep(name, MAT_C_SPARSE, {rows, starts.size() - 1}, &sparse);
  }

  /// In MATLAB's order of axes, which is the reverse of HDF5's.
  Size size_of(hid_t dataset, const std::string& name) const {
    const Hdf5Id space(H5Dget_space(dataset));
    std::array<hsize_t, H5S_MAX_RANK> lengths{};
    const int rank = H5Sget_simple_extent_dims(*space, lengths.data(), nullptr);
    require(rank >= 0, name);
    Size size(lengths.rend() - rank, lengths.rend());
    size.resize(std::max<std::size_t>(size.size(), 2), 1);
    return size;
  }

  template <class Number>
  std::vector<Number> values(hid_t dataset, const std::string& name, hid_t type) {
    double count = 1;
    for (const std::size_t length : size_of(dataset, name)) count *= static_cast<double>(length);
    // HDF5 would fill a matrix whose size is damaged with values of its own.
    values_left_ -= count;
    if (values_left_ < 0)
      fail(file_, "it is damaged: it is too short for a matrix of ", count, " values");
    const Hdf5Id layout(H5Dget_create_plist(dataset));
    if (H5Pget_external_count(*layout) != 0 || H5Pget_layout(*layout) == H5D_VIRTUAL)
      fail(file_, "the values of '", name, "' are in another file");
    std::vector<Number> all(static_cast<std::size_t>(count));
    require(all.empty() || H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, all.data()) >= 0,
            name);
    return all;
  }

  void keep(const std::string& name, matio_classes kind, Size size, void* data = nullptr,
            int flags = 0) {
    const bool has_data = kind != MAT_C_OPAQUE;
    MatVariable variable(Mat_VarCreate(name.c_str(), has_data ? kind : MAT_C_DOUBLE,
                                       kind == MAT_C_CHAR ? MAT_T_UINT8 : MAT_T_DOUBLE,
                                       static_cast<int>(size.size()), size.data(), data, flags),
                         Mat_VarFree);
    require(variable != nullptr, name);
    if (!has_data) variable->class_type = MAT_C_OPAQUE;
    variables_.push_back(std::move(variable));
  }

  std::string file_;
  double values_left_ = 0;
  int structs_ = 0;
  std::vector<MatVariable> variables_;
};

}  // namespace

std::vector<MatVariable> read_hdf5_variables(const std::filesystem::path& path) {
  return Hdf5Reader(path).read();
}

}  // namespace tonotope
