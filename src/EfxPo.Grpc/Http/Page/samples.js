// Made-up tables, as the fields of the form.

/** @type {Record<string, Record<string, string>>} */
export const SAMPLES = {
  // What each heir would pay for one.
  'An estate': {
    table: `Heir, Ring, Painting, Chair, Clock
Anna, 400,  250,      60,    300
Ben,  150,  600,      80,    200
Cara, 300,  450,      40,    500
Dev,  200,  300,      120,   no`,
    supply: '3,3,6,1',
  },
  // How much each minds one such shift, in each of four weeks.
  'A rota': {
    table: `Nurse, Night, Weekend, Late, FTE
Amara, 5,     3,       3,    1
Ben,   3,     3,       2,    1
Chen,  3,     5,       3,    1
Dana,  4,     4,       3,    0.5
Eli,   4,     3,       3,    0.8
Farah, no,    4,       4,    1`,
    supply: '5,6,5',
    chores: 'yes',
    weightColumn: 'FTE',
    cap: '4',
    rounds: '4',
  },
  // The jobs an hour that each team runs on one GPU.
  'Three GPU models': {
    table: `Team,     A100, H100, L4, Quota
Vision,   2,    5,    1,  3
Speech,   2,    4.5,  1,  2
Search,   1.5,  2.5,  1,  2
Ads,      2,    4,    1,  1
Research, 2.2,  6,    1,  1`,
    supply: '24,16,20',
    weightColumn: 'Quota',
  },
};
