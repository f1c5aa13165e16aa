import { useState } from 'react';
import type { Vertex } from '../../core/arena/series.ts';
import type { BoundaryPlan } from '../../formats/plan/schema.ts';
import { zonesOf } from '../../project/experiment/expand.ts';
import { ARENA } from '../../project/experiment/known-arena.ts';
import { useRemembered } from '../results/remembered.ts';
import { OnPose, type PoseViewProps } from '../setup/OnPose.tsx';
import { Marks, Picture } from '../setup/Picture.tsx';
import { showDialog } from '../state/dialogs.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { Button } from '../ui/Button.tsx';
import { Checkbox } from '../ui/Field.tsx';
import { Items, Problems } from './controls.tsx';
import { CopyZonesDialog } from './CopyZonesDialog.tsx';
import { type Draft, finish, isComplete, TOOLS } from './drawing.ts';
import { DrawingPanel, Tools } from './DrawingPanel.tsx';
import { ownVertices, placed, withoutBoundary } from './edits.ts';
import { changePlan, reshape, usePlan } from './plan-store.ts';
import { PresetFields } from './PresetFields.tsx';
import { TrackLine } from './TrackLine.tsx';
import { usePreview } from './use-preview.ts';
import { showLanes } from './view.ts';

function originOf(boundary: BoundaryPlan, recording: string): string {
  if (ownVertices(boundary, recording)) return 'drawn for this recording';
  if (boundary.vertices) return 'drawn for all';
  if (boundary.landmark) return `the landmark ${boundary.landmark}`;
  return boundary.points || boundary.ellipse ? 'from the plan’s points' : 'not drawn here';
}

function Zones(view: PoseViewProps) {
  const plan = usePlan((state) => state.plan) ?? {};
  const { id } = view.recording.files;
  const { preview, work } = usePreview();
  const [draft, setDraft] = useState<Draft>();
  const [chosen, setChosen] = useRemembered<string | undefined>('chosen zone', undefined);
  const [wantsOwn, setWantsOwn] = useRemembered('zones of one recording', false);
  const { boundaries = [] } = plan;

  /** Its vertices here, if it can be moved by hand. */
  function verticesOf(boundary: BoundaryPlan): Vertex[] | undefined {
    const isPlain = !boundary.scale && !boundary.dynamic && !boundary.ellipse;
    const found = isPlain ? preview?.outlines.find(({ name }) => name === boundary.name) : undefined;
    return ownVertices(boundary, id) ?? boundary.vertices ?? found?.vertices;
  }

  const active = boundaries.find(({ name }) => name === chosen) ?? boundaries.at(0);
  const vertices = (active && verticesOf(active)) ?? [];
  // Moving what differs between recordings must not make them all alike.
  const isShared = active?.vertices !== undefined && !ownVertices(active, id);

  function draw(next: Draft | undefined, isDone = next && isComplete(next)): void {
    setDraft(isDone ? undefined : next);
    if (!next || !isDone) return;
    setChosen(next.name);
    void finish(next, preview?.plan.presets);
  }

  function pick(point: Vertex, handle: number): void {
    if (!draft) return;
    if (handle < 0) draw({ ...draft, points: [...draft.points, point] });
    else if (handle === 0 && draft.tool === 'polygon' && draft.points.length > 2) draw(draft, true);
    else draw({ ...draft, points: draft.points.toSpliced(handle, 1) });
  }

  function move(handle: number, point: Vertex) {
    if (draft) return setDraft({ ...draft, points: draft.points.with(handle, point) });
    if (!active) return;
    const isRound = vertices.length > TOOLS.plus_maze.clicks;
    const [dx, dy] = [0, 1].map((axis) => point[axis] - vertices[handle][axis]);
    const shift = ([x, y]: Vertex): Vertex => [Number((x + dx).toPrecision(5)), Number((y + dy).toPrecision(5))];
    const moved = isRound ? vertices.map(shift) : vertices.with(handle, point);
    const recordings = isShared && !wantsOwn ? 'shared' : [id];
    return changePlan(`Moved ${active.name}`, (now) => placed(now, active.name, moved, recordings));
  }

  const movable = boundaries.flatMap((own) => {
    const found = verticesOf(own);
    return found ? { name: own.name, vertices: found, isDrawn: Boolean(ownVertices(own, id) ?? own.vertices) } : [];
  });
  const others = (preview?.outlines ?? movable).filter(({ name }) => draft ?? name !== active?.name);
  const isHelper = (name: string) =>
    name === ARENA || (!boundaries.some((own) => own.name === name) && !zonesOf(preview?.plan ?? {}).includes(name));
  return (
    <div className="setup-split" onKeyDown={({ key }) => key === 'Escape' && setDraft(undefined)}>
      <Picture {...view} handles={draft?.points ?? vertices} onPick={pick} onMove={move}>
        {(handles, project) => (
          <>
            {preview && !draft && (
              <TrackLine kind="faint" path={preview.cleaned} frame={view.frame} reach={Infinity} project={project} />
            )}
            <g className="zone-outlines">
              {others.map(({ name, vertices: own }) => (
                <Marks
                  key={name}
                  name={isHelper(name) ? undefined : name}
                  points={own.map(project)}
                  shape="outline"
                  faint
                />
              ))}
            </g>
            <Marks name={(draft ?? active)?.name} points={handles} shape={draft ? 'line' : 'outline'} />
          </>
        )}
      </Picture>
      <div className="stack">
        {draft ? (
          <DrawingPanel {...{ draft, plan, draw }} pose={view.pose} />
        ) : (
          <>
            <Tools plan={plan} start={setDraft} />
            {boundaries.length > 0 ? (
              <h3 className="section-title">Outlines</h3>
            ) : (
              <p className="muted">Each zone gives the time in it and the entries into it.</p>
            )}
            <Items
              label="Zones"
              items={boundaries.map((boundary) => ({
                name: boundary.name,
                detail: originOf(boundary, id),
                isChosen: boundary === active,
                choose: () => setChosen(boundary.name),
                remove: () => reshape(`Removed ${boundary.name}`, (now) => withoutBoundary(now, boundary.name)),
              }))}
            />
            {isShared && (
              <Checkbox checked={wantsOwn} onChange={setWantsOwn}>
                Dragging changes this recording only
              </Checkbox>
            )}
            {!isShared && vertices.length > 0 && <p className="muted">Dragging changes this recording only.</p>}
            {movable.length > 0 && (
              <Button onClick={() => showDialog(<CopyZonesDialog from={id} zones={movable} />)}>
                Copy to other recordings…
              </Button>
            )}
            <Button onClick={showLanes}>Show on the timeline</Button>
            <PresetFields plan={plan} points={preview?.points ?? view.pose.keypoints} unit={preview?.unit} />
          </>
        )}
        <TaskStatus work={work} />
        <Problems problems={preview?.problems} />
      </div>
    </div>
  );
}

export const ZonesStep = () => <OnPose View={Zones} />;
