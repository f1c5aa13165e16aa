import { Lasso } from 'lucide-react';
import type { MapPoints } from '../../../project/mapping/views.ts';
import { Key } from '../../commands/CommandButton.tsx';
import { TaskStatus } from '../../tasks/TaskStatus.tsx';
import { useTask } from '../../tasks/use-task.ts';
import { paletteColor } from '../map/coloring.ts';
import { playBout } from '../show-frame.ts';
import { type Region, useDiscover } from '../store.ts';
import { Gallery } from './Gallery.tsx';

function BoutsIn({ region, points }: { region: Region; points: MapPoints }) {
  const work = useTask('mapBouts', { ...region, view: useDiscover((state) => state.view) });
  const cluster = 'cluster' in region ? points.clusters.at(region.cluster) : undefined;
  if (!work.data?.bouts.length) {
    return (
      <div className="found empty">
        <TaskStatus work={work} />
        {work.data && <p>No animal stays in this part of the map long enough for a bout. Try a larger region.</p>}
      </div>
    );
  }
  const heading = (
    <>
      {cluster ? <span className="swatch" style={{ background: paletteColor(cluster.id) }} /> : <Lasso size={14} />}
      <h2>{cluster?.name ?? 'Region'}</h2>
    </>
  );
  return (
    <Gallery found={work.data} origin={cluster ? 'cluster' : 'region'} heading={heading} tiles={6} onPress={playBout} />
  );
}

export function RegionGallery({ points }: { points: MapPoints }) {
  const region = useDiscover((state) => state.region);
  if (region) return <BoutsIn key={JSON.stringify(region)} region={region} points={points} />;
  return (
    <div className="found empty">
      <h2>What is in a part of the map?</h2>
      <p>
        Pick a cluster <Key of="map-next-cluster" />, or hold Shift and draw around a region. Its bouts play here, ready
        to be named.
      </p>
      <p>Point at the map to see the movement there. Click to go to that frame.</p>
    </div>
  );
}
