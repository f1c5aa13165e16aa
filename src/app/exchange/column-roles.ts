import { type ColumnMapping, type ColumnRole, ROLES } from '../../formats/tables/mapping.ts';

export type PickedRole = ColumnRole | 'marks' | 'raters' | '';

export const ROLE_NAMES: Record<PickedRole, string> = {
  '': 'Not read',
  start: 'Start or time',
  end: 'End',
  duration: 'Duration',
  behavior: 'Behavior',
  marks: 'A behavior’s 0 or 1',
  raters: 'An annotator’s label',
  status: 'Start or stop mark',
  subject: 'Subject',
  target: 'Target',
  recording: 'Recording',
  annotator: 'Annotator',
  fps: 'Frame rate',
  present: 'Present or absent',
  source: 'Label or prediction',
  confidence: 'Confidence',
  review: 'Verdict',
};

/** Some roles say what the rows are. */
const ONLY_IN: Record<ColumnMapping['layout'], PickedRole[]> = {
  bouts: ['end', 'duration', 'status', 'present', 'source', 'confidence', 'review'],
  frames: ['marks', 'raters'],
};

export function roleOf(mapping: ColumnMapping, column: string): PickedRole {
  const several = (['marks', 'raters'] as const).find((role) => mapping[role].includes(column));
  return several ?? ROLES.find((role) => mapping[role] === column) ?? '';
}

/** All the columns' roles, with one changed. From then on none is guessed, but the unit of time still is. */
export function withRole(mapping: ColumnMapping, column: string, picked: PickedRole): Partial<ColumnMapping> {
  const layout = (['bouts', 'frames'] as const).find((one) => ONLY_IN[one].includes(picked)) ?? mapping.layout;
  const unfit = ONLY_IN[layout === 'bouts' ? 'frames' : 'bouts'];
  const stays = (role: PickedRole, name: string) => name !== column && !unfit.includes(role);
  const one = (role: ColumnRole) => (role === picked ? column : stays(role, mapping[role]) ? mapping[role] : '');
  const several = (role: 'marks' | 'raters') => [
    ...mapping[role].filter((name) => stays(role, name)),
    ...(role === picked ? [column] : []),
  ];
  return {
    ...Object.fromEntries(ROLES.map((role) => [role, one(role)])),
    marks: several('marks'),
    raters: several('raters'),
    layout,
    headerLine: mapping.headerLine,
  };
}
