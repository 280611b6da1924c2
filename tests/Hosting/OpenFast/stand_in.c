/* A stand-in for OpenFAST's library, built with -DRELEASE=35, 40, 41 or 50. It checks the order and the arguments of its calls, and turns
   a rigid rotor of uniform thrust and torque coefficient. The title of the deck can make it warn, reject it, fail, crash or stop. */
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLADES = 3, NODES = NODES_PER_BLADE, TOWER = TOWER_NODES, WIND_NODES = 2 + BLADES * NODES + TOWER, TEXT = 1025 };
static const double RADIUS = 63, HEIGHT = 90, SPEED = 1, THRUST = 0.75, TORQUE = 0.1, DENSITY = 1.225;

typedef struct { float *values; int length; } Slot;
typedef struct { void *object; Slot node[3], point[3], velocity[3], orientation, force[3], moment[3], chord; } Turbine;
typedef struct { void *object; Slot wind[3], output; } Inflow;
typedef struct { void *object; Slot measurements; } ToSuperController;
typedef struct { void *object; Slot commands, global; } FromSuperController;
_Static_assert(sizeof(Turbine) == 280 && offsetof(Turbine, force) == 168 && sizeof(Inflow) == 72, "the library's layouts");

static enum { FRESH, ALLOCATED, INITIALISED, RUNNING, ENDED } stage;
static Turbine turbine;
static Inflow inflow;
static ToSuperController to_farm;
static FromSuperController from_farm;
static char title[TEXT];
enum { COLUMNS = 7, INPUTS = 51 };
static double time_step, row[COLUMNS];
static int steps, blade_points, tower_points;
static FILE *output;

#define CHECK(condition) if (!(condition)) { fprintf(stderr, "the stand-in expected %s\n", #condition); exit(70); }

static Slot allocate(int length)
{
    Slot slot = {malloc((length + 1) * sizeof(float)), length};
    for (int i = 0; i < length; i++) slot.values[i] = NAN;
    return slot;
}

static void set(Slot *slots, int index, double x, double y, double z)
{
    slots[0].values[index] = x, slots[1].values[index] = y, slots[2].values[index] = z;
}

/* What OpenFAST lumps at a point of a load equal to r: its hat integrals on the mesh of nodes and points, each at the nearest point */
static double lumped_radius(int point)
{
    int fine = (NODES - 1) * (blade_points - 1), previous = 0;
    double sum = 0, unit = RADIUS / fine;
    for (int i = 1; i <= fine; i++) {
        if (i % (NODES - 1) && i % (blade_points - 1)) continue;
        double a = previous * unit, b = i * unit;
        if (lround(previous / (NODES - 1.0)) == point) sum += (b - a) * (2 * a + b) / 6;
        if (lround(i / (NODES - 1.0)) == point) sum += (b - a) * (a + 2 * b) / 6;
        previous = i;
    }
    return sum;
}

static void move_and_load(double wind)
{
    set(turbine.node, 0, -5, 0, HEIGHT);
    for (int i = 0; i < 9; i++) turbine.orientation.values[i] = i % 4 == 0;
    for (int j = 0; j < TOWER && tower_points; j++) set(turbine.node, 1 + BLADES * NODES + j, 0, 0, 87.5 * j / (TOWER - 1));
    for (int b = 0; b < BLADES; b++) {
        double azimuth = SPEED * steps * time_step + 2 * M_PI * b / BLADES, y = -sin(azimuth), z = cos(azimuth);
        for (int j = 0; j < NODES; j++)
            set(turbine.node, 1 + b * NODES + j, -5, RADIUS * j / (NODES - 1) * y, HEIGHT + RADIUS * j / (NODES - 1) * z);
        for (int j = 0; j < blade_points; j++) {
            double r = j * RADIUS / (blade_points - 1);
            double load = M_PI * DENSITY * lumped_radius(j) * wind * wind / BLADES;
            set(turbine.point, 1 + b * blade_points + j, -5, r * y, HEIGHT + r * z);
            set(turbine.force, 1 + b * blade_points + j, THRUST * load, -TORQUE * load * z, TORQUE * load * y);
            set(turbine.moment, 1 + b * blade_points + j, 0, 0, 0);
        }
    }
}

