#include <array>
#include <tonotope/kit.hpp>

namespace tonotope {
namespace {

class Split {
 public:
  static void declare(Declaration& node) {
    node.name("split").about("Takes some columns of a wire, such as one ear of two.");
    node.input("in");
    node.output("chosen");
    node.output("rest").about("The other columns, if there are any.");
    node.integers("columns").by_default("[1]").range(1, 65537).about(
        "Which, counting from 1, in the order wanted.");
  }

  explicit Split(Setup& setup) : parts_(setup.in().is_complex ? 2 : 1) {
    const Stream& in = setup.in();
    std::vector<bool> taken(in.width());
    for (const double number : setup.numbers("columns")) {
      const auto column = static_cast<std::size_t>(number) - 1;
      if (column >= in.width())
        refuse("columns", "there is no column ", number, " among ", in.width());
      columns_[0].push_back(column);
      taken[column] = true;
    }
    for (std::size_t column = 0; column < in.width(); ++column) {
      if (!taken[column]) columns_[1].push_back(column);
    }
    for (std::size_t port = 0; port < columns_.size(); ++port) {
      Output& out = setup.out(port);
      out.columns.clear();
      for (const std::size_t column : columns_[port]) out.columns.push_back(in.columns[column]);
      // Part of an F0 track or of a pulse is no longer one.
      const bool named = !in.columns.front().name.empty();
      if (named && out.columns != in.columns) out.kind = "values";
    }
  }

  void process(const Block& block) const {
    for (std::size_t port = 0; port < columns_.size(); ++port) {
      float* to = block.out(port).data();
      for (std::size_t n = 0; n < block.in().frames(); ++n) {
        for (const std::size_t column : columns_[port]) {
          to = std::copy_n(&block.in().frame(n)[column * parts_], parts_, to);
        }
      }
    }
  }

 private:
  std::size_t parts_;
  std::array<std::vector<std::size_t>, 2> columns_;
};

const Register<Split> split_type;

}  // namespace
}  // namespace tonotope
