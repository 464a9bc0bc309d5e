#include "pipeline/measures/measure.hpp"

#include <algorithm>
#include <limits>

#include "pipeline/loading/roles.hpp"
#include "pipeline/loading/shared_settings.hpp"

namespace tonotope {
namespace {

Measure::Figure parse_figure(const Value& name, const Value& body, const GraphFile& file) {
  Measure::Figure figure{name.scalar, name.scalar};
  if (body) body.allow_keys({"title", "about", "reported", "decimals", "position"});
  if (body["title"]) figure.title = body["title"].word();
  if (body["about"]) figure.about = body["about"].word();
  if (body["reported"]) figure.reported = body["reported"].word();
  if (body["position"]) figure.position = body["position"].integer();
  if (const Value& decimals = body["decimals"]) {
    constexpr int kMostDecimals = 15;
    if (decimals.integer() < 0 || decimals.integer() > kMostDecimals)
      decimals.expected(text("a whole number from 0 to ", kMostDecimals));
    figure.decimals = static_cast<int>(decimals.integer());
  }
  const std::vector<std::string> outputs = names_of(file.outputs);
  if (figure.reported.empty() && std::ranges::count(outputs, name.scalar) == 0) {
    fail(name.place, "a figure that is not 'reported' is the mean of an output, but there is no '",
         name.scalar, "'", suggest(name.scalar, outputs));
  }
  return figure;
}

Measure measure_of(Recipe recipe) {
  const GraphFile& file = recipe.file;
  if (file.inputs.empty())
    fail(file.place, "a measure needs inputs that are named after wires, such as pulses or sound");
  std::vector<Measure::Figure> figures;
  if (const Value& declared = file.declared["figures"]) {
    for (std::size_t i = 0; i < declared.expect_map().keys.size(); ++i)
      figures.push_back(parse_figure(declared.keys[i], declared.items[i], file));
  } else {
    for (const auto& output : file.outputs)
      figures.push_back({output.name.scalar, output.name.scalar, file.about});
  }
  return {std::filesystem::path(*file.place.source).stem(), std::move(recipe), std::move(figures)};
}

}  // namespace

std::vector<Measure> find_measures(const Library& library, const std::vector<std::string>& asked,
                                   bool with_slow_ones) {
  std::vector<Measure> measures;
  for (const auto& [name, path] : library.files()) {
    if (!name.starts_with("measures/")) continue;
    Recipe recipe(library, {path});
    if (has_role(recipe.file, "measure") && (with_slow_ones || !has_role(recipe.file, "slow")))
      measures.push_back(measure_of(std::move(recipe)));
  }
  for (const std::string& argument : asked) {
    Measure measure = measure_of(Recipe(library, parse_request(argument)));
    measure.recipe.load(library);  // refuses a mistake, even if no graph has the wires
    measure.was_asked_for = true;
    std::erase_if(measures, [&](const Measure& other) {
      return !other.was_asked_for && other.name == measure.name;
    });
    measures.push_back(std::move(measure));
  }
  return measures;
}

std::vector<Measure::Figure> figures_of(const std::vector<Measure>& measures) {
  std::vector<Measure::Figure> all;
  for (const Measure& measure : measures) {
    for (const Measure::Figure& figure : measure.figures) {
      if (std::ranges::count(all, figure.column, &Measure::Figure::column) > 0)
        fail(measure.recipe.file.place, "another measure has the figure '", figure.column,
             "' already");
      all.push_back(figure);
    }
  }
  std::ranges::stable_sort(all, {}, [](const Measure::Figure& figure) {
    return figure.position.value_or(std::numeric_limits<long long>::max());
  });
  return all;
}

}  // namespace tonotope
