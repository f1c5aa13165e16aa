import { GoTo } from '../ui/GoTo.tsx';
import { randomNormal, seededRandom } from '../../core/random.ts';
import { plural } from '../../core/words.ts';
import { useProject } from '../state/project.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { Button } from '../ui/Button.tsx';
import { paletteColor } from './map/coloring.ts';
import { showSettings } from './plan/show-settings.ts';
import { makeMap, useMapping } from './running.ts';

/** An emblem, not data: islands as [x, y, spread, dots]. */
const ISLANDS = [
  [78, 62, 17, 110],
  [160, 38, 10, 55],
  [222, 82, 14, 85],
  [138, 104, 9, 45],
];

const random = seededRandom(3);
const dotsOf = ([x, y, spread, count]: number[]) =>
  Array.from(
    { length: count },
    () => `M${x + 1.3 * spread * randomNormal(random)} ${y + spread * randomNormal(random)}h0`,
  );
const PATHS = ISLANDS.map((island) => dotsOf(island).join(''));

/** What is there before the first map, or with the `problem` that the last one cannot be read. */
export function Start({ problem }: { problem?: Error | null }) {
  const work = useMapping();
  const posed = useProject((state) => state.index.recordings.filter(({ pose }) => pose).length);
  return (
    <div className="empty discover-start">
      <svg width={300} height={136} aria-hidden strokeWidth={3.2} strokeLinecap="round" opacity={0.85}>
        {PATHS.map((d, i) => (
          <path key={i} d={d} stroke={paletteColor(i)} />
        ))}
      </svg>
      <h2>See what is in your recordings</h2>
      <p>
        A map puts frames that move alike side by side, with no labels needed. Watch what each cluster holds, and name
        those that matter to you.
      </p>
      {posed === 0 && <GoTo screen="pose" />}
      {posed > 0 && !work.progress && (
        <div className="row">
          <Button look="primary" onClick={() => void makeMap()}>
            Make a map
          </Button>
          <Button look="quiet" onClick={showSettings}>
            Settings…
          </Button>
        </div>
      )}
      <TaskStatus work={{ ...work, error: work.error ?? problem }} />
      <p className="small">
        {work.progress
          ? 'You can go on labeling meanwhile.'
          : posed > 0
            ? `The project has poses for ${plural(posed, 'recording')}. For sleeping animals, see Settings.`
            : 'A map is made from poses. Add pose files, or track a video on the Pose screen.'}
      </p>
    </div>
  );
}
