#include "command.h"

#include "search/method.h"
#include "space/target.h"

#define AT(member) .offset = offsetof(request, member), .size = sizeof(((request *)0)->member)
#define FLAG(name, member, text)                                                                   \
    { name, OPTION_FLAG, AT(member), .help = (text) }
#define VALUE(name, kind, member, word, text)                                                      \
    { name, OPTION_##kind, AT(member), word, .help = (text) }
#define NUMBER(name, member, word, text, ...)                                                      \
    { name, OPTION_INTEGER, AT(member), word, text, .least = __VA_ARGS__ }
#define TIME(text) VALUE("--time", TIME, settings.seconds, "TIME", text)
#define SIZE(text) NUMBER("-M", settings.target, "SIZE", text, 1, INT64_MAX)
#define STORE(text) VALUE("--store", TEXT, settings.store, "DIR", text)
#define SEED(text)                                                                                 \
    NUMBER("--seed", settings.seed, "N", text, 0, INT64_MAX, offsetof(request, seeded))
#define LAYOUT                                                                                     \
    FLAG("--header", settings.header, "the file's first line is a header"),                        \
        VALUE("--index-column", CHOICE, settings.index_column, "yes|no",                           \
              "whether the file's first column numbers the rows"),                                 \
        VALUE("--words-in", CHOICE, settings.words_in, "rows|columns",                             \
              "how the file's words stand")
#define TIMES(text) NUMBER("--times", settings.times, "N", text, 1, HC_MAX_DEMAND)
#define CHOICE_OF(method) "|" #method

enum { MOST_THREADS = 1024, LONGEST = 100000, MOST_HOLES = 1000000 };

static const option common[] = {
    FLAG("--json", json, "print one JSON object a line"),
    NUMBER("--threads", settings.threads, "N", "threads to use (default: all cores)", 1,
           MOST_THREADS),
    VALUE("--memory", BYTES, settings.memory, "SIZE",
          "memory to use, such as 8G (default: 85% of it)"),
    VALUE("--vector", CHOICE, settings.vector, "portable|avx2|avx512",
          "vector path (default: the widest)"),
    VALUE("--set", TEXT, set, "NAME=VALUE", "change a constant of tuning.tsv; may be repeated"),
    FLAG("--quiet", quiet, "show no progress"),
    FLAG("--help", help, "show this help"),
    FLAG("--version", version, "show the version and the vector path"),
    {0}};

static const option cell[] = {
    VALUE("-q", TEXT, q, "Q", "alphabet size, 2 to 36, or a mixed space such as 3^4,2^5"),
    NUMBER("-n", query.n, "N", "length of a word", 1, LONGEST),
    NUMBER("-R", query.R, "R", "covering radius", 0, LONGEST),
    {0}};

static const option input[] = {
    VALUE("--input-format", CHOICE, settings.input_format,
          "words|symbols|pool|signs|hex|integers|padded",
          "how the file spells its words (default: found from it)"),
    LAYOUT,
    VALUE("--codes", CHOICE, settings.codes, "one|each",
          "whether the parts of the file are one code, or a code each"),
    FLAG("--one-based", settings.one_based, "the file's symbols start at 1"),
    FLAG("--complements", settings.complements, "add the complement of each binary word"),
    FLAG("--generator", settings.generator, "the file is a generator matrix over GF(q)"),
    FLAG("--parity-check", settings.parity_check, "the file is a parity-check matrix over GF(q)"),
    FLAG("--ring", settings.ring, "the matrix is over the integers mod q"),
    {0}};

static const option output[] = {
    VALUE("-o", TEXT, settings.output, "FILE", "where to save; - is standard output"),
    FLAG("--force", settings.force, "overwrite the output whatever it holds"),
    {0}};

static const option search[] = {
    TIMES("every word must be covered by N distinct codewords"),
    NUMBER("-M", settings.target, "SIZE", "stop at this size (default: descend until time is up)",
           1, HC_MAX_CODE_SIZE),
    TIME("such as 90s, 10m or 2h (default: 60s, if nothing else limits)"),
    NUMBER("--iterations", settings.iterations, "N", "stop after N iterations", 1, INT64_MAX / 2),
    NUMBER("--turns", settings.turns, "N", "stop after N turns of each worker, to replay a result",
           1, INT64_MAX),
    SEED("seed of the random numbers (default: a new one)"),
    VALUE("--method", CHOICE, settings.method, "auto" HC_METHODS(CHOICE_OF),
          "search method (default: auto)"),
    VALUE("--from", TEXT, settings.input, "FILE", "start from these words"),
    FLAG("--fresh", settings.fresh, "start from no stored code or construction"),
    STORE("build the start from the codes in this folder too"),
    VALUE("--group", TEXT, settings.group, "FILE",
          "search codes with this group: a file of cycles, or the cycles themselves"),
    VALUE("--device", TEXT, settings.device, "NAME", "OpenCL device for rebuild and greedy"),
    {0}};

static const option construct[] = {STORE("draw on the codes in this folder too"),
                                   TIME("give up after this long, such as 90s or 10m"),
                                   {0}};

static const option verify[] = {
    TIMES("every word must be covered by N distinct codewords"),
    SIZE("require exactly this many distinct words"),
    VALUE("--method", CHOICE, settings.method, "auto|balls|split|distance|dilation|syndromes|all",
          "how to verify (default: auto)"),
    NUMBER("--uncovered", settings.most_holes, "N", "list up to N uncovered words", 0, MOST_HOLES,
           offsetof(request, settings.list_holes)),
    {0}};

static const option prove[] = {
    VALUE("--method", CHOICE, settings.prove_method, "sdp|counting|best",
          "kind of bound (default: sdp)"),
    FLAG("--plain", settings.plain, "sphere covering alone: no rounded inequality, no size cap"),
    TIME("stop then, and keep the best so far (default: no limit)"),
    VALUE("--sdpa", TEXT, settings.sdpa, "FILE",
          "also export the program, in SDPA's sparse format"),
    {0}};

static const option check[] = {
    FLAG("--lean", settings.lean, "print a Lean file that proves one counting certificate's bound"),
    {0}};

static const option table[] = {
    FLAG("--published", settings.published, "leave out hamcover's records and the store"),
    FLAG("--explain", settings.explain, "show how each bound is derived, as a tree"),
    FLAG("--summary", settings.summary, "only count the cells, the codes in hand and the records"),
    STORE("count the codes and certificates in this folder"),
    FLAG("--verify", settings.verify_store, "verify the whole store, or the shipped records, anew"),
    VALUE("--format", CHOICE, settings.format, "text|csv|latex|html",
          "how to print (default: text)"),
    {0}};

static const option campaign[] = {
    STORE("the folder for codes, certificates and the journal"),
    VALUE("--cells", TEXT, settings.cells, "CELLS",
          "such as 'K6(8,4) K7(9,4)' or 'q=6-10,n<=8', or a file of them (default: all)"),
    VALUE("--method", CHOICE, settings.method, "auto" HC_METHODS(CHOICE_OF),
          "of every search (default: auto)"),
    VALUE("--side", CHOICE, settings.side, "upper|lower|both", "which bounds (default: both)"),
    TIME("such as 90s, 10m or 2h (default: 10m)"),
    SEED("from which the seeds of the jobs come (default: 0)"),
    {0}};

static const option export[] = {
    TIMES("every word must be covered by N distinct codewords"),
    VALUE("--format", CHOICE, settings.format, "lp|cnf|gap|sage",
          "lp or cnf for the problem (default: lp, or by the name of -o); gap or sage for a code"),
    VALUE("--from", TEXT, settings.input, "FILE", "the code to write for GAP or Sage"),
    SIZE("allow at most this many words; cnf needs it"),
    VALUE("--group", TEXT, settings.group, "FILE", "only codes with this group, in cycle notation"),
    FLAG("--break-symmetry", settings.break_symmetry,
         "rule out some codes that are images of others"),
    VALUE("--solution", TEXT, settings.input, "FILE",
          "read a solver's solution back, verify it and save the code"),
    {0}};

static const option pool[] = {
    NUMBER("--misses", query.R, "N", "how many matches the best ticket may get wrong", 0, LONGEST),
    TIMES("so many tickets must be that near"),
    VALUE("--signs", TEXT, settings.signs, "SIGNS",
          "two to four, such as 102 or 012M (default: 1X2)"),
    VALUE("--where", TEXT, where, "CONDITIONS",
          "such as 'X=3-6; 2<=1 in 1-4; run<=3; misses<=4 from 1X21'; may be repeated"),
    VALUE("--outcomes", TEXT, settings.outcomes, "FILE", "cover only the outcomes in this file"),
    VALUE("--odds", TEXT, settings.odds, "FILE", "decimal odds or percentages, a match a row"),
    VALUE("--budget", TEXT, settings.budget, "N",
          "the N tickets with the best chance; or money, such as 200kr"),
    VALUE("--price", TEXT, settings.price, "AMOUNT", "of one ticket"),
    VALUE("--result", TEXT, settings.result, "ROW", "score the tickets against this result"),
    VALUE("--method", CHOICE, settings.method, "auto|greedy",
          "greedy makes tickets without a search (default: auto)"),
    VALUE("--game", TEXT, settings.game, "NAME",
          "the title line of svenskaspel (default: Stryktipset)"),
    VALUE("--check", TEXT, settings.input, "FILE", "say what the tickets in this file guarantee"),
    LAYOUT,
    VALUE("--format", CHOICE, settings.format, "text|csv|svenskaspel",
          "of the tickets (default: text, or by the name of -o)"),
    SIZE("stop searching at this many tickets"),
    TIME("how long to search for fewer tickets (default: 3s)"),
    SEED("seed of the random numbers (default: 1)"),
    {0}};

#define CELL                                                                                       \
    { "The cell, which may also be written 'K6(8,4)'", cell }
#define INPUT                                                                                      \
    { "Reading", input }
#define OUTPUT                                                                                     \
    { "Saving", output }
#define COMMON                                                                                     \
    { "Every command", common }

const command commands[] = {
    {"search",
     "Find a small covering code.",
     "search 'K6(8,4)' --time 1m",
     hc_search_code,
     OPERANDS_NONE,
     true,
     {CELL, {"Searching", search}, INPUT, OUTPUT, COMMON}},
    {"construct",
     "Build the smallest code that needs no search.",
     "construct 'K9(7,2)'",
     hc_construct_code,
     OPERANDS_NONE,
     true,
     {CELL, {"Constructing", construct}, OUTPUT, COMMON}},
    {"verify",
     "Check that codes cover, and find their covering radius.",
     "verify K6_8_4_M166.txt",
     hc_verify_file,
     OPERANDS_FILES,
     false,
     {CELL, {"Verifying", verify}, INPUT, COMMON}},
    {"inspect",
     "Show a code's distances, symmetries and redundant words.",
     "inspect K6_8_4_M144.txt",
     hc_inspect_file,
     OPERANDS_FILES,
     false,
     {CELL, INPUT, COMMON}},
    {"prove",
     "Prove a lower bound, and save its exact certificate.",
     "prove 'K13(6,2)' --method best",
     hc_prove_bound,
     OPERANDS_NONE,
     true,
     {CELL, {"Proving", prove}, OUTPUT, COMMON}},
    {"check",
     "Check certificates of lower bounds, in exact arithmetic.",
     "check K13_6_2_L2302.json",
     hc_check_file,
     OPERANDS_FILES,
     false,
     {{"Checking", check}, COMMON}},
    {"table",
     "Show the best known bounds, and who showed them.",
     "table 'K17(7,2)' --explain",
     hc_look_up_bounds,
     OPERANDS_NONE,
     false,
     {CELL, {"Listing", table}, COMMON}},
    {"campaign",
     "Improve bounds across many cells, on threads or under MPI.",
     "campaign --store results --cells q=6-8,n=6-8 --time 1h",
     run_campaign_on_ranks,
     OPERANDS_NONE,
     false,
     {{"The campaign", campaign}, COMMON}},
    {"export",
     "Write a cell for a solver and read its answer, or a code for GAP or Sage.",
     "export 'K3(4,1)' -M 9 -o K3_4_1.cnf",
     hc_export_problem,
     OPERANDS_NONE,
     true,
     {CELL, {"The problem", export}, INPUT, OUTPUT, COMMON}},
    {"pool",
     "Make or check the tickets of a football pool.",
     "pool 1X2 1X2 1X2 1X 1 X2 12 --misses 1",
     hc_pool_tickets,
     OPERANDS_PICKS,
     false,
     {{"The tickets", pool}, OUTPUT, COMMON}},
    {0}};
