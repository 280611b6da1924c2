/* Commands each turbine with its number times the time, and all with a static sum of the updates and the first measurement.
   The procedure that IN names does what DO says, in the updates from t = 4 s on. */
#include <stdlib.h>
#include <string.h>

#ifndef IN
#define IN ""
#define DO
#endif
#define PERHAPS if (strcmp(__func__, IN) == 0) { DO; }

static float sum;

void sc_init(int *n, int *global_inputs, int *inputs, int *gp, int *tp, int *gs, int *ts, int *go, int *to, int *status, char *text)
{
    *global_inputs = *gp = *tp = *ts = 0, *inputs = *gs = *go = 1, *to = 2;
    *status = 1, strcpy(text, "good morning");
    PERHAPS
}

void sc_getInitData() {}

void sc_updateStates(double *t, int *n, int *ngp, float *gp, int *ntp, float *tp, int *ngi, float *gi, int *ni, float *in,
                     int *ngs, float *gs, int *nts, float *ts, int *status, char *text)
{
    gs[0] += 1;
    sum += in[0];
    if (*t >= 4) PERHAPS
}

void sc_calcOutputs(double *t, int *n, int *ngp, float *gp, int *ntp, float *tp, int *ngi, float *gi, int *ni, float *in,
                    int *ngs, float *gs, int *nts, float *ts, int *ngo, float *go, int *nto, float *to, int *status, char *text)
{
    go[0] = gs[0] + sum;
    for (int i = 0; i < *n; i++) to[2 * i + 1] = (i + 1) * *t;
}

#ifndef NO_END
void sc_end(int *status, char *text)
{
    PERHAPS
}
#endif
