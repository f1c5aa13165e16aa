import { useQuery } from '@tanstack/react-query';
import { FilePlus2, Plus, TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { NetworkCard } from '../../core/heatmaps/network.ts';
import { plural } from '../../core/words.ts';
import { baseName } from '../../project/paths.ts';
import { CommandButton } from '../commands/CommandButton.tsx';
import { usePreferences } from '../state/preferences.ts';
import { Button } from '../ui/Button.tsx';
import { chooseNetwork, type Setup } from './choices.ts';
import { descriptionQuery, networksQuery } from './networks.ts';
import { keypointColor } from './sketch.ts';
import { type Goal, usePose } from './state.ts';

const DEVICES = { auto: 'Automatic', webgpu: 'WebGPU', cpu: 'WebAssembly' };

const FINDS = {
  single: 'One animal',
  multi: 'Several animals',
  corners: 'Arena corners',
  boli: 'Fecal boli',
  objects: 'Objects',
};

const PURPOSES: Record<Goal, string> = {
  animals: 'finds the keypoints of one animal, or of several, in every frame.',
  corners: 'finds the arena’s four corners, which give centimeters per pixel.',
  boli: 'finds fecal boli, which are counted once a minute.',
  objects: 'marks the objects in the arena, which shows when they were moved.',
};

/** What the chosen network is, or why it cannot be used. */
export function useDescription(goal: Goal, setup: Setup | undefined) {
  return useQuery({ ...descriptionQuery(goal, setup ?? { network: '', device: 'auto' }), enabled: Boolean(setup) });
}

function Refusal({ children, action }: { children: string; action?: ReactNode }) {
  const parts = children.split(/(\[[^\]]{1,30}\])/);
  return (
    <div className="pose-refusal" role="alert">
      <TriangleAlert size={15} />
      <p className="grow">{parts.map((part, i) => (i % 2 ? <b key={i}>{part}</b> : part))}</p>
      {action}
    </div>
  );
}

function NoNetwork({ goal }: { goal: Goal }) {
  return (
    <>
      <div className="pose-drop">
        <FilePlus2 size={26} strokeWidth={1.4} />
        <p>A network {PURPOSES[goal]}</p>
        <CommandButton command="add-network" look="primary">
          Choose a network…
        </CommandButton>
        <small className="muted">
          or drop its <code>.onnx</code> file here, with its <code>.card.json</code> if it has one
        </small>
      </div>
      <h3>Where to get one</h3>
      {goal !== 'objects' && (
        <>
          <p className="muted">Train one on labeled frames, such as DeepLabCut’s or CVAT’s:</p>
          <code className="pose-command">boutline pose train LABELS {goal === 'animals' ? 'mouse' : goal}.onnx</code>
        </>
      )}
      <p className="muted">
        {goal === 'objects' ? 'Export' : 'Or export'} your lab’s own network to ONNX, as{' '}
        <code>docs/pose-networks.md</code> shows. None comes with Boutline.
      </p>
    </>
  );
}

function Keypoints({ card: { keypoints } }: { card: NetworkCard }) {
  return (
    <details open={keypoints.length <= 6}>
      <summary>{plural(keypoints.length, 'keypoint')}</summary>
      <ul className="pose-keypoints">
        {keypoints.map((name, i) => (
          <li key={name} title={name}>
            <span className="swatch" style={{ background: keypointColor(i, keypoints.length) }} />
            <span className="clipped">{name}</span>
          </li>
        ))}
      </ul>
    </details>
  );
}

function Facts({ goal, setup }: { goal: Goal; setup: Setup }) {
  const { data, error, refetch } = useDescription(goal, setup);
  const setDevice = (poseDevice: string) => usePreferences.setState({ poseDevice: poseDevice as Setup['device'] });
  return (
    <>
      {error && <Refusal action={<Button onClick={() => void refetch()}>Retry</Button>}>{error.message}</Refusal>}
      {!error && (
        <p role="status" aria-label="Network in use">
          {data ? FINDS[data.card.task] : 'Loading…'}
          {data && <span className="muted"> · runs on {DEVICES[data.device]}</span>}
        </p>
      )}
      {!error && data && goal === 'animals' && <Keypoints card={data.card} />}
      <label className="pose-option" title="Automatic takes WebGPU where there is a graphics card.">
        <span className="grow">Run on</span>
        <select value={setup.device} onChange={({ target }) => setDevice(target.value)}>
          {Object.entries(DEVICES).map(([device, name]) => (
            <option key={device} value={device}>
              {name}
            </option>
          ))}
        </select>
      </label>
    </>
  );
}

export function NetworkPanel({ goal, setup }: { goal: Goal; setup?: Setup }) {
  const stored = useQuery(networksQuery).data ?? [];
  const networks = [...new Set([...stored, ...(setup ? [setup.network] : [])])];
  const adding = usePose((state) => state.adding);
  const refusal = usePose((state) => (state.refusal?.goal === goal ? state.refusal.message : undefined));
  const dismiss = () => usePose.setState({ refusal: undefined });
  return (
    <section className="section" aria-label="Network">
      <h2 className="section-title">Network</h2>
      {networks.length > 0 && (
        <div className="row">
          <select
            className="grow"
            aria-label="Network file"
            value={setup?.network ?? ''}
            onChange={({ target }) => void chooseNetwork(goal, target.value).then(dismiss)}
          >
            {!setup && <option value="">None chosen</option>}
            {networks.map((path) => (
              <option key={path} value={path}>
                {baseName(path)}
              </option>
            ))}
          </select>
          {setup && <CommandButton command="add-network" icon={<Plus size={15} />} />}
        </div>
      )}
      {adding && (
        <p className="muted clipped" role="status">
          Checking {adding}…
        </p>
      )}
      {refusal && (
        <Refusal action={<Button look="quiet" icon={<X size={14} />} aria-label="Dismiss" onClick={dismiss} />}>
          {refusal}
        </Refusal>
      )}
      {setup ? <Facts goal={goal} setup={setup} /> : <NoNetwork goal={goal} />}
    </section>
  );
}
