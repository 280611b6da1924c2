/* Small controllers that keep their state in static variables, as real ones do. Some take numbers from their input file's name. */
#include <stdio.h>
#include <string.h>

static float calls, integral;
static FILE *diary;

/* Each call raises the pitch by a hundredth of a degree, and the torque follows the integral of the speed. */
void DISCON(float *swap, int *fail, char *in, char *out, char *message)
{
    if (swap[0] == 0) diary = fopen(in, "r");
    if (swap[0] < 0) {
        if (diary) fclose(diary);
        fclose(fopen(out, "w"));
        return;
    }

    integral += swap[19] * swap[2];
    swap[44] = calls++ * 1.7453293e-4f;
    swap[46] = 1e4f + integral;
    swap[47] = 0.01f;
    swap[35] = swap[1] > 0.5f;
    swap[119] += 1;

    /* It logs a channel, whose name goes where the run's name came in. */
    swap[64] = 1;
    strcpy(out, "Demand:A;");
}

/* Reports a record as the first aerofoil command, and then spoils it. */
void ECHO(float *swap, int *fail, char *in, char *out, char *message)
{
    int record;
    sscanf(strrchr(in, '/') + 1, "%d", &record);
    swap[119] = swap[record - 1];
    swap[record - 1] = 1.25f;
}

/* Sets records, given as record_value+record_value. */
void SET(float *swap, int *fail, char *in, char *out, char *message)
{
    int record, length;
    float value;
    for (char *at = strrchr(in, '/'); *at && sscanf(at + 1, "%d_%f%n", &record, &value, &length) == 2; at += 1 + length)
        swap[record - 1] = value;
}

void FAILING(float *swap, int *fail, char *in, char *out, char *message)
{
    *fail = swap[1] > 0.995f ? -1 : swap[0] == 0;
    strcpy(message, *fail < 0 ? "overspeed\n  trip" : "starting");
}

void LINKED(float *swap, float *all, float *own, float *to, int *fail, char *in, char *out, char *message)
{
    swap[46] = all[0] + own[0];
    to[0] += 1;
}
