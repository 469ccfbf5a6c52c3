// Made-up tables, as the fields of the form.

/** @type {Record<string, Record<string, string>>} */
export const SAMPLES = {
  // The jobs an hour that each team runs on an older and a newer kind of GPU.
  'GPUs': {
    table: `Team\tOld GPU\tNew GPU
Speech\t4\t13
Search\t6.5\t9
Vision\t2\t11
Billing\t8\t8.4
Maps\t5\t12
Robotics\t1.5\t10.5
Forecasts\t7\t12.6
Translation\t3\t13.5`,
    first: '22',
    second: '9',
  },
  'GPU quota': {
    table: `Team,     A100, H100, Quota, Cap
Speech,   4,    13,   3,
Search,   6.5,  9,    2,     8
Vision,   2,    11,   2,
Billing,  8,    8.4,  1,     2
Maps,     5,    12,   1,
Robotics, 1.5,  10.5, 0.5,   4`,
    first: '24',
    second: '12',
    weightColumn: 'Quota',
    capColumn: 'Cap',
  },
  // How much each minds one such shift.
  'A rota of chores': {
    table: `Nurse\tNight\tWeekend
Amara\t5\t2
Ben\t3\t3
Chen\t2\t6
Dana\t4\t5
Eli\t3\t3
Farah\t1\t4`,
    first: '14',
    second: '9',
    chores: 'yes',
  },
};
