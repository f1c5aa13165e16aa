import { useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import { messageOf } from '../../core/errors.ts';
import { trackOf } from '../../core/labels/labels.ts';
import { lowerFirst, shownTracks } from '../../core/pairs/mutual.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { subjectFor, useCurrentBehavior } from '../state/view.ts';
import { runTask } from '../tasks/run-task.ts';
import { type AddedLane, useLanes } from '../timeline/added-lanes.ts';
import { useLive } from '../ui/live.ts';

/** Stacks the raters' labels beneath the chosen behavior. */
export function RaterLanes({ raters, except }: { raters?: readonly string[]; except?: string }) {
  const id = useRecording((state) => state.recording?.files.id);
  const corrections = useRecording((state) => state.labels.corrections);
  const behaviors = useProject((state) => state.behaviors);
  const behavior = useCurrentBehavior();
  const subject = useLive(() => subjectFor(behavior));
  const { data, error } = useQuery({
    queryKey: ['task', 'readRaterLanes', id, raters],
    queryFn: ({ signal }) => runTask('readRaterLanes', { id: id ?? '', raters }, { signal }),
    enabled: id !== undefined,
    gcTime: 0,
  });
  const shown = useMemo(
    () => data?.map(({ name, tracks }) => ({ name, tracks: shownTracks({ tracks, corrections }, behaviors) })) ?? [],
    [data, corrections, behaviors],
  );
  const lanes = useMemo((): AddedLane[] => {
    if (!behavior || !subject) return [];
    return shown
      .filter(({ name }) => name !== except)
      .map(({ name, tracks }) => ({
        id: name,
        name,
        under: { subject, behavior: behavior.name },
        track: trackOf(tracks, behavior.name, behavior.mutual ? lowerFirst(subject) : subject),
        color: behavior.color,
      }));
  }, [shown, except, behavior, subject]);
  useLanes('raters', lanes);
  return error && <p className="problem">{messageOf(error)}</p>;
}
