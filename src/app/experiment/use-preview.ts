import { useViewed } from '../rules/viewed.ts';
import { useRecording } from '../state/recording.ts';
import { useView } from '../state/view.ts';
import { useTask } from '../tasks/use-task.ts';
import { usePlan } from './plan-store.ts';

/** The open plan on the animal in view. While it is worked out again, the last one for the same poses stays. */
export function usePreview(point?: string) {
  const { name = '', text, plan } = usePlan();
  const { recording, stamp } = useViewed();
  const count = useRecording((state) => state.animals.length);
  const animal = useView((state) => (state.animal < count ? state.animal : 0));
  const isWanted = plan !== undefined && stamp !== '';
  const { data, ...work } = useTask('previewPlanText', { name, text, recording, animal, point, stamp }, isWanted);
  return { work, preview: isWanted && data?.stamp === stamp && data.animal === animal ? data : undefined };
}
