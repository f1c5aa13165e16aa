import { create } from 'zustand';
import type { MapCluster, MapPath, MapPoints } from '../../../project/mapping/views.ts';
import { sizeOf } from '../../ui/live.ts';
import type { Place } from '../store.ts';
import { type Camera, type Extent, type Projection, projectionOf, WHOLE } from './camera.ts';
import type { Ink } from './splat.ts';

/** What the map's canvases draw. It changes with every move of the pointer, so they follow it outside React. */
interface MapState {
  scene?: { points: MapPoints; extent: Extent; ink: Ink; numbered: readonly MapCluster[] };
  camera: Camera;
  /** Of the animal in the player. */
  path?: MapPath;
  /** The lasso that is being drawn, on the map. */
  lasso?: readonly Place[];
  /** The point under the pointer. */
  hovered?: number;
}

export const useMap = create<MapState>(() => ({ camera: WHOLE }));

export function projectionOn(canvas: Element): Projection | undefined {
  const { scene, camera } = useMap.getState();
  const size = sizeOf(canvas);
  return scene && size && size.width > 0 && size.height > 0 ? projectionOf(scene.extent, camera, size) : undefined;
}
