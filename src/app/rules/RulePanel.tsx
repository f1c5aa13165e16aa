import { useMutation } from '@tanstack/react-query';
import { ChevronDown, Ellipsis } from 'lucide-react';
import { useEffect, useState } from 'react';
import { filterInFrames } from '../../core/bouts/filter.ts';
import { filterOfRule, type Rule } from '../../core/expressions/rule.ts';
import { newBehavior } from '../../core/labels/behavior.ts';
import { BUILT_IN_RULES } from '../../formats/rules/built-in.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { currentBehavior } from '../state/view.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { Button } from '../ui/Button.tsx';
import { animalName } from '../ui/format.ts';
import { Menu, type MenuEntry } from '../ui/Menu.tsx';
import { reportError } from '../ui/toasts.ts';
import { Conditions } from './Conditions.tsx';
import * as draft from './draft.ts';
import { FilterFields } from './FilterFields.tsx';
import { PanelHeader } from './PanelHeader.tsx';
import { useRulePreview } from './preview.ts';
import { Signals } from './SignalPicker.tsx';
import { boutsText, useFps } from './viewed.ts';
import { YamlText } from './YamlText.tsx';

function startingPoints(): MenuEntry[] {
  const entry = (kind: string) => (rule: Rule) => ({
    name: rule.behavior,
    detail: <small className="muted">{kind}</small>,
    run: () => draft.startFrom(rule),
  });
  const saved = useProject.getState().behaviors.flatMap((behavior) => {
    const yaml = draft.savedYaml(behavior);
    return yaml ? { name: `${behavior.name} (saved)`, run: () => draft.editYaml(yaml, false) } : [];
  });
  return [...saved, ...draft.STARTERS.map(entry('any skeleton')), ...[...BUILT_IN_RULES.values()].map(entry('JABS'))];
}

/** The chosen behavior's rule, unless that would put unsaved work aside. */
function showChosenRule(): void {
  const behavior = currentBehavior();
  const yaml = behavior && draft.savedYaml(behavior);
  if (yaml && !draft.useDraft.getState().edited) draft.editYaml(yaml, false);
}

function Form({ rule }: { rule: Rule }) {
  const fps = useFps();
  return (
    <>
      <Conditions node={rule.definition} onChange={(definition) => draft.editRule({ ...rule, definition })} />
      <FilterFields
        filter={{ ...filterOfRule(rule), unit: 'frames' }}
        fps={fps}
        onChange={(filter) => draft.editRule({ ...rule, filter: filterInFrames(filter, fps) })}
      />
    </>
  );
}

function Outcome({ work, preview, hasPose }: ReturnType<typeof useRulePreview>) {
  const animals = useRecording((state) => state.animals);
  const isLoaded = useRecording((state) => state.recording !== undefined);
  const fps = useFps();
  if (!hasPose) return isLoaded && <p className="muted">Rules run on poses. Choose a recording that has them.</p>;
  if (!preview) return <TaskStatus work={{ ...work, retry: undefined }} />;
  return (
    <div role="status" aria-label="What the rule finds" aria-busy={Boolean(work.progress)} className="digits">
      {animalName(animals, preview.animal)}: {boutsText(preview.track, fps)}
      {preview.notices.map((notice) => (
        <p key={notice} className="muted">
          {notice}
        </p>
      ))}
    </div>
  );
}

export default function RulePanel() {
  const { rule, yaml, problem } = draft.useDraft();
  const behaviors = useProject((state) => state.behaviors);
  const [wantsYaml, setWantsYaml] = useState(false);
  // Only the YAML can mend YAML that does not parse.
  if (problem && !wantsYaml) setWantsYaml(true);
  useEffect(showChosenRule, []);
  const name = rule.behavior.trim();
  const owner = behaviors.find((behavior) => behavior.name === name);
  const stored = owner && draft.savedYaml(owner);
  const preview = useRulePreview(rule, (owner ?? newBehavior(name, behaviors)).color);
  const saving = useMutation({ mutationFn: draft.saveRule, onError: reportError });
  const unusable = problem ?? draft.ruleNameProblem(name, behaviors);
  const isSaved = stored === yaml || owner?.rule === yaml;
  const more = (): MenuEntry[] => [
    { name: 'Import YAML', run: () => void draft.importRule().catch(reportError) },
    { name: 'Export YAML', disabled: Boolean(problem), run: draft.exportRule },
    {
      name: 'Remove from the project',
      disabled: !stored,
      run: () => void (owner && draft.removeRule(owner).catch(reportError)),
    },
  ];
  return (
    <section className="rule-panel" aria-label="Rule">
      <div className="section">
        <PanelHeader title="Rule">
          <Menu labeled label="Start from" icon={<ChevronDown size={14} />} entries={startingPoints} />
          <Menu label="Import, export or remove" icon={<Ellipsis size={15} />} entries={more} />
        </PanelHeader>
        <div className="row">
          <input
            className="grow"
            aria-label="Behavior that the rule finds"
            placeholder="Behavior"
            value={rule.behavior}
            readOnly={Boolean(problem)}
            onChange={({ target }) => draft.editName(target.value)}
          />
          <Button
            look="quiet"
            aria-pressed={!wantsYaml}
            blocked={problem && 'Correct the YAML first.'}
            onClick={() => setWantsYaml(false)}
          >
            Conditions
          </Button>
          <Button look="quiet" aria-pressed={wantsYaml} onClick={() => setWantsYaml(true)}>
            YAML
          </Button>
        </div>
      </div>
      <div className="section rule-body">
        <Signals value={preview.signals}>{wantsYaml ? <YamlText yaml={yaml} /> : <Form rule={rule} />}</Signals>
      </div>
      <footer className="section">
        {unusable ? (
          <p role="alert" className="problem">
            {unusable}
          </p>
        ) : (
          <Outcome {...preview} />
        )}
        <div className="row">
          <small className="muted grow">
            {isSaved
              ? 'Saved. Review and Results offer it as a source.'
              : owner
                ? `Not saved. It will be ${name}'s rule.`
                : `Not saved. Saving adds the behavior.`}
          </small>
          <Button
            look="primary"
            blocked={unusable ?? (isSaved ? 'It is saved.' : saving.isPending ? 'Saving.' : undefined)}
            onClick={() => saving.mutate()}
          >
            Save rule
          </Button>
        </div>
      </footer>
    </section>
  );
}
