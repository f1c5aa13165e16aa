import { MEASURES } from '../../core/review/estimate.ts';
import { type Table, tableOf } from '../../core/table.ts';
import type { AuditScores } from './audit.ts';

export function scoreTable(all: readonly AuditScores[]): Table {
  const rows = all.flatMap((scores) => MEASURES.map((measure) => ({ ...scores, measure, estimate: scores[measure] })));
  const rounded = (value: number) => Number(value.toFixed(4));
  return tableOf('audit scores', rows, [
    ['audit', (row) => row.audit],
    ['behavior', (row) => row.behavior],
    ['source', (row) => row.source],
    ['measure', (row) => row.measure],
    ['value', (row) => rounded(row.estimate.value)],
    ['low_95', (row) => rounded(row.estimate.low)],
    ['high_95', (row) => rounded(row.estimate.high)],
    ['stretches_bearing', (row) => row.estimate.stretches],
    ['stretches_scored', (row) => row.stretches.scored],
  ]);
}
