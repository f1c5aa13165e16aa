import { cmPerPixelOf, type Corners, cornersAround } from '../../core/heatmaps/arena.ts';
import { type Settings, settingsOf } from '../../formats/boutline/settings.ts';
import { landmarksFor, type SetupChange } from '../setup/change.ts';

/** Corners that were found in the video, in the coordinates of the recording's poses. */
export function cornersInPose(settings: Settings, id: string, corners: Corners): Corners {
  const { scale = [1, 1], shift = [0, 0] } = settingsOf(settings, id);
  return corners.map(([x, y]) => [(x - shift[0]) / scale[0], (y - shift[1]) / scale[1]]);
}

/** Gives a recording the landmark `corners`, and the scale that they have in a square arena of this side. */
export function cornerSetup(settings: Settings, id: string, corners: Corners, arenaSizeCm: number): SetupChange {
  const placed = cornersInPose(settings, id, corners);
  const landmark = { name: 'corners', points: cornersAround(placed), polygon: true };
  const { recordings = [] } = landmarksFor(settings, [id], [landmark]);
  return { recordings: recordings.map((entry) => ({ ...entry, cmPerPixel: cmPerPixelOf(placed, arenaSizeCm) })) };
}
