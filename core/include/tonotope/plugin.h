/* The C interface between Tonotope and a library of nodes. C++ authors use <tonotope/kit.hpp>.

   A library exports one symbol, tonotope_plugin. No exception and no C++ type crosses this line.
   A pointer is valid for the call that passes it, unless its comment says otherwise. Texts are
   UTF-8, and a null text means "".

   No struct here ever changes, so a built library keeps working. The interface grows by
   extensions: structs that one side asks the other for by name, and that it may not have. */
#ifndef TONOTOPE_PLUGIN_H
#define TONOTOPE_PLUGIN_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this file is C. */
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
  /* Version 2 added `size` and `extension` to tt_host and tt_plugin. A host loads both versions. */
  TT_INTERFACE_VERSION = 2,
  /* Floats past the end of every block that may be read, and for an output written, so that a
     vector loop needs no scalar tail. Their values mean nothing. */
  TT_SLACK = 64
};

/* ---- Streams ---- */

typedef struct tt_ratio {
  int64_t num, den;
} tt_ratio;

/* A column has a name, a frequency band (high_hz > 0), both or neither. */
typedef struct tt_column {
  const char* name;
  double low_hz, centre_hz, high_hz;
} tt_column;

/* Something that holds for a whole stream and flows down the wires, such as its calibration. */
typedef struct tt_fact {
  const char* name;
  const double* values;
  size_t count;
} tt_fact;

typedef struct tt_stream {
  const char* kind;
  const char* unit;
  int is_complex; /* a value is then two floats, real part first */
  tt_ratio rate;  /* frames a second */
  const tt_column* columns;
  size_t width;
  const tt_fact* facts;
  size_t fact_count;
  double first_s; /* the instant that frame 0 describes; worked out by the host */
  double delay_s; /* how much later than that a frame is known; worked out by the host */
} tt_stream;

/* Positions count frames of the node's first input, its clock. With step = clock rate / rate,
   output frame m lies at first_due + m * step. The host asks for it with the clock frame at or
   before that position, and takes it to describe the position `lag` earlier. */
typedef struct tt_output {
  tt_stream stream; /* width 0: this output does not exist with these settings */
  double first_due;
  double lag;
  int64_t lead; /* frames of silence that the host puts before the node's own */
} tt_output;

/* ---- Declarations ---- */

enum {
  TT_PORT_OPTIONAL = 1,
  TT_PORT_MANY = 2,      /* the last input only */
  TT_PORT_AT_OUTPUT = 4, /* is aligned with the instant of the first output, not of the clock */
  TT_PORT_NAMED = 8      /* with TT_PORT_MANY: the graph names each wire; see TT_HOST_NAMES */
};

typedef struct tt_port {
  const char* name;
  const char* kinds; /* separated by spaces; "" is any kind */
  const char* about;
  int flags;
} tt_port;

enum {
  TT_NUMBER,
  TT_INTEGER,
  TT_FLAG,
  TT_CHOICE,   /* one of `words` */
  TT_NUMBERS,  /* one number, or a list of them */
  TT_INTEGERS, /* a list of whole numbers */
  TT_TABLE,    /* rows with the columns `words`: a list of lists, or the name of a CSV file */
  TT_TEXT,
  TT_FILE, /* the name of a file that exists; the node gets a path that it can open */
  TT_MAP,  /* names with a value each; see TT_HOST_NAMES */
  /* Like TT_TABLE, but the node parses it. It comes as one entry (see TT_HOST_NAMES), with the
     file's name and its text. Rows that were typed come as CSV, under the parameter's name. */
  TT_TABLE_TEXT,
  TT_SEED /* a TT_INTEGER that a run may replace, to give each sound its own random numbers */
};

typedef struct tt_parameter {
  const char* name;
  int type;
  const char* unit;
  const char* about;
  const char* words;    /* separated by spaces */
  const char* fallback; /* the default, in YAML; "" if there is none */
  int required;
  double least, most;
} tt_parameter;

/* A checked value. A flag is 0 or 1; a table comes row by row; a choice, a text or a file's
   path is in `word`. */
typedef struct tt_value {
  int is_set;
  const double* numbers;
  size_t count;
  const char* word;
} tt_value;

/* ---- What the host lends; valid while the library is loaded ---- */

enum { TT_FFT_REAL, TT_FFT_REAL_INVERSE, TT_FFT_COMPLEX, TT_FFT_COMPLEX_INVERSE };
enum { TT_LOG_NOTE, TT_LOG_WARNING };

typedef struct tt_host {
  void (*log)(int level, const char* message); /* not while processing */
  /* Not while processing; null on failure. The host keeps the plan. */
  const void* (*fft_plan)(int type, size_t size);
  /* Unscaled, between different arrays aligned to 64 bytes. TT_FFT_REAL_INVERSE spoils `in`. */
  void (*fft_run)(const void* plan, float* in, float* out);
  size_t size; /* of this struct */
  /* The struct that a TT_HOST_... name stands for, or null if this host does not have it. */
  const void* (*extension)(const char* name);
} tt_host;

/* ---- The life of a node: create, process many times, report, destroy ---- */

