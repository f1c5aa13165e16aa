import './discover.css';
import { Info, RefreshCw, Settings2, TriangleAlert } from 'lucide-react';
import { lazy, Suspense, useEffect } from 'react';
import { boutKey } from '../../core/review/queue.ts';
import { plural } from '../../core/words.ts';
import type { MapPoints } from '../../project/mapping/views.ts';
import { pause } from '../player/transport.ts';
import { useView } from '../state/view.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useTask } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { Flyout } from '../ui/Menu.tsx';
import { useSurface } from '../ui/theme.ts';
import { SimilarPage } from './gallery/SimilarPage.tsx';
import { MapPage } from './map/MapPage.tsx';
import { showSettings } from './plan/show-settings.ts';
import { makeMap, useMapping } from './running.ts';
import { Start } from './Start.tsx';
import { useDiscover } from './store.ts';

const VotingPage = lazy(() => import('./VotingPage.tsx'));

const PAGES = [
  ['map', 'Map'],
  ['voting', 'Votes and files'],
  ['similar', 'More like this'],
] as const;

function Remarks({ points: { problems, notices } }: { points: MapPoints }) {
  const all = [...problems, ...notices];
  if (all.length === 0) return null;
  return (
    <Flyout
      labeled
      label={problems.length > 0 ? plural(problems.length, 'problem') : plural(notices.length, 'note')}
      icon={problems.length > 0 ? <TriangleAlert size={14} className="problem" /> : <Info size={14} />}
    >
      {all.map((text, i) => (
        <p key={i}>{text}</p>
      ))}
    </Flyout>
  );
}

function Bar({ points }: { points?: MapPoints | null }) {
  const { page, example } = useDiscover();
  const work = useMapping();
  const pages = PAGES.filter(([id]) => (id === 'similar' ? example : id === 'map' || points));
  function showPage(chosen: typeof page): void {
    pause();
    useDiscover.setState({ page: chosen });
  }
  return (
    <div className="discover-bar row">
      <div className="tabs" role="group" aria-label="Pages of Discover">
        {pages.map(([id, name]) => (
          <button key={id} aria-pressed={id === page} onClick={() => showPage(id)}>
            {name}
          </button>
        ))}
      </div>
      <span className="grow" />
      {points && <TaskStatus work={work} />}
      {points && !work.progress && (
        <>
          {points.outdated && <span className="outdated">The settings or recordings have changed.</span>}
          <Remarks points={points} />
          <Button
            look={points.outdated ? 'primary' : 'quiet'}
            icon={<RefreshCw size={14} />}
            onClick={() => void makeMap()}
          >
            Map again
          </Button>
          <Button look="quiet" icon={<Settings2 size={14} />} onClick={showSettings}>
            Settings…
          </Button>
        </>
      )}
    </div>
  );
}

export default function DiscoverScreen() {
  const { page, view, example } = useDiscover();
  const loading = useTask('loadMap', { view }, true, true);
  const points = loading.data;
  // The map's colors are mixed for one ground, so it starts over on the other.
  const isLight = useSurface((colors) => colors.isLight);
  // One that runs to the playhead would grow with every click on the map.
  useEffect(() => useView.setState({ selection: undefined }), []);
  function content() {
    if (page === 'similar' && example) return <SimilarPage key={boutKey(example.bout)} {...example} />;
    if (points)
      return page === 'voting' ? <VotingPage key={points.stamp} /> : <MapPage key={`${isLight}`} points={points} />;
    if (points === null || loading.error) return <Start problem={loading.error} />;
    return (
      <div className="empty">
        <TaskStatus work={loading} />
      </div>
    );
  }
  return (
    <main className="discover" aria-label="Discover">
      {(points ?? example) && <Bar points={points} />}
      <Suspense>{content()}</Suspense>
    </main>
  );
}
