import { Trash2 } from 'lucide-react';
import { useState } from 'react';
import { tagsOf } from '../../project/learning/tags.ts';
import { tagFor } from '../../project/setup/tags.ts';
import { useProject } from '../state/project.ts';
import { Button } from '../ui/Button.tsx';
import { chooseFiles } from '../ui/choose-files.ts';
import { reportError } from '../ui/toasts.ts';
import { changeSetup } from './changes.ts';
import { CommitInput } from './CommitInput.tsx';
import { MetadataPreview } from './MetadataPreview.tsx';
import { Rows } from './Rows.tsx';

export function TagsTab() {
  const index = useProject((state) => state.index);
  const [file, setFile] = useState<File>();
  const [added, setAdded] = useState<string[]>([]);
  if (file) return <MetadataPreview file={file} onClose={() => setFile(undefined)} />;

  const rows = index.recordings.map((files) => ({ id: files.id, tags: tagsOf(index, files) }));
  const names = [...new Set([...rows.flatMap(({ tags }) => [...tags.keys()]), ...added])];
  const ids = rows.map(({ id }) => id);
  const choose = () => chooseFiles('.csv,.tsv,.txt,.xlsx,.gz').then(([chosen]) => setFile(chosen), reportError);

  function remove(name: string): void {
    setAdded(added.filter((other) => other !== name));
    void changeSetup(`Removed the tag ${name}`, (settings) => tagFor(settings, ids, name, ''));
  }

  const head = (name: string) => (
    <span className="row">
      {name}
      <Button
        look="quiet"
        icon={<Trash2 size={13} />}
        aria-label={`Remove the tag ${name}`}
        onClick={() => remove(name)}
      />
    </span>
  );
  return (
    <div className="setup-column setup-tags">
      <div className="row">
        <p className="grow">Tags say what a recording is of: genotype, sex, treatment. Results are grouped by them.</p>
        <CommitInput
          aria-label="New tag"
          placeholder="New tag"
          value=""
          onCommit={async (name) => setAdded([...added, name])}
        />
        <Button look="primary" onClick={choose}>
          Import a table…
        </Button>
      </div>
      {names.length === 0 ? (
        <div className="empty">
          <h2>No tags yet</h2>
          <p>
            Import a CSV or Excel table with a row for each recording. One column holds the names of the videos or pose
            files, and each other column becomes a tag.
          </p>
        </div>
      ) : (
        <Rows
          label="Tags"
          heads={['Recording', ...names.map(head)]}
          items={rows}
          row={({ id, tags }) => (
            <tr key={id}>
              <td>{id}</td>
              {names.map((name) => (
                <td key={name}>
                  <CommitInput
                    aria-label={`${name} of ${id}`}
                    value={tags.get(name)}
                    onCommit={(value) => changeSetup(`Set ${name} of ${id}`, (all) => tagFor(all, [id], name, value))}
                  />
                </td>
              ))}
            </tr>
          )}
        />
      )}
    </div>
  );
}