static void read_deck(const char *path)
{
    char line[2 * TEXT];
    bool external = false, absolute = false;
    FILE *deck = fopen(path, "r");
    CHECK(deck && fgets(title, TEXT, deck) && fgets(title, TEXT, deck));
    while (fgets(line, sizeof line, deck)) {
        if (strstr(line, " CompInflow ")) external = atoi(line) == 2;
        if (strstr(line, " EDFile ")) absolute = strncmp(line, "\"/", 2) == 0;
        if (strstr(line, " DT ")) time_step = atof(line);
    }
    fclose(deck);
    CHECK(external && absolute && time_step > 0);
}

static void initialise(int index, double duration, const char *deck, int number, int on_blade, int on_tower, int spacing)
{
    CHECK(stage++ == ALLOCATED && index == 0 && duration > 0 && number == 0 && spacing == 0);
    read_deck(deck);

    /* OpenFAST crashes if a tower without drag has force points, and places no tower that has none. */
    CHECK(on_blade >= 2 && on_blade <= 2 * NODES && (strstr(title, "no tower drag") ? on_tower == 0 : on_tower >= 2));
    tower_points = on_tower;
    char name[TEXT + 4];
    strcpy(strrchr(strcpy(name, deck), '.'), ".out");
    output = fopen(name, "w");
    fprintf(output, "Time\tHubWind  \tTipWind\tTipHeight\tTowerWind\tNacelleWind\tCommand\n"
                    "(s)\t(m/s)    \t(m/s)\t(m)\t(m/s)\t(m/s)\t(-)\n");

    int points = 1 + BLADES * (blade_points = on_blade) + on_tower;
    for (int axis = 0; axis < 3; axis++) {
        turbine.node[axis] = allocate(WIND_NODES), inflow.wind[axis] = allocate(WIND_NODES);
        turbine.point[axis] = allocate(points), turbine.velocity[axis] = allocate(points);
        turbine.force[axis] = allocate(points), turbine.moment[axis] = allocate(points);
    }
    turbine.orientation = allocate(9 * points), turbine.chord = allocate(points);
    move_and_load(0);

    /* As in OpenFAST, the blades take their places only in the first solution. */
    for (int i = 1; i <= BLADES * NODES; i++) turbine.node[0].values[i] -= 1;
    printf("The stand-in is running.\n");
}

static void solve(int *status, char *message)
{
    CHECK(*status == 0);
    float *u = inflow.wind[0].values, command = from_farm.commands.length ? from_farm.commands.values[0] : 0;
    for (int i = 0; i < WIND_NODES; i++) CHECK(isfinite(u[i] + inflow.wind[1].values[i] + inflow.wind[2].values[i]));
    move_and_load(u[0]);
    const double values[COLUMNS] =
        {steps * time_step, u[0], u[NODES], turbine.node[2].values[NODES], u[WIND_NODES - 2], u[WIND_NODES - 1], command};
    for (int i = 0; i < COLUMNS; i++) fprintf(output, "%g%c", row[i] = values[i], i + 1 < COLUMNS ? '\t' : '\n');
    if (to_farm.measurements.length) to_farm.measurements.values[0] = u[0];
    if (steps == 5 && strstr(title, "fail")) *status = 4, strcpy(message, "Tower strike.");
    if (steps == 5 && strstr(title, "stop")) puts("Aborting OpenFAST."), exit(3);
    if (steps == 5 && strstr(title, "crash")) *(volatile int *)NULL = 1;
}

void FAST_AllocateTurbines(int *count, int *status, char *message)
{
    CHECK(stage++ == FRESH && *count == 1);
    *status = 0, memset(message, 0, TEXT);
}

