import './social.css';
import { useMemo } from 'react';
import { pairRows, pairTable, totalRows, totalTable } from '../../core/pairs/tables.ts';
import {
  boutsOfSum,
  hasData,
  type Matrix,
  matrixOf,
  PAIR_MEASURES,
  pairActions,
  type PairMeasure,
  type Scope,
  scopesOf,
  type Sum,
} from '../../core/pairs/who-to-whom.ts';
import { pairFigures, pairName } from '../../project/pairs/figures.ts';
import { openBouts } from '../bouts/browsing.ts';
import { FigureCard } from '../results/FigureCard.tsx';
import { TableCard } from '../results/TableCard.tsx';
import { setChoices, useChoices } from '../summaries/choices.ts';
import { Empty, SummaryPage } from '../summaries/SummaryPage.tsx';
import { MeasureChoice } from '../summaries/controls.tsx';
import type { Results } from '../summaries/use-results.ts';
import { Field } from '../ui/Field.tsx';
import { GoTo } from '../ui/GoTo.tsx';

const hasPairs = ({ recordings }: Scope) => pairActions(recordings).length > 0;

function useScopes({ recordings, tag }: Results) {
  const { pairScope, pairMeasure = 'duration_s' } = useChoices();
  const scopes = useMemo(() => scopesOf(recordings, tag), [recordings, tag]);
  const scope = scopes.find(({ name }) => name === pairScope) ?? scopes.find(hasPairs);
  return { scopes, scope, measure: pairMeasure };
}

function Controls({ results }: { results: Results }) {
  const { scopes, scope, measure } = useScopes(results);
  if (!scope) return null;
  return (
    <>
      <Field label="Recording">
        <select value={scope.name} onChange={({ target }) => setChoices({ pairScope: target.value })}>
          {scopes.map(({ name, recordings: { length } }) => (
            <option key={name} value={name}>
              {length > 1 ? `${name} (${length} recordings)` : name}
            </option>
          ))}
        </select>
      </Field>
      <MeasureChoice names={PAIR_MEASURES} value={measure} onChange={(name) => setChoices({ pairMeasure: name })} />
    </>
  );
}

function Figures({ matrix, measure, results }: { matrix: Matrix; measure: PairMeasure; results: Results }) {
  const figures = useMemo(() => pairFigures(matrix, measure, results.style), [matrix, measure, results.style]);
  const { behavior, isMutual, pairs } = matrix;
  const hints = [
    'Click a cell to play its bouts.',
    isMutual && 'Both halves show the same ones.',
    pairs.some(({ values }) => values.observed_s === 0) && '“?” is unknown: tick “Fully labeled” to make it 0.',
  ];
  return (
    <div className="pair-figures">
      <FigureCard title={`${behavior}: matrix`} note={hints.filter(Boolean).join(' ')} figure={figures.matrix} />
      <FigureCard title={`${behavior}: network`} note="Click a line to play its bouts." figure={figures.network} />
    </div>
  );
}

const opener = (title: string, sum: Sum, column: string) =>
  sum.values.bouts > 0 && PAIR_MEASURES.some((name) => name === column)
    ? () => openBouts(title, boutsOfSum(sum))
    : undefined;

function Tables({ matrices, tag }: { matrices: readonly Matrix[]; tag?: string }) {
  const { pairs, totals, tables } = useMemo(() => {
    const [pairs, totals] = [pairRows(matrices), totalRows(matrices)];
    return { pairs, totals, tables: [pairTable(pairs, tag), totalTable(totals, tag)] };
  }, [matrices, tag]);
  function opensTotal(row: number, column: string) {
    const { matrix, animal, role } = totals[row];
    const who = animal === undefined ? 'all pairs' : matrix.scope.animals[animal];
    return opener(
      `${matrix.behavior}, ${who}${role === 'agent' || role === 'target' ? ` as ${role}` : ''}`,
      totals[row],
      column,
    );
  }
  return (
    <>
      <TableCard
        title="Each pair"
        table={tables[0]}
        opens={(row, column) => opener(pairName(pairs[row].matrix, pairs[row]), pairs[row], column)}
      />
      <TableCard title="Each animal" note="In “All”, every bout counts once." table={tables[1]} opens={opensTotal} />
    </>
  );
}

function poolingNote(scopes: readonly Scope[], { recordings }: Scope): string | undefined {
  if (recordings.length > 1) return 'Animals of the same name or number are taken to be the same in these recordings.';
  if (scopes.length < 2 || scopes.some((one) => one.recordings.length > 1)) return undefined;
  return 'To pool recordings of the same animals, give them a tag, such as their cage, and group by it.';
}

function Body({ results }: { results: Results }) {
  const { scopes, scope, measure } = useScopes(results);
  const matrices = useMemo(
    () => (scope ? pairActions(scope.recordings).map((action) => matrixOf(scope, action)) : []).filter(hasData),
    [scope],
  );
  if (!scope || matrices.length === 0) {
    return (
      <Empty
        title={`No actions between animals${scope ? ` in ${scope.name}` : ' yet'}`}
        action={<GoTo screen="label" />}
      >
        Add a behavior of “One animal toward another”, and label or classify it. Or change the choices above.
      </Empty>
    );
  }
  const note = poolingNote(scopes, scope);
  return (
    <>
      {note && <p className="muted">{note}</p>}
      {matrices.map((matrix) => (
        <Figures key={matrix.behavior} matrix={matrix} measure={measure} results={results} />
      ))}
      <Tables matrices={matrices} tag={results.tag} />
    </>
  );
}

export default function WhoToWhomPage() {
  return <SummaryPage Controls={Controls} Body={Body} />;
}
