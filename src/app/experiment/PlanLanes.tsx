import { useEffect, useMemo } from 'react';
import { useLanes } from '../timeline/added-lanes.ts';
import { reportError } from '../ui/toasts.ts';
import { lanesOf } from './lanes.ts';
import { openPlan, usePlan } from './plan-store.ts';
import { usePreview } from './use-preview.ts';

/** Keeps the open plan's zones, states and features on the timeline, beneath the animal in view. */
export default function PlanLanes() {
  useEffect(() => {
    if (usePlan.getState().name === undefined) openPlan().catch(reportError);
  }, []);
  const { preview, work } = usePreview();
  useEffect(() => void (work.error && reportError(work.error)), [work.error]);
  useLanes(
    'experiment',
    useMemo(() => (preview ? lanesOf(preview, preview.animal) : []), [preview]),
  );
  return null;
}
