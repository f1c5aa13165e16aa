import type { Pose } from '../../core/pose/pose.ts';
import type { Plan } from '../../formats/plan/schema.ts';
import { ARENA, knownArena } from '../../project/experiment/known-arena.ts';
import { CommitInput } from '../setup/CommitInput.tsx';
import { Button } from '../ui/Button.tsx';
import { Field } from '../ui/Field.tsx';
import { announce } from '../ui/toasts.ts';
import { type Draft, type Tool, TOOLS } from './drawing.ts';
import { asName, freeName, namesIn, withArena } from './edits.ts';
import { reshape } from './plan-store.ts';

const isArenaTool = (tool: Tool) => tool === 'open_field' || tool === 'plus_maze';

export function Tools({ plan, start }: { plan: Plan; start: (draft: Draft) => void }) {
  const nameFor = (tool: Tool) =>
    isArenaTool(tool) ? ARENA : freeName(tool === 'object' ? 'object' : 'zone', namesIn(plan));
  const row = (title: string, tools: Tool[]) => (
    <div className="field" role="group" aria-label={title}>
      <h3 className="section-title">{title}</h3>
      <div className="row">
        {tools.map((tool) => (
          <Button key={tool} onClick={() => start({ tool, name: nameFor(tool), points: [] })}>
            {TOOLS[tool].title}
          </Button>
        ))}
      </div>
    </div>
  );
  return (
    <>
      {row('Take a preset', ['open_field', 'plus_maze', 'object'])}
      {row('Draw a zone', ['polygon', 'rectangle', 'circle'])}
    </>
  );
}

const MAZE = '45,12 75,12 75,45 108,45 108,75 75,75 75,108 45,108 45,75 12,75 12,45 45,45';

/** Marks the corner to click next. */
function MazeGuide({ next }: { next: number }) {
  const [cx, cy] = MAZE.split(' ')[next].split(',');
  return (
    <svg className="maze-guide" viewBox="0 0 120 120" aria-hidden>
      <polygon points={MAZE} />
      <circle cx={cx} cy={cy} r={5} />
    </svg>
  );
}

interface Props {
  draft: Draft;
  plan: Plan;
  pose: Pose;
  draw: (draft: Draft | undefined, isDone?: boolean) => void;
}

export function DrawingPanel({ draft, plan, pose, draw }: Props) {
  const { tool, name, points } = draft;
  const { title, how, clicks } = TOOLS[tool];
  const known = isArenaTool(tool) ? knownArena(pose, tool) : undefined;
  function rename(typed: string): Promise<void> {
    const next = asName(typed) || name;
    if (namesIn(plan).includes(next)) announce(`The plan already has something called ${next}.`);
    else draw({ ...draft, name: next });
    return Promise.resolve();
  }
  function take(arena: NonNullable<typeof known>): void {
    draw(undefined);
    void reshape(`Took the ${title.toLowerCase()}`, (now) => withArena(now, arena));
  }
  return (
    <>
      <h3 className="section-title">{title}</h3>
      {!isArenaTool(tool) && (
        <Field label="Name">
          <CommitInput autoFocus maxLength={100} value={name} onCommit={rename} />
        </Field>
      )}
      <p>{how}</p>
      {tool === 'plus_maze' && <MazeGuide next={points.length} />}
      <p className="muted" role="status">
        {Number.isFinite(clicks) && `${points.length} of ${clicks} placed. `}Click a point to take it away.
      </p>
      <div className="row">
        {tool === 'polygon' && (
          <Button blocked={points.length < 3 ? 'It needs three corners.' : undefined} onClick={() => draw(draft, true)}>
            Finish
          </Button>
        )}
        {known && <Button onClick={() => take(known)}>Use the tracked corners</Button>}
        <Button autoFocus={isArenaTool(tool)} onClick={() => draw(undefined)}>
          Cancel
        </Button>
      </div>
    </>
  );
}
