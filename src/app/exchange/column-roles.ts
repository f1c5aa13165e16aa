import { type ColumnMapping, type ColumnRole, ROLES } from '../../formats/tables/mapping.ts';

export type PickedRole = ColumnRole | 'marks' | 'raters' | '';

const OWNERS = { subject: 'Subject', target: 'Target', recording: 'Recording', annotator: 'Annotator', fps: 'Frame rate' };

export const ROLE_NAMES: Record<ColumnMapping['layout'], Partial<Record<PickedRole, string>>> = {
  bouts: {
    start: 'Start',
    end: 'End',
    duration: 'Duration',
    behavior: 'Behavior',
    status: 'Start or stop',
    ...OWNERS,
    present: 'Present or absent',
    source: 'Label or prediction',
    confidence: 'Confidence',
    review: 'Verdict',
  },
  frames: { start: 'Frame or time', marks: 'A behavior’s 0 or 1', behavior: 'Behavior', raters: 'An annotator’s label', ...OWNERS },
};

export function roleOf(mapping: ColumnMapping, column: string): PickedRole {
  const several = (['marks', 'raters'] as const).find((role) => mapping[role].includes(column));
  return several ?? ROLES.find((role) => mapping[role] === column) ?? '';
}

/** All the columns' roles, with one changed. From then on none is guessed, but the unit of time still is. */
export function withRole(mapping: ColumnMapping, column: string, picked: PickedRole): Partial<ColumnMapping> {
  const one = (role: ColumnRole) => (role === picked ? column : mapping[role] === column ? '' : mapping[role]);
  const several = (role: 'marks' | 'raters') => [...mapping[role].filter((name) => name !== column), ...(role === picked ? [column] : [])];
  return {
    ...Object.fromEntries(ROLES.map((role) => [role, one(role)])),
    marks: several('marks'),
    raters: several('raters'),
    layout: mapping.layout,
    headerLine: mapping.headerLine,
  };
}
