import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { formatCount } from '../../core/words.ts';
import { useRecording } from '../state/recording.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { Checkbox, Field } from '../ui/Field.tsx';
import { ask } from './client.ts';
import { toggleLane, useLearning } from './store.ts';
import { useVersions } from './versions.ts';
import { inPlainWords } from './wording.ts';

const MAX_LISTED = 60;

/** Any of the model's features can be a lane of the timeline. */
export function FeaturesDialog({ behavior }: { behavior: string }) {
  const version = useVersions(behavior).current?.version;
  const recording = useRecording((state) => state.id) ?? undefined;
  const lanes = useLearning((state) => state.lanes);
  const [pinned] = useState(lanes);
  const [search, setSearch] = useState('');
  const { data = [], error } = useQuery({
    queryKey: ['features', version?.hash, recording],
    queryFn: () => (version ? ask('features', { version, behavior, recording }) : []),
  });
  const words = search.toLowerCase().split(/[\s_]+/);
  const found = [...new Set([...pinned, ...data])].filter((text) =>
    words.every((word) => inPlainWords(text).toLowerCase().includes(word)),
  );
  return (
    <Dialog title="Feature lanes" aside>
      <Field
        label="Find a feature"
        hint={`${formatCount(found.length)} of ${formatCount(data.length)}`}
        problem={error?.message}
      >
        <input
          type="search"
          autoFocus
          placeholder="speed nose"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
      </Field>
      <div className="choice-list">
        {found.slice(0, MAX_LISTED).map((text) => (
          <Checkbox key={text} checked={lanes.includes(text)} onChange={() => toggleLane(text)}>
            {inPlainWords(text)}
          </Checkbox>
        ))}
      </div>
    </Dialog>
  );
}
