import { editYaml } from './draft.ts';

/** With line numbers, since errors give them. */
export function YamlText({ yaml }: { yaml: string }) {
  const lines = yaml.split('\n');
  return (
    <div className="yaml-text">
      <pre aria-hidden>{lines.map((_, i) => i + 1).join('\n')}</pre>
      <textarea
        aria-label="The rule as YAML"
        wrap="off"
        spellCheck={false}
        rows={lines.length + 1}
        value={yaml}
        onChange={({ target }) => editYaml(target.value)}
      />
    </div>
  );
}
