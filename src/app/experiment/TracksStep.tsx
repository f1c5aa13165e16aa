import { useState } from 'react';
import { animalSubject } from '../../core/tracks/subject.ts';
import { animalName } from '../../core/words.ts';
import type { Plan } from '../../formats/plan/schema.ts';
import type { PlanPreview } from '../../project/experiment/result.ts';
import { CommandButton } from '../commands/CommandButton.tsx';
import { useRemembered } from '../results/remembered.ts';
import { OnPose, type PoseViewProps } from '../setup/OnPose.tsx';
import { Picture } from '../setup/Picture.tsx';
import { useRecording } from '../state/recording.ts';
import { choose, useView } from '../state/view.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { Checkbox } from '../ui/Field.tsx';
import { Amount, Choice, Problems } from './controls.tsx';
import { changePlan, usePlan } from './plan-store.ts';
import { TrackLine } from './TrackLine.tsx';
import { usePreview } from './use-preview.ts';

const NEAR_SECONDS = 10;

const SMOOTHING = [
  ['mean', 'Mean'],
  ['median', 'Median'],
  ['savgol', 'Savitzky–Golay'],
] as const;

type Steps = NonNullable<Plan['preprocess']>;

/** A plan that lists no steps takes the usual ones, which are then written out. */
const cleanerOf = (usual: Steps) => (what: string, change: Steps) =>
  changePlan(what, ({ preprocess = usual }) => ({ preprocess: { ...preprocess, ...change } }));

function missing(all: Float32Array, { start = 0, end = all.length }: Steps['trim'] = {}): string {
  const values = all.subarray(start, end < 0 ? end : end + 1);
  return `${((100 * values.filter(Number.isNaN).length) / Math.max(1, values.length)).toFixed(1)}% missing`;
}

function Scale({ steps, preview, points }: { steps: Steps; preview?: PlanPreview; points: string[] }) {
  const { rescale } = steps;
  const clean = cleanerOf(steps);
  const [ends, setEnds] = useState<{ from?: string; to?: string }>({});
  const { from, to } = { ...rescale, ...ends };
  function pick(end: typeof ends): void {
    const next = { from, to, ...end };
    const isWhole = next.from !== undefined && next.to !== undefined;
    setEnds(rescale && isWhole ? {} : next);
    if (rescale) void clean('Changed the scale', { rescale: isWhole ? { ...rescale, ...end } : undefined });
  }
  async function setLength(cm?: number): Promise<void> {
    await clean('Changed the scale', { rescale: from && to && cm ? { from, to, meters: cm / 100 } : undefined });
    setEnds({});
  }
  return (
    <>
      <div className="row">
        <span className={preview?.unit === 'px' ? 'grow caution' : 'grow'}>
          {preview && (preview.unit === 'px' ? 'No scale: lengths are pixels.' : `Lengths are in ${preview.unit}.`)}
        </span>
        {!rescale && <CommandButton command="setup-scale">Set the scale…</CommandButton>}
      </div>
      <details open={rescale && true}>
        <summary>Scale by two tracked points</summary>
        <div className="fields">
          <Choice label="From" none="None" value={from} options={points} onChange={(own) => pick({ from: own })} />
          <Choice label="To" none="None" value={to} options={points} onChange={(own) => pick({ to: own })} />
          {from && to && (
            <Amount
              label="Apart (cm)"
              min={0.001}
              step="any"
              value={rescale && Number((rescale.meters * 100).toPrecision(12))}
              onCommit={setLength}
            />
          )}
        </div>
      </details>
    </>
  );
}

function Cleaning({ steps }: { steps: Steps }) {
  const { likelihood, interpolate, smooth, trim } = steps;
  const clean = cleanerOf(steps);
  const trimmed = (change: typeof trim) => clean('Changed the frames to analyze', { trim: { ...trim, ...change } });
  return (
    <div className="fields">
      <Amount
        label="Least likelihood"
        placeholder="Keep all"
        min={0}
        max={1}
        step="any"
        value={likelihood}
        onCommit={(value) => clean('Changed the least likelihood', { likelihood: value })}
      />
      <Amount
        label="Fill gaps (frames)"
        placeholder="None"
        min={0}
        max={100_000}
        value={interpolate}
        onCommit={(value) => clean('Changed the filling of gaps', { interpolate: value })}
      />
      <Choice
        label="Smoothing"
        none="None"
        value={smooth && (smooth.method ?? 'savgol')}
        options={SMOOTHING}
        onChange={(method) => clean('Changed the smoothing', { smooth: method && { ...smooth, method } })}
      />
      <Amount
        label="Window (frames)"
        placeholder={smooth ? '11' : 'None'}
        min={1}
        max={1001}
        value={smooth?.window}
        onCommit={(window) => clean('Changed the smoothing', { smooth: { ...smooth, window } })}
      />
      <Amount
        label="First frame"
        placeholder="0"
        min={0}
        value={trim?.start}
        onCommit={(start) => trimmed({ start })}
      />
      <Amount label="Last frame" placeholder="The end" value={trim?.end} onCommit={(end) => trimmed({ end })} />
    </div>
  );
}

function Tracks(view: PoseViewProps) {
  const plan = usePlan((state) => state.plan) ?? {};
  const animals = useRecording((state) => state.animals);
  const animal = useView((state) => state.animal);
  const [isWhole, setWhole] = useRemembered('whole track', false);
  const { preview, work } = usePreview();
  const points = preview?.points ?? view.pose.keypoints;
  const steps = plan.preprocess ?? preview?.plan.preprocess ?? {};
  const reach = isWhole ? Infinity : Math.round(NEAR_SECONDS * view.recording.fps);
  return (
    <div className="setup-split dimmed">
      <Picture {...view} handles={[]} onPick={() => undefined}>
        {(_, project) =>
          preview &&
          (['raw', 'cleaned'] as const).map((kind) => (
            <TrackLine key={kind} kind={kind} path={preview[kind]} {...{ project, reach }} frame={view.frame} />
          ))
        }
      </Picture>
      <div className="stack">
        <div className="fields">
          <Choice
            label="Follow the point"
            none={preview && !plan.point ? preview.point : 'The usual'}
            value={plan.point}
            options={points.filter((point) => plan.point ?? point !== preview?.point)}
            onChange={(point) => changePlan('Changed the point to follow', () => ({ point }))}
          />
          <Choice
            label="Show the animal"
            value={String(animal)}
            options={animals.map((_, i) => [String(i), animalName(animals, i)] as const)}
            onChange={(own) => choose({ subject: animalSubject(Number(own)) })}
          />
        </div>
        <ul className="track-key digits" aria-label="Tracks">
          <li className="raw">Raw{preview && `, ${missing(preview.raw.x, steps.trim)}`}</li>
          <li className="cleaned">Cleaned{preview && `, ${missing(preview.cleaned.x, steps.trim)}`}</li>
        </ul>
        <Checkbox checked={isWhole} onChange={setWhole}>
          The whole track, not ±{NEAR_SECONDS} s
        </Checkbox>
        {view.recording.fpsAssumed && !plan.fps && (
          <div className="row">
            <span className="grow caution">{view.recording.fps} fps is assumed.</span>
            <CommandButton command="setup-rate">Set the rate…</CommandButton>
          </div>
        )}
        <Cleaning steps={steps} />
        <Scale {...{ steps, preview, points }} />
        <TaskStatus work={work} />
        <Problems problems={preview?.problems} />
      </div>
    </div>
  );
}

export const TracksStep = () => <OnPose View={Tracks} />;
