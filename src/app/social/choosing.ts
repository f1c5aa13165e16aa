import { reversed } from '../../core/pairs/mutual.ts';
import { animalBox } from '../../core/pose/extent.ts';
import { pairSubject } from '../../core/tracks/subject.ts';
import { middleOf } from '../player/camera.ts';
import { usePlayback } from '../state/playback.ts';
import { useRecording } from '../state/recording.ts';
import { choose, useView } from '../state/view.ts';
import { announce } from '../ui/toasts.ts';

export function reversePair(): void {
  const { animal, target } = useView.getState();
  choose({ subject: reversed(pairSubject(animal, target)) });
}

export function targetNearest(): void {
  const { pose } = useRecording.getState();
  const { animal } = useView.getState();
  const boxes = pose?.animals.map((one) => animalBox(pose, one, usePlayback.getState().frame)) ?? [];
  const middles = boxes.map((box) => box && middleOf(box));
  const from = middles.at(animal);
  const others = middles.flatMap((to, target) =>
    from && to && target !== animal ? { target, distance: Math.hypot(to[0] - from[0], to[1] - from[1]) } : [],
  );
  const nearest = others.sort((a, b) => a.distance - b.distance).at(0);
  if (nearest) choose({ subject: pairSubject(animal, nearest.target) });
  else announce('The agent and another animal must both be tracked in this frame.');
}
