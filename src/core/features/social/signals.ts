import type { Body, Points } from './body.ts';
import { angleOf, cos, EPSILON, norm, type Rows, type Series, sin } from './rows.ts';

type Get = (name: string) => Series;

/** An agent and its target along some rows. `get` gives any signal by name. */
export interface Encounter {
  rows: Rows;
  agent: Body;
  target: Body;
  get: Get;
  /** The last frame up to this one in which the two were in contact, or NaN. */
  lastContact: (frame: number) => number;
}

export interface Signal {
  text: string;
  needsTarget: boolean;
  compute: (encounter: Encounter) => Series;
}

const both = (a: Series, b: Series, value: (a: number, b: number) => number) => a.map((own, i) => value(own, b[i]));

export function lengthOf({ x, y }: Points): Series {
  const lengths = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) lengths[i] = norm(x[i], y[i]);
  return lengths;
}

function directionOf({ x, y }: Points): Series {
  const angles = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) angles[i] = angleOf(x[i], y[i]);
  return angles;
}

function curvature({ rows, center, unit }: Body): Series {
  const [dx, dy] = [rows.change(center.x), rows.change(center.y)];
  const [ex, ey] = [rows.change(dx), rows.change(dy)];
  return rows.each((i) => {
    const step = norm(dx[i], dy[i]);
    return (unit[i] * Math.abs(dx[i] * ey[i] - dy[i] * ex[i])) / Math.max(step * step * step, EPSILON);
  });
}

const sidewaysRatio = (own: Get) =>
  both(own('v_lateral'), own('v_forward'), (across, along) => Math.abs(across) / Math.max(Math.abs(along), EPSILON));

const consistency = (rows: Rows, x: Series) => both(rows.mean(x), rows.spread(x), (mean, sd) => mean / (sd + EPSILON));

const OWN: Record<string, [text: string, compute: (body: Body, own: Get) => Series]> = {
  v_forward: ['forward speed', (body) => body.velocity.x],
  v_lateral: ['sideways speed', (body) => body.velocity.y],
  a_forward: ['forward acceleration', ({ rows }, own) => rows.rate(own('v_forward'))],
  a_lateral: ['sideways acceleration', ({ rows }, own) => rows.rate(own('v_lateral'))],
  speed_total: ['speed', (_, own) => lengthOf({ x: own('v_forward'), y: own('v_lateral') })],
  turn_agent: ['rate of turning', ({ rows, heading }) => rows.turning(directionOf(heading))],
  curvature: ['curvature of the path', curvature],
  turn_smoothness: ['variation in turning', ({ rows }, own) => rows.whereSteady(rows.spread(own('turn_agent')))],
  forward_consistency: [
    'steadiness of forward speed',
    ({ rows }, own) => rows.whereSteady(consistency(rows, own('v_forward'))),
  ],
  lat_ratio_med: ['sideways over forward speed', ({ rows }, own) => rows.whereSteady(rows.mean(sidewaysRatio(own)))],
  speed_med: ['mean speed', ({ rows }, own) => rows.whereSteady(rows.mean(own('speed_total')))],
  mouse_body_len: ['body length', (body) => body.length],
  ear_gap: ['distance between the ears', (body) => body.earGap],
};

const PLACE = ['long', 'lat'];
const OWN_VELOCITY = ['ag_v_forward', 'ag_v_lateral'];
const RELATIVE_VELOCITY = ['v_long', 'v_lat'];

const floored = (a: number, b: number) => Math.max(a, EPSILON) * Math.max(b, EPSILON);

function cosine(first: string[], second: string[], divisor = floored) {
  return ({ rows, get }: Encounter) => {
    const [ax, ay, bx, by] = [...first, ...second].map(get);
    return rows.each((i) => (ax[i] * bx[i] + ay[i] * by[i]) / divisor(norm(ax[i], ay[i]), norm(bx[i], by[i])));
  };
}

const rateOf = (name: string) => (encounter: Encounter) => encounter.rows.rate(encounter.get(name));

