// The score of the 2025 MABe challenge: frame F-scores, averaged over each lab's actions and then over the labs.
import { groupBy } from '../collections.ts';
import { InputError } from '../errors.ts';
import { type Table, tableOf } from '../table.ts';
import { type Interval, subtract, totalFrames, union } from '../tracks/interval.ts';

/** Who does what to whom, as the challenge spells it: "mouse1", "mouse2" or "self", "sniff". */
export interface Triple {
  agent: string;
  target: string;
  action: string;
}

export interface ActionBout extends Triple, Interval {
  video: string;
}

export interface Solution {
  /** The whitelist has the triples that were labeled in the video. Only those are scored. */
  videos: ReadonlyMap<string, { lab: string; whitelist: readonly Triple[] }>;
  bouts: readonly ActionBout[];
}

export interface ActionScore {
  action: string;
  tp: number;
  fn: number;
  fp: number;
  f: number;
}

export interface SubmissionScore {
  score: number;
  labs: { lab: string; score: number; actions: ActionScore[] }[];
  /** How many rows of the submission did not count. */
  dropped: { unknownVideo: number; notWhitelisted: number };
}

export const tripleText = ({ agent, target, action }: Triple) => `${agent},${target},${action}`;

const pairKey = ({ video, agent, target }: ActionBout) => JSON.stringify([video, agent, target]);
const tripleKey = (bout: ActionBout) => pairKey(bout) + bout.action;
const framesOf = (bouts: ActionBout[] = []) => union(bouts.filter(({ start, end }) => end > start));
const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

function refuseClashes(bouts: readonly ActionBout[]): void {
  for (const own of groupBy(bouts, pairKey).values()) {
    let longest: ActionBout | undefined;
    for (const bout of own.filter(({ start, end }) => end > start).sort((a, b) => a.start - b.start)) {
      if (longest && bout.start < longest.end && bout.action !== longest.action)
        throw new InputError(
          `in video ${bout.video}, ${bout.agent} → ${bout.target} has both "${longest.action}" and "${bout.action}" ` +
            `at frame ${bout.start}. A pair may have only one action in a frame.`,
        );
      if (!longest || bout.end > longest.end) longest = bout;
    }
  }
}

function scoreAction(action: string, truth: ActionBout[], predicted: ActionBout[], beta: number): ActionScore {
  const [labels, answers] = [groupBy(truth, tripleKey), groupBy(predicted, tripleKey)];
  let [tp, fn, fp] = [0, 0, 0];
  for (const key of new Set([...labels.keys(), ...answers.keys()])) {
    const [labeled, answered] = [framesOf(labels.get(key)), framesOf(answers.get(key))];
    const missed = totalFrames(subtract(labeled, answered));
    tp += totalFrames(labeled) - missed;
    fn += missed;
    fp += totalFrames(subtract(answered, labeled));
  }
  const weight = beta * beta;
  return { action, tp, fn, fp, f: ((1 + weight) * tp) / ((1 + weight) * tp + weight * fn + fp) || 0 };
}

/** An action that is predicted in a lab but never happens there scores 0, and counts in that lab's mean. */
export function scoreSubmission(solution: Solution, submission: readonly ActionBout[], beta = 1): SubmissionScore {
  const allowed = new Map([...solution.videos].map(([video, own]) => [video, new Set(own.whitelist.map(tripleText))]));
  const known = submission.filter(({ video }) => allowed.has(video));
  const counted = known.filter((bout) => allowed.get(bout.video)?.has(tripleText(bout)));
  refuseClashes(counted);

  const labOf = ({ video }: ActionBout) => solution.videos.get(video)?.lab ?? '';
  const [truthByLab, predictedByLab] = [groupBy(solution.bouts, labOf), groupBy(counted, labOf)];
  const labs = [...truthByLab.keys()].sort().map((lab) => {
    const [truth, predicted] = [truthByLab, predictedByLab].map((all) =>
      groupBy(all.get(lab) ?? [], (own) => own.action),
    );
    const actions = [...new Set([...truth.keys(), ...predicted.keys()])]
      .sort()
      .map((action) => scoreAction(action, truth.get(action) ?? [], predicted.get(action) ?? [], beta));
    return { lab, score: mean(actions.map(({ f }) => f)), actions };
  });
  const dropped = { unknownVideo: submission.length - known.length, notWhitelisted: known.length - counted.length };
  return { score: mean(labs.map(({ score }) => score)), labs, dropped };
}

export function scoreTable({ labs }: SubmissionScore): Table {
  const rows = labs.flatMap(({ lab, score, actions }) => actions.map((own) => ({ ...own, lab, score })));
  return tableOf('Scores', rows, [
    ['lab_id', ({ lab }) => lab],
    ['action', ({ action }) => action],
    ['tp', ({ tp }) => tp],
    ['fn', ({ fn }) => fn],
    ['fp', ({ fp }) => fp],
    ['f', ({ f }) => f],
    ['lab_score', ({ score }) => score],
  ]);
}
