import { byName } from '../../../core/collections.ts';
import { type Budget, framesOfUse, sameUse, type Use } from '../../../core/summaries/budget.ts';
import { average, gather } from '../../../core/summaries/groups.ts';
import type { Split } from '../../../core/summaries/periods.ts';
import { kindOf } from '../../../core/tracks/subject.ts';
import type { Figure } from '../../../plots/figure.ts';
import { BUDGET_COLORS, budgetFigure } from '../../../plots/time-budget.ts';
import { colorOf, digits, markOf, slotName, type Style } from './style.ts';

export const BARS_PER_PAGE = 40;

/** A bar of a time budget: one subject, or the mean of several. */
export interface Bar {
  label: string;
  members: Budget[];
}

/** Those of which nothing is known would only add empty bars. */
const seenBudgets = (budgets: readonly Budget[]) =>
  budgets.filter(({ parts }) => parts.some(({ kind, seconds }) => kind !== 'unknown' && seconds > 0));

export const subjectBars = (budgets: readonly Budget[], split: Split): Bar[] =>
  seenBudgets(budgets).map((budget) => ({ label: slotName(budget.slot, split.by !== 'recording'), members: [budget] }));

const KIND_NAMES = { animal: 'animals', pair: 'pairs', scene: 'scenes' };

export function meanBars(budgets: readonly Budget[], split: Split): Bar[] {
  const kind = ({ slot }: Budget) => KIND_NAMES[kindOf(slot.subject.subject)];
  return gather(seenBudgets(budgets), ({ group }) => group)
    .sort(([a], [b]) => byName(a.group, b.group))
    .flatMap((own) => gather(own, kind))
    .flatMap((own) => gather(own, ({ slot }) => slot.period))
    .map((members) => {
      const [first] = members;
      const period = split.by === 'recording' ? '' : `, ${first.slot.period}`;
      return { label: `${first.group} ${kind(first)}${period} (n = ${members.length})`, members };
    });
}

export function budgetOf(name: string, bars: readonly Bar[], style: Style): Figure {
  const percentOf = ({ parts }: Budget, use: Use) =>
    (100 * (parts.find((part) => sameUse(part, use))?.seconds ?? 0)) /
    parts.reduce((sum, { seconds }) => sum + seconds, 0);
  const rows = bars.map(({ label, members }) => {
    const uses = gather(
      members.flatMap(({ parts }) => parts),
      (use) => use.kind + use.name,
    );
    const shares = uses.map(([use]) => {
      const { mean } = average(members.map((budget) => percentOf(budget, use)));
      const color = use.kind === 'behavior' ? colorOf(style, use.name) : BUDGET_COLORS[use.kind];
      const frames = () => members.flatMap(({ slot }) => framesOfUse(slot, use));
      const mark = markOf(style, `${use.name}, ${label}`, `${digits.format(mean)}%`, frames);
      return { series: { name: use.name, color }, percent: mean, ...mark };
    });
    return { label, shares };
  });
  return budgetFigure(name, rows);
}
