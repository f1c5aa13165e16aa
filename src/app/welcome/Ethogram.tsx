import { BEHAVIOR_COLORS } from '../../core/labels/behavior.ts';

/** Per row, where each bar starts and how long it is. Those past the playhead are drawn as predictions. */
const ROWS = [
  [
    [0, 62],
    [118, 40],
    [236, 74],
    [392, 58],
    [540, 70],
  ],
  [
    [72, 30],
    [174, 18],
    [204, 22],
    [462, 26],
    [500, 20],
    [618, 21],
  ],
  [
    [30, 16],
    [140, 54],
    [322, 24],
    [372, 34],
    [486, 46],
  ],
];
const PLAYHEAD = 358;

export function Ethogram() {
  return (
    <svg className="ethogram" viewBox="0 0 640 64" aria-hidden>
      {ROWS.map((bars, row) => (
        <g
          key={row}
          transform={`translate(0 ${6 + row * 19})`}
          fill={BEHAVIOR_COLORS[row]}
          stroke={BEHAVIOR_COLORS[row]}
        >
          <rect width={640} height={14} rx={3} fill="var(--lane)" stroke="none" />
          {bars.map(([x, width]) => (
            <rect key={x} x={x + 0.5} y={0.5} width={width} height={13} rx={2.5} fillOpacity={x < PLAYHEAD ? 1 : 0.2} />
          ))}
        </g>
      ))}
      <path d={`M${PLAYHEAD} 0v64`} stroke="var(--text)" strokeWidth={1.5} />
    </svg>
  );
}