#if RELEASE == 35
#define START FAST_OpFM_Solution0
#define STEP FAST_OpFM_Step
void FAST_OpFM_Init(
    int *index, double *duration, char *deck, int *number, int *globals, int *commands, int *measurements, float *first_globals,
    float *first_commands, int *on_blade, int *on_tower, float *position, int *abort_level, double *step, int *blades, int *nodes,
    int *spacing, Turbine *turbine_out, Inflow *inflow_out, ToSuperController *to, FromSuperController *from, int *status, char *message)
{
    /* OpenFAST never fills the slot of the global commands, so there is no way to give it any. */
    CHECK(*globals == 0 && first_globals && first_commands && position[2] == 0 && !to->measurements.values && !from->global.values);
    initialise(*index, *duration, deck, *number, *on_blade, *on_tower, *spacing);
    to_farm.measurements = allocate(*measurements), from_farm.commands = allocate(*commands);
    *turbine_out = turbine, *inflow_out = inflow, *to = to_farm, *from = from_farm;
    *abort_level = 4, *step = time_step, *blades = BLADES, *nodes = NODES;
    *status = strstr(title, "warn") ? 2 : 0, strcpy(message, "An odd\n   channel.");
}
#else
#define START FAST_CFD_Solution0
#define STEP FAST_CFD_Step
void __fast_data_MOD_setexternalinflow_pointers(int *number, Turbine *turbine_out, Inflow *inflow_out)
{
    CHECK(*number == 1);
    *turbine_out = turbine, *inflow_out = inflow;
}

void FAST_ExtInfw_Init(
    int *index, double *duration, char *deck, int *number, char *root, int *on_blade, int *on_tower, float *position, int *abort_level,
    double *driver_step, double *step, int *inflow_type, int *blades, int *nodes, int *tower_nodes, int *spacing, Turbine *turbine_out,
    Inflow *inflow_out, int *status, char *message)
{
    CHECK(RELEASE != 40 && *driver_step == -1 && position[2] == 0);
    initialise(*index, *duration, deck, *number, *on_blade, *on_tower, *spacing);
    if (strstr(title, "warn") || strstr(title, "reject")) {
        *abort_level = 4, *status = strstr(title, "warn") ? 2 : 4, strcpy(message, "An odd\n   channel.");
        return;
    }
    *turbine_out = turbine, *inflow_out = inflow, memset(root, 0, TEXT);
    *step = time_step, *inflow_type = 2, *blades = BLADES, *nodes = NODES, *tower_nodes = TOWER, *status = 0;
}
#endif

#if RELEASE <= 40
void __sc_dataex_MOD_sc_dx_init(void) {}
#elif RELEASE < 50
void __fast_linear_MOD_init_lin(void) {}
#else
void __fast_funcs_MOD_fast_calcoutput(void) {}
#endif

void START(int *index, int *status, char *message)
{
    CHECK(stage++ == INITIALISED && *index == 0);
    solve(status, message);
}

void STEP(int *index, int *status, char *message)
{
    CHECK(stage == RUNNING && *index == 0);
    steps++;
    solve(status, message);
}

void FAST_Start(int *index, int *input_count, int *count, double *inputs, double *values, int *status, char *message)
{
    CHECK(*count == COLUMNS);
    START(index, status, message);
    memcpy(values, row, sizeof row);
}

void FAST_Update(int *index, int *input_count, int *count, double *inputs, double *values, bool *ends, int *status, char *message)
{
    if (*count != COLUMNS || *input_count != INPUTS) {
        *status = 4, sprintf(message, "FAST_Update:size of %sAry is invalid.", *count != COLUMNS ? "Output" : "Input");
        return;
    }
    STEP(index, status, message);
    memcpy(values, row, sizeof row);
}

void FAST_End(int *index, bool *stop_process)
{
    CHECK((stage == INITIALISED || stage == RUNNING) && *index == 0 && !*stop_process);
    stage = ENDED;
    fclose(output);
}

void FAST_DeallocateTurbines(int *status, char *message)
{
    CHECK(stage == ENDED || strstr(title, "reject"));
    *status = 0, memset(message, 0, TEXT);
    printf("The stand-in has ended after %d steps.\n", steps);
}
