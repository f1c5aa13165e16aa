import { useMemo } from 'react';
import type { Rule } from '../../core/expressions/rule.ts';
import type { SignalInfo } from '../../core/expressions/signal-info.ts';
import { expressionText } from '../../core/expressions/text.ts';
import type { Curve } from '../../project/rules/preview.ts';
import { useView } from '../state/view.ts';
import { useTask } from '../tasks/use-task.ts';
import { type AddedLane, useLanes } from '../timeline/added-lanes.ts';
import { titleOf } from './SignalPicker.tsx';
import { boutsText, useFps, useViewed } from './viewed.ts';

const NO_SIGNALS: SignalInfo[] = [];

const rounded = (value: number) => Number(value.toPrecision(3));

function curveLane({ quantity, ...curve }: Curve, signals: readonly SignalInfo[]): AddedLane {
  const marks = curve.thresholds.length > 0 ? `, line at ${curve.thresholds.map(rounded).join(', ')}` : '';
  return {
    ...curve,
    id: `curve ${expressionText(quantity)}`,
    name: expressionText(quantity, (name) => titleOf(name, signals)),
    detail: curve.range.map((end) => Number(end.toPrecision(2))).join(' to ') + marks,
  };
}

/** Runs a rule on the animal on screen, and keeps its bouts and signals at the top of the timeline. */
export function useRulePreview({ behavior, definition, filter }: Rule, color: string) {
  const viewed = useViewed();
  const animal = useView((state) => state.animal);
  const fps = useFps();
  const hasPose = viewed.stamp !== '';
  const signals = useTask('listRuleSignals', viewed, hasPose).data ?? NO_SIGNALS;
  const work = useTask('previewRule', { ...viewed, animal, rule: { behavior: '', definition, filter } }, hasPose);
  const preview = work.data?.stamp === viewed.stamp && work.data.animal === animal ? work.data : undefined;
  const lanes = useMemo((): AddedLane[] => {
    if (!preview) return [];
    const { track, curves } = preview;
    const bouts = { id: 'bouts', name: `Rule: ${behavior}`, detail: boutsText(track, fps), track, color };
    return [bouts, ...curves.map((curve) => curveLane(curve, signals))];
  }, [preview, behavior, color, fps, signals]);
  useLanes('rule panel', lanes);
  return { signals, work, preview, hasPose };
}
