#include "graph_tests/graph_test.hpp"

#include "pipeline/loading/loading.hpp"
#include "pipeline/run/pass.hpp"

namespace tonotope {
namespace {

/// The nodes that make a stimulus: one source, a list of sources to add up, or a map under `nodes`.
std::vector<GraphFile::Node> stimulus_nodes(const Value& stimulus) {
  std::vector<GraphFile::Node> nodes;
  if (stimulus["file"] || stimulus["nodes"]) {
    stimulus.allow_keys({"file", "channel", "level_db_spl", "nodes"});
    for (const char* key : {"channel", "level_db_spl"}) {
      if (stimulus[key] && !stimulus["file"])
        fail(stimulus[key].place, "'", key, "' is for a 'file', but this stimulus has none");
    }
    const Value& map = stimulus["nodes"];
    for (std::size_t i = 0; map && i < map.expect_map().keys.size(); ++i)
      nodes.push_back(parse_node(map.keys[i], map.items[i]));
    return nodes;
  }
  const auto word = [&](const std::string& scalar) { return Value::of(scalar, stimulus.place); };
  Value sum, names{.type = Value::Type::kList, .place = stimulus.place};
  for (const Value& source : stimulus.as_list()) {
    nodes.push_back(parse_node(
        names.items.emplace_back(Value::of(text("source_", nodes.size() + 1), source.place)),
        source));
  }
  sum.set(word("type"), word("add"));
  sum.set(word("in"), names);
  if (stimulus.is_list()) nodes.push_back(parse_node(word("sum"), sum));
  return nodes;
}

/// A run whose source is the file of a stimulus, if it has one.
Run run_on_file(const Value& stimulus, const FlatGraph& graph) {
  Run run{.graph = &graph};
  const Value& file = stimulus["file"];
  if (!file) return run;
  run.source = Source::file(file.place.resolve(file.word()));
  run.conditions.channel = ChannelChoice::parse(stimulus["channel"]);
  if (const Value& level = stimulus["level_db_spl"]) run.conditions.level_db_spl = level.number();
  return run;
}

Signal make_stimulus(const Library& library, const Value& stimulus,
                     std::vector<GraphFile::Node> nodes) {
  GraphFile graph{stimulus.place, "", {}, {}, std::move(nodes), {}};
  if (const Value& file = stimulus["file"])
    graph.inputs.push_back({Value::of("file", file.place), "audio"});
  if (graph.nodes.empty()) stimulus.expected("a source, a file or some nodes");
  graph.outputs.push_back({graph.nodes.back().name, graph.nodes.back().name});
  const FlatGraph flat = expand(library, graph);
  Run run = run_on_file(stimulus, flat);
  run.conditions.full_scale_db_spl = kFullScaleDbSpl;
  run.taps = {{.wire = flat.outputs.front().wire, .keeps = true}};
  return record(std::move(run)).front();
}

std::vector<Signal> play_stimulus(const Library& library, const Value& document,
                                  const FlatGraph& graph, std::vector<Tap> taps) {
  Run run{.graph = &graph};
  Signal made;
  if (!graph.inputs.empty() || document["stimulus"]) {
    const Value& stimulus = document.require("stimulus");
    std::vector<GraphFile::Node> nodes = stimulus_nodes(stimulus);
    if (nodes.empty() && stimulus["file"]) {
      run = run_on_file(stimulus, graph);
    } else {
      made = make_stimulus(library, stimulus, std::move(nodes));
      run.source = {Source::Kind::kFrames, "the stimulus", made.stream, made.values};
    }
  }
  run.taps = std::move(taps);
  return record(std::move(run));
}

FlatGraph graph_under_test(const Library& library, const Value& document) {
  Value named = document.require("graph");
  if (named.is_map() && !named["version"]) named.set(Value::of("version"), document["version"]);
  Recipe recipe(named.is_map() ? library.with_base(parse_graph(named)) : *library.graph(named));
  for (const Value& name : document["params"].as_list()) recipe.add_parameter_file(library, name);
  recipe.settings.add_map(document["set"]);
  std::vector<GraphFile::Node> probes;
  const Value& measure = document["measure"];
  for (std::size_t i = 0; measure && i < measure.expect_map().keys.size(); ++i)
    probes.push_back(parse_node(measure.keys[i], measure.items[i]));
  return expand(library, recipe.file, recipe.settings, probes);
}

Finding check_refusal(const Library& library, const Value& document) {
  const Value& wanted = document["refused"];
  const std::string expected = text("expected a refusal with '", wanted.word(), "', found ");
  try {
    const FlatGraph graph = graph_under_test(library, document);
    plan_everything(graph, audio_inputs(graph, 16000));
  } catch (const Error& error) {
    const std::string message = error.what();
    return {wanted.place, message.find(wanted.scalar) != std::string::npos, expected + message};
  }
  return {wanted.place, false, expected + "none"};
}

}  // namespace

std::vector<GraphTest> read_graph_tests(const std::filesystem::path& file) {
  Value document = read_yaml(file);
  if (!document.is_map()) document.expected("a graph test, with 'version', 'graph' and 'expect'");
  check_version(document.require("version"));
  document.allow_keys({"version", "about", "graph", "params", "set", "stimulus", "measure",
                       "expect", "refused", "cases"});
  const Value cases = document["cases"];
  if (!cases) return {{file.string(), document}};
  if (!cases.is_list() || cases.items.empty()) cases.expected("a list of maps");
  for (const char* unused : {"cases", "about"}) document.set(Value::of(unused), {});
  std::vector<GraphTest> tests;
  for (const Value& values : cases.items) {
    tests.push_back({text(file.string(), " ", values.expect_map().yaml()),
                     substitute(document, [&](const Value& name) {
                       if (!values[name.scalar])
                         fail(values.place, "this case has no '", name.scalar, "', which ",
                              name.place.str(), " uses");
                       return values[name.scalar];
                     })});
  }
  return tests;
}

std::vector<Finding> run_graph_test(const Library& library, const GraphTest& test) {
  const Value& document = test.document;
  if (document["refused"]) {
    if (document["expect"])
      fail(document["expect"].place, "a test has 'expect' or 'refused', not both");
    return {check_refusal(library, document)};
  }
  const FlatGraph graph = graph_under_test(library, document);
  std::vector<Value> expectations = document.require("expect").as_list();
  if (expectations.empty()) document["expect"].expected("at least one expectation");
  std::vector<Tap> taps;
  for (Value& expectation : expectations) {
    if (!expectation.expect_map()["wire"])
      expectation.set(Value::of("wire"), Value::of(graph.outputs.front().name, expectation.place));
    taps.push_back({.wire = graph.find_wire(expectation["wire"]), .keeps = true});
  }
  const std::vector<Signal> signals = play_stimulus(library, document, graph, std::move(taps));
  std::vector<Finding> findings;
  for (std::size_t i = 0; i < signals.size(); ++i) {
    for (Finding& finding : evaluate_expectation(expectations[i], signals[i]))
      findings.push_back(std::move(finding));
  }
  return findings;
}

}  // namespace tonotope
