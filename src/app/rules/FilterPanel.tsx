import { useMemo } from 'react';
import type { Behavior } from '../../core/labels/behavior.ts';
import { useRecording } from '../state/recording.ts';
import { subjectFor, useCurrentBehavior } from '../state/view.ts';
import { type TrackLane, useLanes } from '../timeline/added-lanes.ts';
import { formatRate, subjectName } from '../ui/format.ts';
import { useLive } from '../ui/live.ts';
import { editFilter, filteredTrack, NO_FILTER, usePendingFilters } from './filter-edits.ts';
import { FilterFields } from './FilterFields.tsx';
import { PanelHeader } from './PanelHeader.tsx';
import { boutsText, useFps } from './viewed.ts';

function Filter({ behavior }: { behavior: Behavior }) {
  const { name, color } = behavior;
  const filter = usePendingFilters((pending) => pending.get(name)) ?? behavior.filter ?? NO_FILTER;
  const subject = useLive(() => subjectFor(behavior));
  const animals = useRecording((state) => state.animals);
  const prediction = useRecording((state) => subject && state.predictions.get(name)?.get(subject));
  const fps = useFps();
  const lanes = useMemo(() => {
    if (!prediction) return [];
    return Object.entries({ Raw: NO_FILTER, Filtered: filter }).map(([id, sizes]): TrackLane => {
      const track = filteredTrack(prediction, sizes, fps);
      return { id, name: `${id} ${name}`, detail: boutsText(track, fps), track, color };
    });
  }, [prediction, filter, fps, name, color]);
  useLanes('filter panel', lanes);
  return (
    <>
      <FilterFields sliders filter={filter} fps={fps} onChange={(next) => editFilter(name, next)} />
      <div role="status" aria-label="Effect of the filter" className="digits">
        {subject && lanes.length > 0 ? (
          <>
            <div className="muted">{subjectName(animals, subject)}, in this recording</div>
            {lanes.map(({ id, detail }) => (
              <div key={id} className="row">
                <span className="grow">{id}</span>
                {detail}
              </div>
            ))}
          </>
        ) : (
          `There are no predictions of ${name} here yet. Train or classify, and the raw and filtered bouts appear on the timeline.`
        )}
      </div>
      {behavior.rule && (
        <small className="muted">This is for predictions. Its rule has its own filter, under Rules.</small>
      )}
      <small className="muted">
        Gaps and bouts shorter than these go; 0 turns a stage off. The sizes are kept in {filter.unit} for every
        recording, and shown at {formatRate(fps)}.
      </small>
    </>
  );
}

export default function FilterPanel() {
  const behavior = useCurrentBehavior();
  return (
    <section className="section" aria-label="Bout filter">
      <PanelHeader title={behavior ? `Bout filter: ${behavior.name}` : 'Bout filter'} />
      {behavior ? <Filter key={behavior.name} behavior={behavior} /> : <p className="muted">Add a behavior first.</p>}
    </section>
  );
}