const headingGap = ({ agent, target }: Encounter) =>
  both(directionOf(target.heading), directionOf(agent.heading), (a, b) => a - b);

function approachShare({ rows, get }: Encounter): Series {
  const closing = both(get('dr_center'), get('cos_theta'), (retreat, ahead) => +(retreat < 0 && ahead > 0));
  return rows.windowMean(closing, 2 * rows.lag - 1, 0);
}

const PAIR: Record<string, [text: string, compute: Signal['compute']]> = {
  r_center: ['Distance to the target', ({ get }) => lengthOf({ x: get('long'), y: get('lat') })],
  r_head: ["Distance to the target's head", ({ agent, target }) => lengthOf(agent.sees(target.upper))],
  theta_center: ['Bearing of the target', ({ get }) => directionOf({ x: get('long'), y: get('lat') })],
  theta_head: ["Bearing of the target's head", ({ agent, target }) => directionOf(agent.sees(target.upper))],
  cos_dpsi: ['Cosine between the two headings', (encounter) => headingGap(encounter).map(cos)],
  sin_dpsi: ['Sine between the two headings', (encounter) => headingGap(encounter).map(sin)],
  long: ['How far ahead the target is', ({ agent, target }) => agent.sees(target.center).x],
  lat: ['How far aside the target is', ({ agent, target }) => agent.sees(target.center).y],
  v_long: ["Target's relative forward speed", rateOf('long')],
  v_lat: ["Target's relative sideways speed", rateOf('lat')],
  dr_center: ['Speed away from the target', rateOf('r_center')],
  d2r_center: ['Acceleration away from the target', rateOf('dr_center')],
  dtheta_center: ["Rate of the target's bearing", ({ rows, get }) => rows.turning(get('theta_center'))],
  d2dtheta_center: ["Acceleration of the target's bearing", rateOf('dtheta_center')],
  align_agent_los: ['How directly the agent moves at the target', cosine(PLACE, OWN_VELOCITY)],
  align_target_los: ['How directly the target draws away', cosine(PLACE, RELATIVE_VELOCITY)],
  motion_parallel: [
    "Cosine between the agent's and the relative velocity",
    cosine(OWN_VELOCITY, RELATIVE_VELOCITY, (a, b) => a * b + EPSILON),
  ],
  frac_approach_tau: ['Recent share of time spent closing in', approachShare],
  t_since_contact: [
    'Time since the last contact',
    ({ rows, lastContact }) => rows.each((i) => (rows.frames[i] - lastContact(rows.frames[i])) / rows.fps),
  ],
  a_long: ["Target's relative forward acceleration", rateOf('v_long')],
  a_lat: ["Target's relative sideways acceleration", rateOf('v_lat')],
  turn_toward: [
    'Turning toward the target',
    ({ get }) => both(get('theta_center'), get('dtheta_center'), (bearing, rate) => -Math.sign(bearing) * rate),
  ],
  head_approach: ["Speed away from the target's head", rateOf('r_head')],
  cos_theta: ["Cosine of the target's bearing", ({ get }) => get('theta_center').map(cos)],
  sin_theta: ["Sine of the target's bearing", ({ get }) => get('theta_center').map(sin)],
};

const ownSignals = (prefix: string, role: 'agent' | 'target', whose: string) =>
  Object.entries(OWN).map(([name, [text, compute]]): [string, Signal] => [
    prefix + name,
    {
      text: `${whose} ${text}`,
      needsTarget: role === 'target',
      compute: (encounter) => compute(encounter[role], (other) => encounter.get(prefix + other)),
    },
  ]);

/** Under the names that they have in the 12th-place solution of the 2025 MABe challenge. */
export const SIGNALS: ReadonlyMap<string, Signal> = new Map([
  ...ownSignals('ag_', 'agent', "Agent's"),
  ...ownSignals('tg_', 'target', "Target's"),
  ...Object.entries(PAIR).map(([name, [text, compute]]) => [name, { text, needsTarget: true, compute }] as const),
]);

export const SIGNAL_NAMES = [...SIGNALS.keys()];
