/* A controller with Bladed's interface for the generic turbine: a torque law, PI pitch control, and a yaw drive that seeks the wind. */
#include <math.h>

/* Records of the swap array, counted from 0. */
enum { STATUS = 0, STEP = 2, PITCH = 3, SPEED = 19, YAW_ERROR = 23, CONTACTOR = 34, PITCH_DEMAND = 44, TORQUE_DEMAND = 46, YAW_RATE = 47 };

/* On the fast shaft: rad/s, N m, N m s^2/rad^2. */
static const double rated_speed = 125.66, rated_torque = 41883, torque_gain = 2.116;

/* s, 1 and 1/s; and the time constant of the speed's filter (s). */
static const double proportional_gain = 0.008, integral_gain = 0.003, yaw_gain = 0.03, filter_time = 0.5;

static double speed, integral;

void DISCON(float *swap, int *fail, char *input, char *output, char *message)
{
    if (swap[STATUS] == 0) {
        speed = swap[SPEED];
        integral = swap[PITCH];
    }

    speed += (swap[SPEED] - speed) * swap[STEP] / filter_time;
    integral = fmax(0, integral + integral_gain * (speed - rated_speed) * swap[STEP]);
    swap[PITCH_DEMAND] = fmax(0, integral + proportional_gain * (speed - rated_speed));
    swap[TORQUE_DEMAND] = fmin(rated_torque, torque_gain * speed * speed);
    swap[YAW_RATE] = yaw_gain * swap[YAW_ERROR];
    swap[CONTACTOR] = 1;
    *fail = 0;
}
