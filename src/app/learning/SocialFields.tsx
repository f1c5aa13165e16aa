import { useState } from 'react';
import { MAX_LAG_SECONDS, SOCIAL_OPTIONS } from '../../core/features/social/description.ts';
import { SIGNALS } from '../../core/features/social/signals.ts';
import { type LearningSettings, MAX_REPEATS, MAX_SEARCH_TRIALS } from '../../formats/boutline/models-settings.ts';
import { Checkbox, Field, NumberInput } from '../ui/Field.tsx';
import { Choice } from './Choice.tsx';

interface Props {
  draft: LearningSettings;
  onChange: (update: Partial<LearningSettings>) => void;
}

function FeatureOptions({ draft, onChange }: Props) {
  const { lagSeconds, normalize, parts, history } = { ...SOCIAL_OPTIONS, ...draft.social };
  const change = (update: LearningSettings['social']) => onChange({ social: { ...draft.social, ...update } });
  const toggle = (name: string, on: boolean) =>
    change({ history: on ? [...history, name] : history.filter((own) => own !== name) });
  return (
    <>
      <div className="fields">
        <Choice
          label="Divide speeds and distances by"
          value={normalize}
          options={[
            ['frame', 'Body length in the frame'],
            ['median', 'Median body length'],
            ['none', 'Nothing'],
          ]}
          onChange={(normalize) => change({ normalize })}
        />
        <Choice
          label="Distances between"
          value={parts}
          options={[
            ['keypoints', 'Keypoints'],
            ['centers', 'Upper body, center, lower body'],
          ]}
          onChange={(parts) => change({ parts })}
        />
        <Field label="Lag in seconds" hint="Rates are differences over this long.">
          <NumberInput
            value={lagSeconds}
            min={0.01}
            max={MAX_LAG_SECONDS}
            step="any"
            onChange={(lagSeconds) => change({ lagSeconds })}
          />
        </Field>
      </div>
      <details>
        <summary>Features with a history: {history.length}</summary>
        <div className="choice-list" role="group" aria-label="Features with a history">
          {[...SIGNALS].map(([name, { text }]) => (
            <Checkbox key={name} checked={history.includes(name)} onChange={(on) => toggle(name, on)}>
              {text}
            </Checkbox>
          ))}
        </div>
      </details>
    </>
  );
}

function Unfolded({ draft, onChange, tags }: Props & { tags: string[] }) {
  const share = (name: 'negativeShare' | 'unknownShare') => (
    <NumberInput value={draft[name]} min={0} max={1} step="any" onChange={(value) => onChange({ [name]: value })} />
  );
  const needsWeight = draft.pseudoLabels !== undefined && draft.pseudoWeight === 0;
  return (
    <div className="stack">
      <div className="fields">
        <Choice<string | undefined>
          label="A model for"
          value={draft.modelPer}
          options={[[undefined, 'All recordings'], ...tags.map((tag): [string, string] => [tag, `Each ${tag}`])]}
          onChange={(modelPer) => onChange({ modelPer })}
        />
        <Choice
          label="Decoding"
          value={draft.decoding}
          options={[
            ['probability', 'By probability'],
            ['ratio', 'By likelihood ratio (MABe)'],
          ]}
          onChange={(decoding) => onChange({ decoding })}
        />
        <Field label="Share of absent frames" hint="To learn from. With 0, it is chosen for you.">
          {share('negativeShare')}
        </Field>
        <Field label="Share of unlabeled frames" hint="To learn from as if they were absent.">
          {share('unknownShare')}
        </Field>
        <Field label="Repeated splits" hint="Deals the folds anew, and averages.">
          <NumberInput value={draft.repeats} min={1} max={MAX_REPEATS} onChange={(repeats) => onChange({ repeats })} />
        </Field>
        <Field label="Grid search trials" hint="Of the lag, history and those two shares.">
          <NumberInput
            value={draft.searchTrials}
            min={0}
            max={MAX_SEARCH_TRIALS}
            onChange={(searchTrials) => onChange({ searchTrials })}
          />
        </Field>
        <Field
          label="Table of pseudo labels"
          hint="Its path in the project's folder."
          problem={needsWeight ? 'Give pseudo labels a weight above 0.' : undefined}
        >
          <input
            placeholder="None"
            defaultValue={draft.pseudoLabels}
            onChange={({ target }) => onChange({ pseudoLabels: target.value.trim() || undefined })}
          />
        </Field>
        <Choice
          label="Features of a pair"
          value={draft.pairFeatures}
          options={[
            ['social+multiscale', 'social and multiscale'],
            ['social', 'social (quickest)'],
            ['multiscale', 'multiscale'],
          ]}
          onChange={(pairFeatures) => onChange({ pairFeatures })}
        />
      </div>
      {draft.pairFeatures !== 'multiscale' && <FeatureOptions draft={draft} onChange={onChange} />}
      <Checkbox checked={draft.boutWeights} onChange={(boutWeights) => onChange({ boutWeights })}>
        Give each bout the same weight, however long it is
      </Checkbox>
      <Checkbox checked={draft.augment} onChange={(augment) => onChange({ augment })}>
        Also learn from turned, scaled and mirrored poses
      </Checkbox>
    </div>
  );
}

/** The options of the method for social actions. `tags` are those that the recordings have. */
export function SocialFields({ tags, ...props }: Props & { tags: string[] }) {
  const [open, setOpen] = useState(false);
  const { modelPer } = props.draft;
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>Pairs, labs and sampling{modelPer && `: a model for each ${modelPer}`}</summary>
      {open && <Unfolded {...props} tags={[...new Set([modelPer ?? [], tags].flat())]} />}
    </details>
  );
}