typedef struct tt_setup {
  const tt_host* host;
  const tt_value* values;         /* one for each declared parameter */
  const tt_stream* const* inputs; /* in the declared order; null where not wired */
  size_t input_count;
  const int* wanted; /* for each output, whether anything reads it */
  void* context;
  /* An output that is not described is like the clock. */
  void (*describe)(void* context, size_t output, const tt_output* description);
  /* `blamed` names parameters, of this node or of those before it, separated by spaces. The
     message is shown where the user wrote one of them. */
  void (*refuse)(void* context, const char* blamed, const char* message);
  /* Asks before taking much memory. 0: the graph would pass its limit, and the node is refused. */
  int (*claim)(void* context, size_t bytes);
} tt_setup;

typedef struct tt_frames {
  float* data; /* frame after frame; null for an input that is not wired */
  size_t count;
  size_t floats; /* in one frame */
} tt_frames;

typedef struct tt_block {
  const tt_frames* inputs; /* read only; each has one frame for each frame of the clock */
  size_t input_count;
  const tt_frames* outputs; /* to be filled; one that is not wanted may be left */
  int64_t position;         /* clock frames before this block */
  int past_end;             /* the clock has ended, and is continued with silence */
} tt_block;

typedef void (*tt_reporter)(void* context, const char* name, double value, const char* unit);

enum {
  TT_NODE_DELAYS = 1, /* gives its output a lead, so a feedback loop may pass through it */
  /* Its first output ends where the sound that it stems from does: the graph's input, or a source.
     It is longer only if a node on the way has made the sound longer. */
  TT_NODE_SPANS_INPUT = 2,
  TT_NODE_ALIGNS = 4, /* its inputs are aligned unless the graph says `align: false` */
  /* Each call has a high fixed cost, as one into Python has, so the host makes blocks longer. */
  TT_NODE_COSTLY_CALLS = 8
};

typedef struct tt_node_type {
  const char* name;
  const char* about;
  int flags;
  const tt_port* inputs;
  size_t input_count;
  const tt_port* outputs;
  size_t output_count;
  const tt_parameter* parameters;
  size_t parameter_count;

  /* Returns null after calling setup->refuse. */
  void* (*create)(const struct tt_node_type* type, const tt_setup* setup);
  /* Returns null, or a message that stays valid until the node is destroyed. */
  const char* (*process)(void* node, const tt_block* block);
  /* Optional. The frames an output has in all, once the clock has ended after `clock_frames`;
     without it, clock_frames / step rounded up. A node with no clock is asked with 0.
     Negative means failure. */
  int64_t (*length)(void* node, size_t output, int64_t clock_frames);
  /* Optional. Figures for the summary of a run. */
  void (*report)(void* node, tt_reporter reporter, void* context);
  void (*destroy)(void* node);
} tt_node_type;

/* Valid while the library is loaded. */
typedef struct tt_plugin {
  uint32_t interface_version; /* TT_INTERFACE_VERSION; the first member in every version */
  const tt_node_type* types;
  size_t type_count;
  const char* error; /* why the library cannot be used, or null */
  size_t size;       /* of this struct; with 0, `extension` is not read */
  /* Optional. The struct that a TT_NODE_... name stands for, for one of `types`, or null. */
  const void* (*extension)(const tt_node_type* type, const char* name);
} tt_plugin;

/* ---- Extensions of the host ---- */

/* For telling the user about settings, while a node is created. */
#define TT_HOST_REMARKS "tonotope.remarks/1"
typedef struct tt_host_remarks {
  /* The node makes no use of this parameter, given its other settings and its inputs. */
  void (*ignores)(const tt_setup* setup, size_t parameter);
  /* A warning that is shown where the user wrote one of the `blamed` parameters. */
  void (*warn)(const tt_setup* setup, const char* blamed, const char* message);
} tt_host_remarks;

/* For the names that a graph chose, while a node is created. */
#define TT_HOST_NAMES "tonotope.names/1"
typedef struct tt_entry {
  const char* name;
  tt_value value; /* one or more numbers, or else a text */
} tt_entry;
typedef struct tt_host_names {
  /* What the graph calls an input. It is the port's own name unless the port is TT_PORT_NAMED. */
  const char* (*input)(const tt_setup* setup, size_t input);
  /* The entries of a TT_MAP parameter, in the order written. */
  const tt_entry* (*entries)(const tt_setup* setup, size_t parameter, size_t* count);
} tt_host_names;

/* ---- Extensions of a node type ---- */

/* The facts that a node sets on its outputs and takes from its inputs. */
#define TT_NODE_FACTS "tonotope.facts/1"
enum {
  TT_FACT_SETS,
  TT_FACT_NEEDS, /* the host refuses an input without it */
  TT_FACT_READS  /* used if it is there */
};
typedef struct tt_fact_use {
  const char* name;
  const char* about;
  int role;
  size_t port; /* an output if the fact is set, and otherwise an input */
} tt_fact_use;
typedef struct tt_node_facts {
  const tt_fact_use* uses;
  size_t count;
} tt_node_facts;

__attribute__((visibility("default"))) const tt_plugin* tonotope_plugin(void);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
