import { type MultiOptions, RELEASED_OPTIONS } from '../../core/heatmaps/multi-options.ts';
import { Button } from '../ui/Button.tsx';
import { Checkbox } from '../ui/Field.tsx';
import { type Options, resetOptions, setOptions } from './choices.ts';
import { type Option, OptionFields } from './OptionFields.tsx';

type Field = Omit<Option, 'usual'> & { key: Exclude<keyof MultiOptions, 'poseSmoothing'> };

const MAIN: Field[] = [
  {
    key: 'maxInstanceCount',
    name: 'Most animals in a frame',
    hint: 'Where more are found, the surest are kept.',
    min: 1,
    max: 255,
    isWhole: true,
  },
  {
    key: 'minPoseHeatmapVal',
    name: 'Least confidence of a point',
    hint: 'Lower it if points are missing, and raise it if there are stray ones.',
  },
  {
    key: 'minJointCount',
    name: 'Fewest points of an animal',
    hint: 'An animal of which fewer points are found is dropped.',
    min: 1,
    isWhole: true,
  },
];

const FINE: Field[] = [
  {
    key: 'maxInstDistPx',
    name: 'Widest gap in a body',
    unit: 'px',
    hint: 'A point joins an animal only if it is this near to one of its points.',
    min: 0,
  },
  {
    key: 'maxPoseDistPx',
    name: 'Longest move per frame',
    unit: 'px',
    hint: 'An animal that moves farther between two frames starts a new track, and a point that does is dropped.',
    min: 0,
  },
  {
    key: 'maxEmbedSepWithinInstances',
    name: 'Tag spread in one animal',
    hint: 'The network tags each point with a number, its embedding. Points whose tags differ by less can be one animal’s. Raise it if animals fall apart.',
    min: 0,
  },
  {
    key: 'minEmbedSepBetweenInstances',
    name: 'Tag gap between animals',
    hint: 'Of two nearby points of one kind whose tags differ by less, the weaker is dropped. Raise it if one animal is found twice.',
    min: 0,
  },
];

interface Props {
  options: Options;
  defaults: MultiOptions;
  keypoints: number;
}

/** How a network's points become several animals. */
export function AnimalOptions({ options, defaults, keypoints }: Props) {
  const fieldsOf = (fields: Field[]) => (
    <OptionFields
      goal="animals"
      options={options}
      fields={fields.map((field) => ({
        ...field,
        usual: defaults[field.key] ?? 'Any',
        ...(field.key === 'minJointCount' && { max: keypoints }),
      }))}
    />
  );
  return (
    <section className="section" aria-label="Several animals">
      <h2 className="section-title">Several animals</h2>
      {fieldsOf(MAIN)}
      <Checkbox
        checked={Boolean(options.poseSmoothing ?? defaults.poseSmoothing)}
        onChange={(poseSmoothing) => void setOptions('animals', { poseSmoothing })}
      >
        Smooth over three frames
      </Checkbox>
      <details>
        <summary>Grouping and tracks</summary>
        <div className="pose-more">
          {fieldsOf(FINE)}
          <div className="fields">
            <Button onClick={() => void resetOptions('animals')}>Defaults</Button>
            <Button
              title="The settings with which the Kumar lab runs its multi-mouse network"
              onClick={() => void resetOptions('animals', RELEASED_OPTIONS)}
            >
              Kumar lab’s
            </Button>
          </div>
        </div>
      </details>
    </section>
  );
}
