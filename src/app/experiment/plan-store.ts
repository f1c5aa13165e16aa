import { create } from 'zustand';
import { messageOf } from '../../core/errors.ts';
import { checkPlan, checkPlanSize, parsePlan } from '../../formats/plan/read.ts';
import type { Plan } from '../../formats/plan/schema.ts';
import { planYaml } from '../../formats/plan/write.ts';
import { decodeText } from '../../formats/text/decode.ts';
import { listPlans, PLAN_FOLDER } from '../../project/experiment/plan-names.ts';
import { writing } from '../session/project-lists.ts';
import { currentSession, useProject } from '../state/project.ts';
import { pushStep, type Step } from '../state/undo.ts';
import { runShown } from '../tasks/run-task.ts';
import { reportError } from '../ui/toasts.ts';
import { mended } from './edits.ts';
import { rewritten } from './plan-text.ts';

const FIRST_NAME = 'experiment';

export const planFile = (name: string): string => `${PLAN_FOLDER}/${name}.yaml`;

/** The YAML is the document. `plan` is what it says, or `mistake` why it cannot be read. */
interface PlanState {
  names: readonly string[];
  /** Unset until one is open. */
  name?: string;
  text: string;
  plan?: Plan;
  mistake?: string;
}

export const usePlan = create<PlanState>(() => ({ names: [], text: '' }));

/** What the open plan's file holds; null while the plan is only a suggestion. */
let onDisk: Uint8Array | null = null;
let last: Promise<unknown> = Promise.resolve();

useProject.subscribe(({ session }, before) => {
  if (session !== before.session) usePlan.setState(usePlan.getInitialState(), true);
});

/** Reads and writes take turns, and none outlives its project. */
function inTurn(work: () => Promise<void>): Promise<void> {
  const { signal } = currentSession();
  const done = last.then(() => {
    signal.throwIfAborted();
    return work();
  });
  last = done.catch(() => undefined);
  return done;
}

export function readPlan(name: string, text: string): Pick<PlanState, 'plan' | 'mistake'> {
  try {
    return { plan: parsePlan(text, `${name}.yaml`).plan, mistake: undefined };
  } catch (error) {
    return { plan: undefined, mistake: messageOf(error) };
  }
}

function show(name: string, text: string): void {
  const now = usePlan.getState();
  if (now.name !== name || now.text !== text) usePlan.setState({ name, text, ...readPlan(name, text) });
}

async function load(wanted?: string): Promise<void> {
  const { folder, signal } = currentSession();
  const names = await listPlans({ folder });
  const name = wanted ?? usePlan.getState().name ?? names.at(0) ?? FIRST_NAME;
  checkPlanSize((await folder.stat(planFile(name)))?.size ?? 0, planFile(name));
  const bytes = await folder.read(planFile(name));
  const text = bytes
    ? decodeText(bytes, planFile(name))
    : planYaml(await runShown('Suggesting a plan', 'starterPlan', undefined));
  signal.throwIfAborted();
  onDisk = bytes;
  usePlan.setState({ names });
  show(name, text);
}

/** Reads a plan, or the open one again. With no such file, it suggests one. */
export const openPlan = (name?: string): Promise<void> => inTurn(() => load(name));

async function write(text: string): Promise<void> {
  const { name = FIRST_NAME, names } = usePlan.getState();
  const { folder, signal } = currentSession();
  const bytes = new TextEncoder().encode(text);
  show(name, text);
  try {
    await folder.write(planFile(name), bytes, { expected: onDisk });
  } catch (error) {
    await load(name);
    throw error;
  }
  signal.throwIfAborted();
  onDisk = bytes;
  if (!names.includes(name)) usePlan.setState({ names: [...names, name] });
}

const saving = (work: () => Promise<void>) => writing(() => inTurn(work));

/** For what needs the file: a suggested plan is otherwise written only at its first change. */
export const keepPlan = (): Promise<void> => saving(async () => (onDisk ? undefined : write(usePlan.getState().text)));

export const copyPlan = (name: string): Promise<void> =>
  saving(async () => {
    onDisk = null;
    usePlan.setState({ name });
    await write(usePlan.getState().text);
  });

function stepOf(what: string, name: string, before: string, after: string): Step {
  return {
    what,
    async reverse() {
      let opposite: Step | undefined;
      await saving(async () => {
        await load(name);
        if (usePlan.getState().text !== after) return;
        await write(before);
        opposite = stepOf(what, name, after, before);
      });
      return opposite;
    },
  };
}

/** Saves a change as one undo step. Each is made from the plan as the one before left it. */
export function changeText(what: string, change: (state: PlanState) => string): Promise<void> {
  return saving(async () => {
    const state = usePlan.getState();
    const text = change(state);
    if (state.name === undefined || text === state.text) return;
    await write(text);
    pushStep(stepOf(what, state.name, state.text, text));
  }).catch(reportError);
}

/** `change` gives the sections to replace; undefined takes a key away, at any depth. */
export const changePlan = (what: string, change: (plan: Plan) => Partial<Plan>): Promise<void> =>
  changeText(what, ({ text, plan }) =>
    plan ? rewritten(text, plan, checkPlan(JSON.parse(JSON.stringify({ ...plan, ...change(plan) })))) : text,
  );

/** For a change that may take names away: what needs them goes too. */
export const reshape = (what: string, change: (plan: Plan) => Plan): Promise<void> =>
  changePlan(what, (plan) => mended(plan, change(plan)));

type Section = 'groups' | 'statistics' | 'figures' | 'export' | 'flow';

export const changeSection = <Key extends Section>(what: string, key: Key, change: Partial<NonNullable<Plan[Key]>>) =>
  changePlan(what, (plan) => ({ [key]: { ...plan[key], ...change } }));
