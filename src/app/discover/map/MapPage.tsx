import type { MapPoints } from '../../../project/mapping/views.ts';
import { Timeline } from '../../timeline/Timeline.tsx';
import { RegionGallery } from '../gallery/RegionGallery.tsx';
import { Player } from '../Player.tsx';
import { MapSide } from './MapSide.tsx';
import { MapView } from './MapView.tsx';
import { useColoring } from './use-coloring.ts';

export function MapPage({ points }: { points: MapPoints }) {
  const colors = useColoring(points);
  return (
    <div className="map-page">
      <MapSide points={points} colors={colors} />
      <MapView points={points} coloring={colors.coloring} />
      <div className="discover-column">
        <Player />
        <RegionGallery points={points} />
      </div>
      <Timeline />
    </div>
  );
}
