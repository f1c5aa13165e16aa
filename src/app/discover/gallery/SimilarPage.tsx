import { ArrowLeft } from 'lucide-react';
import { useEffect, useMemo, useState } from 'react';
import type { BoutRef } from '../../../core/bouts/bout.ts';
import { formatFrames } from '../../../core/words.ts';
import { SCREEN_NAMES, type Screen, useView } from '../../state/view.ts';
import { TaskStatus } from '../../tasks/TaskStatus.tsx';
import { useTask } from '../../tasks/use-task.ts';
import { Button } from '../../ui/Button.tsx';
import { Field } from '../../ui/Field.tsx';
import { Player } from '../Player.tsx';
import { playBout, showFrame } from '../show-frame.ts';
import { useDiscover } from '../store.ts';
import { Gallery } from './Gallery.tsx';

const COUNTS = [12, 24, 60, 120, 240];

/** The project's bouts that move most like one example, the closest first. */
export function SimilarPage({ bout, from }: { bout: BoutRef; from: Screen }) {
  const [count, setCount] = useState(24);
  const work = useTask('similarBouts', { bout, limit: COUNTS.at(-1) }, true, true);
  const { data } = work;
  const found = useMemo(() => data && { ...data, bouts: data.bouts.slice(0, count) }, [data, count]);
  useEffect(() => void showFrame(bout.recording, bout.subject, bout.start), [bout]);
  const goBack = () =>
    from === 'discover' ? useDiscover.setState({ page: 'map' }) : useView.setState({ screen: from });
  return (
    <div className="similar-page">
      {found?.bouts.length ? (
        <Gallery
          key={count}
          found={found}
          origin="similar"
          behavior={bout.behavior}
          heading={<h2>The closest first</h2>}
          tiles={12}
          onPress={playBout}
        />
      ) : (
        <div className="found empty">
          <TaskStatus work={work} />
          {found && <p>{['Nothing else in the project could be compared with it.', ...found.problems].join(' ')}</p>}
        </div>
      )}
      <div className="discover-column">
        <Player />
        <div className="section example">
          <h2 className="section-title">The example</h2>
          <p>
            {bout.behavior && `${bout.behavior} in `}
            {bout.recording}, {formatFrames(bout)}
          </p>
          <div className="row">
            <Button onClick={() => playBout(bout)}>Play the example</Button>
            <Button look="quiet" icon={<ArrowLeft size={14} />} onClick={goBack}>
              Back to {from === 'discover' ? 'the map' : SCREEN_NAMES[from]}
            </Button>
          </div>
          <Field label="Bouts to find" hint="Click any of them to watch it here.">
            <select value={count} onChange={({ target }) => setCount(Number(target.value))}>
              {COUNTS.map((option) => (
                <option key={option}>{option}</option>
              ))}
            </select>
          </Field>
        </div>
      </div>
    </div>
  );
}
