// The options of every command. CLI11 is slow to compile, so no other file includes it.
#include "options.hpp"

#include <CLI/CLI.hpp>

#include "commands/catalogue.hpp"
#include "commands/check.hpp"
#include "commands/compare.hpp"
#include "commands/draw.hpp"
#include "commands/new_node.hpp"
#include "commands/run.hpp"
#include "commands/test.hpp"
#include "files/common/module.hpp"
#include "files/formats/formats.hpp"
#include "live/command.hpp"

namespace tonotope {
namespace {

/// Adds a command whose `Options` live as long as it does.
template <class Options, class Run>
std::pair<CLI::App&, Options&> add_command(CLI::App& app, Action& action, const char* name,
                                           const char* about, Run run) {
  const auto options = std::make_shared<Options>();
  CLI::App* command = app.add_subcommand(name, about)->callback([&action, options, run] {
    action = [options, run](Library& library) { return run(library, *options); };
  });
  return {*command, *options};
}

/// Numbers are read as in our YAML: "010" is 10, and "nan" is refused.
template <class Number>
void add_number(CLI::App& command, const char* name, const char* what, Number& target, double least,
                double most, const char* about) {
  const auto read = [=, &target](const std::string& typed) {
    const Value value = Value::of(typed, Place::of(name));
    if (value.number() < least || value.number() > most) {
      value.expected(text<10>("a number from ", least, " to ", most));
    }
    if constexpr (std::is_integral_v<Number>) {
      target = static_cast<Number>(value.integer());
    } else {
      target = value.number();
    }
  };
  command.add_option_function<std::string>(name, read, about)->type_name(what);
}

void add_repeatable(CLI::App& command, const char* name, const char* what,
                    std::vector<std::string>& target, const std::string& about) {
  command.add_option(name, target, about)->type_name(what)->allow_extra_args(false);
}

void add_settings(CLI::App& command, GraphRequest& request) {
  add_repeatable(command, "-s,--set", "KEY=VALUE", request.assignments,
                 "Set a parameter, or by its path anything inside; beats -p");
  add_repeatable(command, "-p,--params", "FILE", request.parameter_files,
                 "Read settings from a YAML file or a CCi-MOBILE map; NODE=FILE for one node");
  command.add_option("--ear", request.ear, "Which side of a CCi-MOBILE map to take")
      ->check(CLI::IsMember({"left", "right"}))
      ->type_name("SIDE");
}

void add_graph(CLI::App& command, GraphRequest& request) {
  command.add_option("GRAPH", request.graph, "A path or a shipped name")->required()->type_name("");
  add_settings(command, request);
}

void add_input_options(CLI::App& command, Conditions& conditions) {
  add_number(command, "--level", "DB_SPL", conditions.level_db_spl, -100, 200,
             "First scale the input to this level");
  const auto channel = [&conditions](const std::string& typed) {
    conditions.channel = ChannelChoice::parse(Value::of(typed, Place::of("--channel")));
  };
  command
      .add_option_function<std::string>("--channel", channel,
                                        "The channel to take, from 1, or their mean")
      ->type_name("N|mix");
}

void add_picture_options(CLI::App& command, PictureOptions& picture) {
  add_number(command, "--from", "SECONDS", picture.from_s, -1e9, 1e9, "Where a picture starts");
  add_number(command, "--to", "SECONDS", picture.to_s, -1e9, 1e9, "Where it ends");
  const auto size = [&picture](const std::string& typed) {
    constexpr int kLeastPoints = 200;
    constexpr int kMostPoints = 4000;
    const std::size_t x = std::min(typed.find('x'), typed.size());
    const double width = parse_number(typed.substr(0, x)).value_or(0);
    const double height = parse_number(typed.substr(std::min(x + 1, typed.size()))).value_or(0);
    if (std::min(width, height) < kLeastPoints || std::max(width, height) > kMostPoints) {
      Value::of(typed, Place::of("--size"))
          .expected(text("WIDTHxHEIGHT, each from ", kLeastPoints, " to ", kMostPoints));
    }
    picture.width = static_cast<int>(width);
    picture.height = static_cast<int>(height);
  };
  command
      .add_option_function<std::string>("--size", size,
                                        "Its size in points; a PNG has two pixels for each")
      ->type_name("WxH");
  command.add_option("--title", picture.title, "Its title");
  add_number(command, "--font-size", "POINTS", picture.font_size, 4, 36, "The size of its text");
}

void add_experiment_options(CLI::App& command, ExperimentOptions& experiment,
                            Conditions& conditions) {
  const auto add = [&](const char* name, const char* what, const char* about, auto take) {
    const auto read = [name, take](const std::string& typed) {
      if (typed.empty()) fail(Place::of(name), "its value is empty");
      take(Value::of(typed, Place::of(name)));
    };
    command.add_option_function<std::string>(name, read, about)->type_name(what);
  };
  add("--noise", "NOISE", "Add noise: a sound file, or white, pink or speech-shaped",
      [&experiment](const Value& typed) { experiment.noise = typed.scalar; });
  add_number(command, "--snr", "DB", experiment.snr_db, -AddedNoise::kMostSnrDb,
             AddedNoise::kMostSnrDb, "The speech's power outside its pauses, over the noise's");
  add("--seed", "N", "Chooses the noise (0); from 1 on, each sound also gets its own in a vocoder",
      [&experiment](const Value& typed) {
        if (typed.integer() < 0) typed.expected("a whole number from 0");
        experiment.seed = static_cast<std::uint64_t>(typed.integer());
      });
  add("--output-level", "DB_FS|input", "Scale saved sound to this RMS, or to the input's",
      [&conditions](const Value& typed) { conditions.output_level = OutputLevel::parse(typed); });
  add("--save-settings", "FILE", "Save a flat graph that repeats this run, and how it was run",
      [&experiment](const Value& typed) { experiment.settings_file = typed.scalar; });
}

void add_run(CLI::App& app, Action& action, const std::string& typed) {
  auto [command, options] =
      add_command<RunOptions>(app, action, "run", "Run a graph on sound", run_command);
  add_graph(command, options.graph);
  command.add_option("INPUT", options.inputs, "Sound files or folders, or - for standard input")
      ->type_name("");
  add_repeatable(command, "-i,--input", "WIRE=FILE", options.feeds,
                 "Feed a wire or a further input from a file, in any format of data that -o saves");
  add_repeatable(command, "-o,--output", "[WIRE=]FILE", options.outputs,
                 text("Save the main output or a wire: ", join(output_endings(), " "),
                      ", or - for standard output"));
  add_input_options(command, options.run.conditions);
  options.experiment.command = typed;
  add_experiment_options(command, options.experiment, options.run.conditions);
  add_picture_options(command, options.run.writer.picture);
  add_number(command, "--block", "N", options.run.block, 1, 1e9,
             "Samples handed on at a time; the result is the same");
  add_number(command, "-j,--jobs", "N", options.jobs, 1, 1024,
             "Files at a time (one for each core)");
  command.add_flag("--resume", options.resumes, "Skip inputs whose results all exist");
  command
      .add_option("--format", options.run.writer.format,
                  "The format of standard output, such as npy")
      ->type_name("ENDING");
  command.add_option("--bits", options.run.writer.bits, "Bits of a sound file; 32 is float")
      ->check(CLI::IsMember({16, 24, 32}))
      ->type_name("N");
}

void add_check(CLI::App& app, Action& action) {
  auto [command, options] = add_command<CheckOptions>(
      app, action, "check", "Show every wire's kind, rate, width and delay", check_command);
  add_graph(command, options.graph);
  CLI::Option* resolved = command.add_flag("--resolved", options.resolved,
                                           "Print one flat graph with every value filled in");
  command
      .add_flag("--json", options.json,
                "Print the nodes, wires, parameters, errors and remarks as JSON")
      ->excludes(resolved);
  add_number(command, "--input-rate", "HZ", options.input_rate_hz, 1, 1e7,
             "The rate of the sound (16000)");
}

void add_draw(CLI::App& app, Action& action) {
  auto [command, options] =
      add_command<DrawOptions>(app, action, "draw", "Draw a graph's diagram", draw_command);
  add_graph(command, options.graph);
  command
      .add_option("-o,--output", options.output,
                  ".dot, .svg, .png or .pdf; - for DOT on standard output")
      ->required()
      ->type_name("FILE");
  command.add_flag("--open", options.open, "Show the nodes inside subgraphs");
}

void add_compare(CLI::App& app, Action& action, const std::string& typed) {
  auto [command, options] = add_command<CompareOptions>(
      app, action, "compare", "Compare strategies on a sound, or on many", compare_command);
  command
      .add_option("GRAPH", options.graphs,
                  R"(Each may have settings of its own, as in "ace maxima=4" or "ace -p map.yaml")")
      ->required()
      ->type_name("");
  command.add_option("-i,--input", options.inputs, "The sound; for .csv, several, or folders")
      ->allow_extra_args(false)
      ->type_name("FILE");
  command
      .add_option("-o,--output", options.output,
                  text("A report (.html), its figures (.csv), or the electrodograms (",
                       join(picture_endings(), " "), ")"))
      ->required()
      ->type_name("FILE");
  add_settings(command, options.shared);
  add_input_options(command, options.run.conditions);
  add_repeatable(command, "--measure", "GRAPH", options.measures,
                 "Add a measure of your own, or give a shipped one settings");
  add_number(command, "--fibres", "N", options.fibres, 1, 100000,
             "Fibres of the model nerve; fewer are quicker");
  add_number(command, "-j,--jobs", "N", options.jobs, 1, 1024,
             "Files at a time (one for each core)");
  options.experiment.command = typed;
  add_experiment_options(command, options.experiment, options.run.conditions);
  add_picture_options(command, options.run.writer.picture);
}

void add_live(CLI::App& app, Action& action) {
  auto [command, options] = add_command<LiveOptions>(
      app, action, "live", "Play a graph from the microphone to the headphones",
      [](Library& library, const LiveOptions& o) {
        const char* advice =
            "; live sound needs PortAudio and JACK's library (on Debian, libportaudio2)";
        return module_function<decltype(tonotope_live)>("live", "tonotope_live", advice)(library,
                                                                                         o);
      });
  command.add_option("GRAPH", options.graphs, "Number keys switch between several")->type_name("");
  add_settings(command, options.shared);
  command.add_option("-i,--input", options.file, "Loop this sound in place of the microphone")
      ->type_name("FILE");
  add_input_options(command, options.conditions);
  add_repeatable(command, "-o,--output", "[WIRE=]FILE", options.outputs,
                 "Save a wire while it plays");
  command.add_flag("--list-devices", options.lists_devices, "List the audio devices");
  command.add_option("--input-device", options.input_device, "Its number, or part of its name")
      ->type_name("NAME");
  command.add_option("--output-device", options.output_device, "Its number, or part of its name")
      ->type_name("NAME");
  add_number(command, "--rate", "HZ", options.rate_hz, 1000, 1e6, "The device's sample rate");
  add_number(command, "--block", "N", options.block, 1, 65536, "The device's block size");
  add_number(command, "--limit", "DB", options.limit_db, -100, 0,
             "The limiter's ceiling, in dB full scale (-6)");
  add_number(command, "--duration", "SECONDS", options.duration_s, 0, 1e9, "Stop after this long");
}

void add_catalogue(CLI::App& app, Action& action) {
  struct Options {
    std::string name;
    bool json = false, markdown = false, parts = false;
    Listing form() const {
      if (json || markdown) return json ? Listing::kJson : Listing::kMarkdown;
      return parts ? Listing::kTextWithParts : Listing::kText;
    }
  };
  auto [list, listing] = add_command<Options>(
      app, action, "list", "List strategies, other graphs, maps and nodes",
      [](const Library& library, const Options& o) { return list_command(library, o.form()); });
  list.add_flag("--parts,--all", listing.parts, "Also list the parts that graphs are made of");
  list.add_flag("--json", listing.json, "Print everything as JSON");
  list.add_flag("--markdown", listing.markdown, "Print the node reference");
  auto [describe, description] = add_command<Options>(
      app, action, "describe", "Show the ports and parameters of a node or graph",
      [](const Library& library, const Options& o) {
        return describe_command(library, o.name, o.form());
      });
  describe.add_option("NAME", description.name, "A node type or a graph")
      ->required()
      ->type_name("");
  describe.add_flag("--json", description.json, "Print JSON");
  add_command<Options>(
      app, action, "schema", "Print a JSON Schema of graph files, for editors",
      [](const Library& library, const Options&) { return schema_command(library); });
}

void add_test(CLI::App& app, Action& action) {
  struct Options {
    std::vector<std::string> paths;
    bool verbose = false;
  };
  auto [command, options] = add_command<Options>(app, action, "test", "Run graph tests",
                                                 [](const Library& library, const Options& o) {
                                                   return test_command(library, o.paths, o.verbose);
                                                 });
  command.add_option("PATH", options.paths, "Test files, or folders of them")
      ->required()
      ->type_name("");
  command.add_flag("-v,--verbose", options.verbose, "Also show the checks that hold");
}

void add_new_node(CLI::App& app, Action& action) {
  auto [command, name] = add_command<std::string>(
      app, action, "new-node", "Start a node of your own, in a new folder", new_node_command);
  command.add_option("NAME", name, "Its name")->required()->type_name("");
}

}  // namespace

std::variant<Action, ExitStatus> parse_command_line(int argc, char** argv) {
  CLI::App app(
      "Turns sound into cochlear-implant stimulation, by graphs of small nodes.\n"
      "A research tool, not a medical device.",
      "tonotope");
  app.set_version_flag("--version", "tonotope " TONOTOPE_VERSION);
  app.require_subcommand(0, 1);
  Action action;
  std::vector<std::string> words{"tonotope"};
  words.insert(words.end(), argv + 1, argv + argc);
  const std::string typed = command_line(words);
  add_run(app, action, typed);
  for (const auto add : {add_check, add_catalogue, add_test, add_draw}) add(app, action);
  add_compare(app, action, typed);
  for (const auto add : {add_live, add_new_node}) add(app, action);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& help) {
    app.exit(help);
    return kDone;
  } catch (const CLI::ParseError& error) {
    if (app.get_subcommands().empty() && argv[1][0] != '-') {
      std::vector<std::string> commands;
      for (const CLI::App* command : app.get_subcommands({}))
        commands.push_back(command->get_name());
      fail(Place{}, "unknown command '", argv[1], "'", suggest(argv[1], commands));
    }
    fail(Place{}, error.what(), "; see --help");
  }
  if (action) return action;
  std::cerr << app.help();
  return kRefused;
}

}  // namespace tonotope
