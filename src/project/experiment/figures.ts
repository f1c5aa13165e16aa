import { sumMatrices } from '../../core/flow/transitions.ts';
import { fileNamePart } from '../../core/words.ts';
import { occupancyFigure } from '../../plots/arena/occupancy.ts';
import { trajectoryFigure } from '../../plots/arena/trajectory.ts';
import type { Figure } from '../../plots/figure.ts';
import { chordFigure } from '../../plots/flow/chord.ts';
import { embeddingFigure } from '../../plots/flow/embedding.ts';
import { flowHistogram } from '../../plots/flow/histogram.ts';
import { groupFigure } from '../../plots/groups/group-figure.ts';
import type { AnimalResult, PlanResult, SummaryResult } from './result.ts';

export const SECTIONS = ['Measures', 'Occupancy', 'Behavior flow', 'Trajectories'] as const;

export interface PlanFigure {
  section: (typeof SECTIONS)[number];
  figure: Figure;
}

type Pick = (place: { recording: string; animal: number }) => void;

function measureFigures({ plan, summaries, groups }: PlanResult, pick?: Pick): Figure[] {
  const { kind = 'superplot', brackets, headroom, seed, together = [] } = plan.figures ?? {};
  const draw = (
    { name, unit, observations, comparisons, componentLabel, definition }: SummaryResult,
    label?: string,
  ) => {
    const marked = brackets === 'none' ? {} : { comparisons, brackets };
    const plot = {
      metric: name,
      kind: definition.plot ?? kind,
      observations,
      groups,
      unit,
      label,
      componentLabel,
      headroom,
      seed,
    };
    return groupFigure({ ...plot, ...marked }, pick);
  };
  const shared = together.map(({ name, summaries: names }) => {
    const members = names.flatMap((own) => summaries.find((summary) => summary.name === own) ?? []);
    const under = <T extends { component?: string }>(summary: SummaryResult, items: T[]) =>
      items.map((item) => ({
        ...item,
        component: [summary.name.replaceAll('_', ' '), item.component].filter(Boolean).join(', '),
      }));
    const observations = members.flatMap((own) => under(own, own.observations));
    const comparisons = members.flatMap((own) => under(own, own.comparisons));
    return draw({ ...members[0], name, observations, comparisons, componentLabel: undefined });
  });
  return [...summaries.map((summary) => draw(summary)), ...shared];
}

/** Each animal weighs the same, and each recording's arena is laid on the others'. */
function occupancyFigures({ animals, groups, unit }: PlanResult): Figure[] {
  const maps = groups.map(({ label }) => {
    const own = animals.flatMap(({ group, whereabouts: { occupancy } }) => {
      const total = occupancy.seconds.reduce((sum, seconds) => sum + seconds, 0);
      return group === label && total > 0 ? { ...occupancy, total } : [];
    });
    const mean = (value: (one: (typeof own)[number]) => number) =>
      own.reduce((sum, one) => sum + value(one), 0) / own.length;
    const percents = Array.from(own.at(0)?.seconds ?? [], (_, i) =>
      mean(({ seconds, total }) => (100 * seconds[i]) / total),
    );
    return { label, own, percents, width: mean(({ width }) => width), height: mean(({ height }) => height) };
  });
  // One resting place should not use up the scale.
  const visited = maps.flatMap(({ percents }) => percents.filter((percent) => percent > 0)).sort((a, b) => a - b);
  const most = Number((visited.at(0.98 * visited.length) ?? 1).toPrecision(2));
  return maps.flatMap(({ label, own, ...map }) => {
    const names = { name: `occupancy_${fileNamePart(label)}`, title: `Occupancy: ${label} (n = ${own.length})` };
    return own.length === 0 ? [] : occupancyFigure({ ...own[0], ...map, ...names, unit, most });
  });
}

function flowFigures({ flow, groups, plan, animals }: PlanResult, pick?: Pick): Figure[] {
  if (!flow) return [];
  const { states, recordings, points } = flow;
  const summed = (label: string) =>
    sumMatrices(recordings.flatMap(({ group, matrix }) => (group === label ? [matrix] : [])));
  const chords =
    plan.flow?.chords === 'recording'
      ? recordings.map(({ handle, matrix }) => ({ title: handle, matrix }))
      : groups.map(({ label }) => ({ title: label, matrix: summed(label) }));
  const open = ({ handle }: { handle: string }) => {
    const found = animals.find((own) => own.handle === handle);
    if (found) pick?.(found);
  };
  return [
    ...flow.comparisons.map(flowHistogram),
    ...chords.map((chord) => chordFigure({ ...chord, states })),
    ...(points.length > 0 ? [embeddingFigure({ points, groups, sequences: plan.flow?.sequences }, pick && open)] : []),
  ];
}

/** `pick` is told which animal's dot or path was clicked. */
export function planFigures(result: PlanResult, pick?: Pick): PlanFigure[] {
  const trajectory = (animal: AnimalResult) => {
    const names = { name: `trajectory_${fileNamePart(animal.handle)}`, title: animal.handle };
    return trajectoryFigure({ ...animal.whereabouts, ...names, unit: result.unit }, pick && (() => pick(animal)));
  };
  const figures = [
    measureFigures(result, pick),
    occupancyFigures(result),
    flowFigures(result, pick),
    result.animals.map(trajectory),
  ];
  return SECTIONS.flatMap((section, i) => figures[i].map((figure) => ({ section, figure })));
}
